"""Small random charts, and the brute-force reading of them that the fast code must agree with."""

from dataclasses import dataclass
from functools import cache
from itertools import product

from hypothesis import strategies as st

from engine.chart.building import Anchored, ChartBuilder
from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import SourceText
from engine.chart.variables import Variable
from engine.text.tokens import Word

VARIABLES = (
    Variable("p", "sense", ("a", "b")),
    Variable("q", "structure", ("a", "b", "c")),
    Variable("r", "wording", ("a", "b")),
)
WORLDS = [
    dict(zip("pqr", values, strict=True)) for values in product(*(v.values for v in VARIABLES))
]
WORDS = ["ab", "ac", "de", "fg", "hi"]

literals = st.sampled_from([("is", v, value) for v in VARIABLES for value in v.values])
formulas = st.recursive(
    literals,
    lambda inner: (
        st.tuples(st.sampled_from(["and", "or"]), inner, inner) | st.tuples(st.just("not"), inner)
    ),
    max_leaves=3,
)
assignments = st.fixed_dictionaries(
    {}, optional={v.name: st.sampled_from(v.values) for v in VARIABLES}
)


def holds(formula, world):
    match formula:
        case ("is", variable, value):
            return world[variable.name] == value
        case ("and", left, right):
            return holds(left, world) and holds(right, world)
        case ("or", left, right):
            return holds(left, world) or holds(right, world)
        case ("not", inner):
            return not holds(inner, world)
    return True


@cache
def implies(formula, name, value):
    return all(world[name] == value for world in WORLDS if holds(formula, world))


def context_of(formula):
    match formula:
        case ("is", variable, value):
            return Context.of(variable, value)
        case ("and", left, right):
            return context_of(left) & context_of(right)
        case ("or", left, right):
            return context_of(left) | context_of(right)
        case ("not", inner):
            return ~context_of(inner)
    return ALWAYS


@dataclass
class Sketch:
    """For each node its edges, as (words and earlier nodes, score, formula)."""

    nodes: list

    def chart(self):
        builder = ChartBuilder(SourceText(""), "xx", len(self.nodes))
        for node, edges in enumerate(self.nodes):
            for items, score, formula in edges:
                parts = [Anchored(Word.of(i)) if isinstance(i, str) else i for i in items]
                builder.add(node, parts, score=score, context=context_of(formula))
        return builder.build(len(self.nodes) - 1)

    def readings(self, assignment=None, bonus=0):
        """Every (words, score) whose formulas hold together in a world that fits.

        An edge earns the bonus for each assigned value that its formula implies.
        """
        values = (assignment or {}).items()
        worlds = [world for world in WORLDS if values <= world.items()]
        return [
            (words, score + bonus * sum(implies(f, *value) for f in used for value in values))
            for words, score, used in self._trees(len(self.nodes) - 1)
            if any(all(holds(formula, world) for formula in used) for world in worlds)
        ]

    def best_by_wording(self, assignment=None, bonus=0):
        return dict(sorted(self.readings(assignment, bonus), key=lambda reading: reading[1]))

    def _trees(self, node):
        for items, score, formula in self.nodes[node]:
            ways = [[((i,), 0, ())] if isinstance(i, str) else list(self._trees(i)) for i in items]
            for parts in product(*ways):
                words, scores, used = ([part[k] for part in parts] for k in range(3))
                yield sum(words, ()), score + sum(scores), sum(used, (formula,))


@st.composite
def sketches(draw, contexts=True):
    nodes, trees = [], []
    for node in range(draw(st.integers(1, 5))):
        item = st.sampled_from(WORDS + [n for n in range(node) if trees[n] <= 40] * 3)
        edges, total = [], 0
        for _ in range(draw(st.integers(1, 3))):
            items, ways = [], 1
            for each in draw(st.lists(item, max_size=4)):
                if isinstance(each, str) or ways * trees[each] <= 60:
                    items.append(each)
                    ways *= 1 if isinstance(each, str) else trees[each]
            formula = draw(st.none() | formulas) if contexts else None
            edges.append((items, draw(st.integers(-24, 0)) / 8, formula))
            total += ways
        nodes.append(edges)
        trees.append(total)
    return Sketch(nodes)


def texts(words):
    return tuple(word.text for word, _ in words)
