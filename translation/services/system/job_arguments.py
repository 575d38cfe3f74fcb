"""What each kind of job is given. A job's row holds these fields by name, as JSON.

Jobs wait through upgrades, so a field is never renamed, and a new one has a default.
"""

from collections.abc import Sequence
from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar, Self

from translation.models import Job, JobKind


@dataclass(frozen=True)
class Arguments:
    kind: ClassVar[JobKind]

    @classmethod
    def of(cls, job: Job) -> Self:
        return cls(**job.arguments)

    @classmethod
    def fits(cls, job: Job) -> bool:
        """Whether the job has these arguments, where its kind has several sets of them."""
        required = {field.name for field in fields(cls) if field.default is MISSING}
        return required <= job.arguments.keys() <= {field.name for field in fields(cls)}

    def to_json(self) -> dict[str, Any]:
        """Leaves defaults out, so that two requests for the same work look alike."""
        values = ((field, getattr(self, field.name)) for field in fields(self))
        return {field.name: value for field, value in values if value != field.default}


@dataclass(frozen=True)
class Gathered(Arguments):
    """Ids of targets, in one of the fields. A waiting job takes on those that come later."""

    alone: Sequence[int] = ()  # tried apart, after a batch has failed

    @property
    def ids(self) -> list[int]:
        return [pk for field in fields(self) for pk in getattr(self, field.name)]


@dataclass(frozen=True)
class DraftWanted(Arguments):
    kind = JobKind.DRAFT
    begun: Sequence[int] = ()  # the targets in hand, which a later attempt finds here


@dataclass(frozen=True)
class DraftApart(Arguments):
    """Targets that may be what killed a worker, or that the engine has failed on."""

    kind = JobKind.DRAFT
    apart: Sequence[int]


@dataclass(frozen=True)
class Adapt(Gathered):
    kind = JobKind.ADAPT
    targets: Sequence[int] = ()


@dataclass(frozen=True)
class PropagateToSegments(Arguments):
    kind = JobKind.PROPAGATE
    segments: Sequence[int]


@dataclass(frozen=True)
class Sweep(Arguments):
    """The targets that a decision on a topic reaches."""

    topic: str
    document: int | None  # None: the whole project
    after: int = 0  # the last target that an earlier turn did


class SweepTexts(Sweep):
    kind = JobKind.PROPAGATE


class SweepChoicePoints(Sweep):
    kind = JobKind.FOLLOW


@dataclass(frozen=True)
class FollowTexts(Gathered):
    kind = JobKind.FOLLOW
    written: Sequence[int] = ()
    earlier: Sequence[int] = ()  # left from an earlier turn, so that they delay no newer ones


@dataclass(frozen=True)
class Check(Arguments):
    kind = JobKind.CHECK
    document: int
    language: str


@dataclass(frozen=True)
class FillRepeats(Arguments):
    kind = JobKind.REPEAT
    target: int
    user: int


@dataclass(frozen=True)
class ReadUpload(Arguments):
    kind = JobKind.READ
    upload: int


class ReadLargeUpload(ReadUpload):
    kind = JobKind.LOAD


@dataclass(frozen=True)
class Operate(Arguments):
    kind = JobKind.OPERATE
    operation: int


class ImportUpload(ReadUpload):
    kind = JobKind.IMPORT


@dataclass(frozen=True)
class FollowTerms(Arguments):
    kind = JobKind.TERMS
    terms: Sequence[str] | None = None  # in the source language. None: the whole termbase


@dataclass(frozen=True)
class AskEngine(Arguments):
    kind = JobKind.ASK
    engine: int


@dataclass(frozen=True)
class FetchCorpus(Arguments):
    kind = JobKind.FETCH
    name: str
    language: str
    megabytes: int


@dataclass(frozen=True)
class InstallModels(Arguments):
    kind = JobKind.INSTALL
    languages: Sequence[str]
    name: str = ""  # on the hub, or a folder. Empty: the best for each language


@dataclass(frozen=True)
class InstallEncoder(Arguments):
    kind = JobKind.ENCODER


@dataclass(frozen=True)
class InstallDictionaries(Arguments):
    kind = JobKind.FREEDICT


@dataclass(frozen=True)
class SyncRepository(Arguments):
    kind = JobKind.SYNC


@dataclass(frozen=True)
class SendWebhooks(Arguments):
    kind = JobKind.WEBHOOK


@dataclass(frozen=True)
class MeasureLead(Arguments):
    kind = JobKind.MEASURE


@dataclass(frozen=True)
class InduceGrammar(Arguments):
    kind = JobKind.INDUCE
    grammar: int
    method: str
    pairs: int
    start: int | None  # the grammar to start from


@dataclass(frozen=True)
class CompareModel(Arguments):
    kind = JobKind.COMPARE
    version: int


@dataclass(frozen=True)
class Analyse(Arguments):
    kind = JobKind.ANALYSE
    documents: Sequence[int]


@dataclass(frozen=True)
class ReverseMemory(Arguments):
    kind = JobKind.REVERSE
    memory: int
