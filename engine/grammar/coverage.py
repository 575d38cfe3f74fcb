"""What a grammar can say of one sentence: the whole of it, or else its fragments."""

from collections.abc import Iterator, Sequence
from time import thread_time

from engine.chart.building import Item
from engine.forest import Forest
from engine.grammar.agenda import Budget, shortest_first
from engine.grammar.features import unify
from engine.grammar.generation import Realiser
from engine.grammar.open_classes import Borrowings
from engine.grammar.parser import Derivation, Phrase, under
from engine.grammar.rulebook import Rulebook
from engine.grammar.sentences import analyse_sentence, is_mark
from engine.grammar.transfer import Transfer, Translation

_MOST_STEPS = 200_000

Wordings = list[list[Item]]


class Coverage:
    def __init__(
        self,
        rulebook: Rulebook,
        forest: Forest,
        tokens: range,
        borrowings: Borrowings,
        seconds: float,
    ) -> None:
        self._rulebook, self._forest, self._seconds = rulebook, forest, seconds
        self.tokens = tokens
        self._guessed = [w.tokens for w in borrowings.words if w.kind in ("<name>", "<unknown>")]
        self._parse = analyse_sentence(
            rulebook.analysis, forest.source.tokens, tokens, borrowings.words, seconds
        )
        self._transfer = Transfer(rulebook, borrowings.translations, shortest_first)

    def whole(self) -> Wordings:
        """Only the phrases that lie in an analysis of the whole sentence are transferred."""
        forest, roots = self._forest, self._parse.sentences
        self._run([each for phrase in under(roots) for each in phrase.derivations.values()])
        found = [t for t in self._transfer.translations if t.phrase in roots and self._stands(t)]
        marks = self.tokens[roots[0].end :] if roots else ()
        closing = [forest.anchored(forest.source.words[at], at) for at in marks]
        return [[*items, *closing] for items in self._realiser().wordings(found)]

    def fragments(self) -> Iterator[tuple[range, Wordings]]:
        """Call it after `whole`, whose work it goes on from."""
        done = set(under(self._parse.sentences))
        self._run([each for each in self._parse.derivations if each.phrase not in done])
        listed = self._rulebook.fragment_patterns
        standing = [
            t for t in self._transfer.translations if listed(t.category) and self._stands(t)
        ]
        repeated, spans = set(_repeated(standing)), dict[range, list[Translation]]()
        for each in standing:
            if each.phrase not in repeated:
                spans.setdefault(self.tokens[each.start : each.end], []).append(each)
        realiser = self._realiser()
        for tokens, translations in spans.items():
            yield tokens, list(realiser.wordings(translations))

    @property
    def is_only_marks(self) -> bool:
        return all(is_mark(self._forest.source.tokens[at]) for at in self.tokens)

    def _realiser(self) -> Realiser:
        return Realiser(self._rulebook, self._forest, self.tokens.start, self._parse.structure)

    def _run(self, derivations: Sequence[Derivation]) -> None:
        self._transfer.add(derivations)
        self._transfer.run(Budget(self._seconds, _MOST_STEPS, thread_time))

    def _stands(self, translation: Translation) -> bool:
        """Whether it can stand with nothing around it."""
        # Any unknown word passes for one of these, and alone that proves nothing.
        if self.tokens[translation.start : translation.end] in self._guessed:
            return False
        patterns = self._rulebook.fragment_patterns(translation.category) or [()]
        return translation.category == translation.phrase.category and any(
            unify(pattern, translation.features) is not None for pattern in patterns
        )


def _repeated(translations: Sequence[Translation]) -> Iterator[Phrase]:
    """The phrases that one of these says again word for word."""
    for way in (way for each in translations for way in each.ways):
        if len(way.match.rule.target.items) == 1 and way.solved:
            part = way.solved[0]
            if isinstance(part, Translation) and (part.start, part.end) == (way.start, way.end):
                yield part.phrase
