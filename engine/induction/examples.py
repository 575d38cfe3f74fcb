"""An example for each rule, from the corpus where it has one."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.induction.corpus import TokenisedPair
from engine.induction.parsing import NONE
from engine.induction.rules import Rule
from engine.induction.scoring import Node, Scorer


class Examples:
    def __init__(self, scorer: Scorer) -> None:
        self.uses, self._seen = Counter[Rule](), dict[Rule, TokenisedPair]()
        self._typical: dict[int, TokenisedPair] = {}
        wrong = set(scorer.wrong.tolist())
        order = sorted(
            range(len(scorer.pairs)), key=lambda at: (at in wrong, len(scorer.pairs[at].source))
        )
        for sentence in order:
            nodes = scorer.nodes(sentence)
            self.uses.update(node.rule for node in nodes)
            self._note(nodes, scorer.pairs[sentence])
        self._invent(list(scorer.rules))

    def of(self, rule: Rule) -> str:
        source, target = self._seen[rule]
        return f"{' '.join(source)} = {' '.join(target)}".strip()

    def _note(self, nodes: Sequence[Node], pair: TokenisedPair) -> None:
        """A word is shown in the phrase around it, which is what decides its translation."""
        phrases: dict[int, TokenisedPair] = {}
        for at in reversed(range(len(nodes))):
            inside = sorted((n.start, own) for own, n in enumerate(nodes) if n.parent == at)
            # The parser does not visit a phrase that its rule deletes.
            if len(inside) != len(nodes[at].rule.categories):
                return
            phrases[at] = _composed(nodes[at].rule, (phrases[own] for _, own in inside))
        for at, node in enumerate(nodes):
            self._typical.setdefault(node.rule.head, phrases[at])
            while node.rule.is_sense and len(phrases[at].source) == 1 and nodes[at].parent != NONE:
                at = nodes[at].parent
            is_alone = node.rule.is_sense and at == nodes.index(node)
            self._seen.setdefault(node.rule, pair if is_alone else phrases[at])

    def _invent(self, rules: list[Rule]) -> None:
        while ready := [
            rule
            for rule in rules
            if rule not in self._seen and all(part in self._typical for part in rule.categories)
        ]:
            for rule in ready:
                self._seen[rule] = _composed(rule, (self._typical[c] for c in rule.categories))
                self._typical.setdefault(rule.head, self._seen[rule])


def _composed(rule: Rule, phrases: Iterator[TokenisedPair]) -> TokenisedPair:
    parts = [
        TokenisedPair((part,), ()) if isinstance(part, str) else next(phrases)
        for part in rule.source
    ]
    targets = ((item,) if isinstance(item, str) else parts[item].target for item in rule.target)
    return TokenisedPair(sum((part.source for part in parts), ()), sum(targets, ()))
