"""Translating while the input still arrives, as Amtrup's interpreter of speech does."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.grammar.agenda import Budget, Strategy, breadth_first
from engine.grammar.features import unify
from engine.grammar.parser import Arc, OutsideWord, Parser, Phrase
from engine.grammar.previews import Previews
from engine.grammar.rulebook import OutsideTranslations, Rulebook
from engine.grammar.transfer import Question, Transfer, Translation


class Output(NamedTuple):
    """The best translation of a phrase into one target category."""

    phrase: Phrase
    category: str
    text: str
    score: float


class Interpreter:
    """One utterance. Each call gives the translations that it completed, in that order."""

    def __init__(
        self,
        rulebook: Rulebook,
        *,
        outside: OutsideTranslations | None = None,
        strategy: Strategy = breadth_first,
        asks: bool = False,
    ) -> None:
        self.parser = Parser(rulebook.analysis, strategy)
        self.transfer = Transfer(rulebook, outside, strategy, asks)
        self._rulebook, self._previews = rulebook, Previews(rulebook)
        self._arcs: list[Arc] = []

    def feed(
        self, arcs: Sequence[Arc], outside: Iterable[OutsideWord] = (), budget: Budget | None = None
    ) -> list[Output]:
        """Read the arcs that end at the next vertex: one for a text, several for a lattice."""
        self.transfer.add(self.parser.feed(arcs, outside, budget))
        self._arcs += arcs
        return self._outputs(self.transfer.run(budget))

    def answer(self, question: Question, sense: str | None) -> list[Output]:
        self.transfer.answer(question, sense)
        return self.resume()

    def resume(self, budget: Budget | None = None) -> list[Output]:
        """Go on with the transfer that a question or a spent budget left undone."""
        self._previews = Previews(self._rulebook)
        return self._outputs(self.transfer.run(budget))

    def best_so_far(self) -> str:
        """The path with the fewest untranslated words, and among those the fewest pieces."""
        if not self._arcs:
            return ""
        starts = self._rulebook.analysis.starts
        steps = [(a.start, a.end, (-1, -1, 0, a.score), a.token.word.text) for a in self._arcs]
        for phrase, category, text, score in self._outputs(self.transfer.translations):
            rank = -starts.index(category) if category in starts else -len(starts)
            if category == phrase.category:
                steps.append((phrase.start, phrase.end, (0, -1, rank, score), text))
        paths: dict[int, tuple[tuple[float, ...], tuple[str, ...]]] = {}
        for start, end, worth, text in sorted(steps, key=lambda step: step[1]):
            before, texts = paths.get(start, ((0, 0, 0, 0), ()))
            total = tuple(one + other for one, other in zip(before, worth, strict=True))
            if end not in paths or total > paths[end][0]:
                paths[end] = total, (*texts, text)
        return " ".join(filter(None, paths[max(paths)][1]))

    def _outputs(self, translations: Iterable[Translation]) -> list[Output]:
        best: dict[tuple[Phrase, str], tuple[tuple[bool, float], Output]] = {}
        for each in translations:
            if preview := self._previews.of(each):
                patterns = self._rulebook.fragment_patterns(each.category)
                stands_alone = any(unify(one, each.features) is not None for one in patterns)
                key, rank = (each.phrase, each.category), (stands_alone, preview.score)
                if key not in best or rank > best[key][0]:
                    best[key] = rank, Output(*key, self._previews.text(preview), preview.score)
        return [output for _, output in best.values()]
