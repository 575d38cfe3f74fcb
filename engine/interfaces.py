"""The four interfaces through which the stages reach models, and the values that cross them.

All texts are coded. Calls take batches wherever a neural model is faster for it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, Self

from engine.analysis.source import Source
from engine.compiled import Floats
from engine.text.tokens import Word


class ScoredWord(NamedTuple):
    """What a model makes of one word of a translation."""

    score: float  # a log-probability
    anchor: int  # the place in the source that it translates, or -1
    alternatives: Sequence[tuple[str, float]]  # other words, scored; "" is none at all


class _Triple(NamedTuple):
    text: str
    origin: str
    trust: float  # only the ratios between engines count


class Candidate(_Triple):
    """A whole translation of a segment.

    Candidates of one origin are that engine's variants, best first, and share its trust.
    `score` is the engine's own log-probability, if it gives one. `words` are a scorer's, one for
    each of `words_of(text)`. Neither is part of the tuple, which programs unpack into three.
    """

    score: float | None = None
    words: Sequence[ScoredWord] = ()

    def __new__(
        cls,
        text: str,
        origin: str,
        trust: float = 1.0,
        score: float | None = None,
        words: Iterable[Sequence[Any]] = (),
    ) -> Self:
        candidate = super().__new__(cls, text, origin, trust)
        candidate.score, candidate.words = score, tuple(ScoredWord(*each) for each in words)
        return candidate


@dataclass(frozen=True)
class Request:
    """A source to translate. A generator ignores the conditions that it cannot meet."""

    source: str
    prefix: str = ""  # how the translation must start
    required: tuple[str, ...] = ()  # words or phrases that it must use, in any form
    other_languages: Mapping[str, str] = field(default_factory=dict)  # their approved texts


class Generator(Protocol):
    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        """For each request its translations, best first; none where the generator failed."""


class Aligner(Protocol):
    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        """[source token, target word]: the strength of the link between them, from 0 to 1."""


class Scorer(Protocol):
    def word_scores(self, pairs: Sequence[tuple[str, str]]) -> list[Floats]:
        """For each source and target, the log-probability of each of `words_of(target)`."""

    def scored_words(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[ScoredWord, ...]]:
        """The same, more slowly, with each word's place in the source and its alternatives."""


class Completer(Protocol):
    def complete(self, source: str, prefix: str) -> str:
        """What to append to the prefix to make a whole translation."""
