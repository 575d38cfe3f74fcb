"""The rules that a search found, as a grammar for a linguist to read and correct."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby

from engine.grammar import statements as s
from engine.grammar.writer import write_statement
from engine.induction.examples import Examples
from engine.induction.naming import category_names, unused
from engine.induction.new_words import open_classes
from engine.induction.rules import START, Rule, word_classes
from engine.induction.scoring import Scorer

# A term outweighs the grammar's own translation, and any other new word is a last resort.
_OUTSIDE = (("Term", s.OPEN_CLASSES[:1], 5.0), ("NewWord", s.OPEN_CLASSES[1:], 0.05))


class Writer:
    """With `shows_frames`, each rule's first word is marked as the head whose frame it is."""

    def __init__(self, scorer: Scorer, names: Mapping[int, str], shows_frames: bool) -> None:
        self._examples, self._shows_frames = Examples(scorer), shows_frames
        self._rules = sorted(scorer.rules, key=lambda r: (-self._examples.uses[r], -r.score))
        self._names, self._classes = category_names(self._rules, names), word_classes(self._rules)

    def lines(self, nouns: Collection[str]) -> Iterator[str]:
        heads = list(dict.fromkeys(rule.head for rule in self._rules))
        heads.sort(key=lambda head: (head in self._classes, head != START))
        yield write_statement(s.Start((self._names[heads[0]],)))
        ordered = sorted(self._rules, key=lambda rule: heads.index(rule.head))
        for head, rules in groupby(ordered, key=lambda rule: rule.head):
            yield from ("", *self._heading(head))
            yield from (write_statement(self._statement(rule)) for rule in rules)
        if classes := open_classes(self._rules, nouns):
            yield from (
                "",
                "# A word from elsewhere takes whichever class lets the sentence parse.",
            )
            yield from map(write_statement, self._new_words(classes))

    def _heading(self, head: int) -> Iterator[str]:
        if head in self._classes:
            frames = [self._frame(r) for r in self._rules if self._anchor(r) is not None]
            own = [frame for anchor, frame in frames if anchor == head]
            yield f"# The words of {self._names[head]}" + (", with the frames" if own else "")
            yield from (f"#     {frame}" for frame in dict.fromkeys(own))

    def _anchor(self, rule: Rule) -> int | None:
        anchors = (at for at, part in enumerate(rule.source) if part in self._classes)
        return next(anchors, None) if self._shows_frames else None

    def _frame(self, rule: Rule) -> tuple[int | str, str]:
        """In the thesis's notation: the result, (what it expects before) and [after]."""
        at = self._anchor(rule) or 0
        names = [self._names[p] if isinstance(p, int) else f"“{p}”" for p in rule.source]
        expected = [*map("({})".format, names[:at]), *map("[{}]".format, names[at + 1 :])]
        return rule.source[at], f"{self._names[rule.head]}/{''.join(expected)}".rstrip("/")

    def _statement(self, rule: Rule) -> s.Rule:
        phrases = [at for at, part in enumerate(rule.source) if isinstance(part, int)]
        items = (
            item
            if isinstance(item, str)
            else s.Slot(phrases.index(item) + 1, is_head=item == self._anchor(rule))
            for item in rule.target
        )
        return s.Rule(
            self._symbol(rule.head),
            tuple(self._symbol(part) if isinstance(part, int) else part for part in rule.source),
            s.Target(tuple(items)),
            weight=float(f"{math.exp(rule.score):.3g}"),
            example=self._examples.of(rule),
        )

    def _new_words(self, classes: Sequence[int]) -> Iterator[s.Statement]:
        for name, kinds, weight in _OUTSIDE:
            symbol = s.Symbol(unused(name, self._names))
            yield s.Words(symbol, "", kinds)
            yield s.Translations(symbol, symbol, "", tuple(s.WordPair(kind, "") for kind in kinds))
            for head in classes:
                yield s.Rule(self._symbol(head), (symbol,), s.Target((s.Slot(1),)), weight)

    def _symbol(self, category: int) -> s.Symbol:
        return s.Symbol(self._names[category])
