"""Writing translations into the forest, still packed, with contexts for what depends on what."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from engine.chart.building import Anchored, Item, Node
from engine.chart.contexts import ALWAYS, NEVER, Context
from engine.chart.graph import NO_ANCHOR
from engine.chart.variables import Variable
from engine.forest import Forest
from engine.grammar.joining import Body, Edges, Piece
from engine.grammar.parser import Derivation
from engine.grammar.rulebook import Rulebook
from engine.grammar.spelling import words_in
from engine.grammar.transfer import TransferEdge, Translation, agreements_of, wording_of
from engine.origins import GRAMMAR

# The agreement variables that a translation's words depend on, by feature.
_Scope = tuple[tuple[str, Variable], ...]
_Use = tuple[Translation, _Scope]


class _Variant(NamedTuple):
    pieces: tuple[Piece, ...]
    demand: Context  # what agreement needs for it to have a reading


class Realiser:
    """For the translations of one sentence, whose vertices count from the token `first`."""

    def __init__(
        self,
        rulebook: Rulebook,
        forest: Forest,
        first: int,
        structure: Mapping[Derivation, Context],
    ) -> None:
        self._rulebook, self._forest, self._structure = rulebook, forest, structure
        self._tokens = forest.source.tokens[first:]
        self._open: dict[Translation, frozenset[str]] = {}
        self._variants: dict[_Use, list[_Variant]] = {}

    def wordings(self, translations: Sequence[Translation]) -> Iterator[list[Item]]:
        """Between them, these hold every reading of the translations once."""
        self._find_open_agreements(translations)
        for use in self._uses(translations):
            self._variants[use] = self._generate(*use)
        for translation in translations:
            for variant in self._variants[translation, ()]:
                yield self._rulebook.joiner.join(variant.pieces, is_whole=True)[1]

    def _find_open_agreements(self, roots: Iterable[Translation]) -> None:
        found = dict.fromkeys(root for root in roots if root not in self._open)
        waiting = list(found)
        while waiting:
            fresh = [p for p in _parts(waiting.pop()) if p not in found and p not in self._open]
            found.update(dict.fromkeys(fresh))
            waiting += fresh
        for translation in sorted(found, key=lambda each: each.phrase.level):
            own = {feature for way in translation.ways for feature, _ in agreements_of(way)}
            inside = own.union(*(self._open[part] for part in _parts(translation)))
            self._open[translation] = frozenset(inside - self._own_scope(translation).keys())

    def _uses(self, roots: Iterable[Translation]) -> list[_Use]:
        found: dict[_Use, None] = {}
        waiting: list[_Use] = [(root, ()) for root in roots]
        while waiting:
            if (use := waiting.pop()) not in found and use not in self._variants:
                found[use] = None
                scope = dict(use[1]) | self._own_scope(use[0])
                waiting += (self._use(part, scope) for part in _parts(use[0]))
        return sorted(found, key=lambda use: use[0].phrase.level)

    def _use(self, translation: Translation, scope: Mapping[str, Variable]) -> _Use:
        needed = self._open[translation]
        return translation, tuple(sorted((name, scope[name]) for name in needed & scope.keys()))

    def _own_scope(self, translation: Translation) -> dict[str, Variable]:
        start, end = self._offsets(translation)
        return {
            name: Variable(f"wording@{start}-{end}:{name}", "wording", each.values, start, end)
            for name, each in self._rulebook.agreements.items()
            if each.category == translation.category
        }

    def _generate(self, translation: Translation, outer: _Scope) -> list[_Variant]:
        own = self._own_scope(translation)
        scope, outer_names = dict(outer) | own, frozenset(each.name for _, each in outer)
        nodes: dict[Edges, Node] = {}
        demands: dict[Edges, Context] = {}
        for way in translation.ways:
            agreement = self._agreement(way, scope, own)
            context, features = self._meaning(way) & agreement, {GRAMMAR: way.score}
            for chosen in product(*self._choices(way, scope)):
                demand = agreement
                for variant in chosen:
                    demand = demand if variant.demand is ALWAYS else demand & variant.demand
                if demand is not NEVER:
                    pieces = [piece for variant in chosen for piece in variant.pieces]
                    edges, items = self._rulebook.joiner.join(pieces)
                    if edges not in nodes:
                        nodes[edges], demands[edges] = self._forest.node(), NEVER
                    demands[edges] |= demand.about(outer_names)
                    self._forest.add(nodes[edges], items, features, GRAMMAR, context=context)
        return [
            _Variant((*edges.front, Body(node, edges.opening), *edges.back), demands[edges])
            for edges, node in nodes.items()
        ]

    def _choices(
        self, way: TransferEdge, scope: Mapping[str, Variable]
    ) -> Iterator[list[_Variant]]:
        for item in wording_of(way):
            if isinstance(item, str):
                yield [_Variant(tuple(target_words(item, way, self._rulebook.language)), ALWAYS)]
            else:
                yield self._variants[self._use(item, scope)]

    def _agreement(
        self, way: TransferEdge, scope: Mapping[str, Variable], own: Mapping[str, Variable]
    ) -> Context:
        context, conditions = ALWAYS, list(agreements_of(way))
        for name, values in conditions:
            if name not in scope:
                # With nothing to agree with, a fragment takes the first value.
                fits = self._rulebook.agreements[name].values[0] in values
                context = context if fits else NEVER
            elif name not in own or self._has_partner(way, name, conditions):
                context &= Context.of(scope[name], *values)
        return context

    def _has_partner(self, way: TransferEdge, name: str, conditions: Sequence[tuple]) -> bool:
        inside = (self._open[part] for part in way.solved if isinstance(part, Translation))
        return [each[0] for each in conditions].count(name) > 1 or any(name in s for s in inside)

    def _meaning(self, way: TransferEdge) -> Context:
        """The structure and the sense that the edge takes the source to have."""
        context = ALWAYS
        for derivation in way.match.derivations:
            context &= self._structure.get(derivation, ALWAYS)
        if sense := way.match.rule.sense:
            lemma = way.match.derivations[0].production.lemma
            glosses = self._rulebook.analysis.senses[way.phrase.category, lemma]
            start, end = self._offsets(way)
            name = f"sense@{start}-{end}:{GRAMMAR}"
            variable = Variable(name, "sense", tuple(glosses.values()), start, end)
            context &= Context.of(variable, glosses[sense])
        return context

    def _offsets(self, edge: Translation | TransferEdge) -> tuple[int, int]:
        return self._tokens[edge.start].start, self._tokens[edge.end - 1].end


def target_words(text: str, way: TransferEdge, language: str) -> Iterator[Anchored]:
    """A rule's words translate its first source word."""
    written = [part.arc.token for part in way.match.derivations[0].parts if part.arc]
    anchor = written[0].start if written else NO_ANCHOR
    return (Anchored(word, anchor) for word in words_in(text, language))


def _parts(translation: Translation) -> dict[Translation, None]:
    solutions = (part for way in translation.ways for part in way.solved)
    return dict.fromkeys(part for part in solutions if isinstance(part, Translation))
