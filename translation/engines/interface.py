"""The one interface of all outside engines."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from engine.lexicon.termbase import Status
from translation.engines.settings import Setting, clean_settings


class TermHint(NamedTuple):
    source: str
    target: str
    status: Status = "preferred"
    definition: str = ""


@dataclass(frozen=True)
class Query:
    """A segment in coded text, and what is known about it. Each engine uses what it can."""

    text: str
    terms: Sequence[TermHint] = ()
    matches: Sequence[tuple[str, str]] = ()  # from the memory: source and target, closest first
    decisions: Sequence[str] = ()  # in plain words: "“window” means a ticket counter"
    approved: Mapping[str, str] = field(default_factory=dict)  # by language
    formality: Literal["", "formal", "familiar"] = ""


class LanguagePair(NamedTuple):
    source: str
    target: str


class Scored(str):
    """A translation with the engine's log-probability. It can stand wherever a text does."""

    score: float


def scored(text: str, score: float | None) -> str:
    """The text itself, if there is no finite score."""
    if score is None or not math.isfinite(score):
        return text
    with_score = Scored(text)
    with_score.score = score
    return with_score


def score_of(text: str) -> float | None:
    return text.score if isinstance(text, Scored) else None


class Engine(ABC):
    """Raises `InputError` for settings that cannot work. Use it through `running.translate`."""

    kind: ClassVar[str]  # stored, so it never changes
    label: ClassVar[str]
    summary: ClassVar[str]  # for the admin who chooses
    settings: ClassVar[tuple[Setting, ...]]
    is_local: ClassVar[bool] = False  # whether text stays on this machine, whatever the settings
    takes_guidance: ClassVar[bool] = False  # whether it is sent terms, matches and the like
    reads_tags: ClassVar[bool] = False  # whether it takes XML; if not, codes become markers
    batch_texts: ClassVar[int] = 1
    batch_characters: ClassVar[int] = 20_000
    do_not_call_in_templates = True  # pages read these attributes from the class

    def __init__(self, given: Mapping[str, object]) -> None:
        self.values = clean_settings(self.settings, given)
        self.retries = True
        # Called while a service keeps us waiting, with its last fault if any. May raise to give up.
        self.watch: Callable[[str], object] | None = None

    @abstractmethod
    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        """The variants of each masked text, best first. Raises `EngineError`.

        An engine that has scores returns each variant as `scored(text, score)`.
        """

    def supports(self, pair: LanguagePair) -> bool:
        """False only where that is known without sending anything. May raise `EngineError`."""
        return True

    def reads_tags_in(self, pair: LanguagePair) -> bool:
        return self.reads_tags

    def forget(self) -> None:
        """Drops what it has found out about its service, which may be mended after a halt."""
        return

    def identity(self) -> object:
        """What, of the engine, decides its answers: part of every cache key."""
        ignored = {"timeout", "requests_per_minute", *(s.name for s in self.settings if s.secret)}
        return {name: value for name, value in self.values.items() if name not in ignored}

    def conditions(self, query: Query) -> object:
        """What, beside its text, makes a query another question. A batch has them in common."""
        return None
