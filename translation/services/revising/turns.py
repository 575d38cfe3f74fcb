"""A target's revisions as turns: what one person did in it, on one day, without interruption."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import QuerySet
from rapidfuzz.distance import Levenshtein

from engine.text.codes import plain
from translation.models import DONE, Cause, Document, Revision, State, Target
from translation.models.past_effort import PastEffort

# Scripts without spaces count by the character.
_TOKEN = re.compile(r"[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]|[^\s.,;:!?\"“”„«»()]+|\S")
_NOT_WORK = (
    *(Cause.IMPORTED, Cause.SOURCE_CHANGED, Cause.RESEGMENTED),
    *(Cause.PROPAGATED, Cause.SET_ASIDE),
)


@dataclass
class Turn:
    """It is stored as JSON once its segment has gone, so a new field needs a default."""

    author: int
    time: datetime
    revision: int  # the id of its last
    origin: str  # of the text that the first turn started from
    words: int  # of the source
    length: int  # words of the text that it left
    edits: int  # from the text that it found
    distance: int  # edits from the draft
    state: str  # that it left
    is_first_finish: bool  # of this source
    seconds: float = 0.0
    picks: int = 0
    typed: int = 0
    picked_edits: int = 0
    typed_edits: int = 0
    saved: int = 0
    caused: int = 0
    band: str = ""
    sends_back: bool = False
    found_finished: bool = False  # it began with a translation that came with the file
    drafted_by: int | None = None  # see `Revision`
    has_new_source: bool = False  # since any split or merge
    is_outside_sample: bool = False  # approved unread, since a sample had passed


class Worked(NamedTuple):
    """The turns taken at one target."""

    target: int
    document: int
    language: str
    turns: list[Turn]
    paid_words: dict[str, Any] | None = None  # see `paid_words.carry_over`


class _Step(NamedTuple):
    pk: int
    target: int
    document: int
    language: str
    words: int
    band: str
    text: str
    state: str
    cause: str
    author: int | None
    draft: str
    origin: str
    seconds: float
    picks: int
    typed: int
    time: datetime
    drafted_by: int | None

    @property
    def is_work(self) -> bool:
        return self.author is not None and self.cause not in _NOT_WORK


_COLUMNS = (
    *("pk", "target", "target__document", "target__language", "target__words", "target__band"),
    *("text", "state"),
    *(
        "cause",
        "author",
        "draft",
        "origin",
        "seconds",
        "picks",
        "typed",
        "created_at",
        "drafted_by",
    ),
)


def work(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Those that are a person's revising, which importing a file is not."""
    return revisions.filter(author__isnull=False).exclude(cause__in=_NOT_WORK)


def turns_at(targets: QuerySet[Target]) -> Iterator[Worked]:
    """Yields the turns up to each target's last confirmation, but none that `keep_effort` has."""
    # By revision, since a removed segment that comes back brings its revisions to a new target.
    past = PastEffort.objects.filter(document_id__in=targets.values("document"))
    kept = {pk for ids in past.values_list("revisions", flat=True) for pk in ids}
    revisions = Revision.objects.filter(target__in=targets).exclude(cause=Cause.SET_ASIDE)
    rows = revisions.order_by("target", "pk").values_list(*_COLUMNS).iterator(5000)
    for target, steps in groupby(map(_Step._make, rows), attrgetter("target")):
        history = list(steps)
        if turns := [turn for turn in _turns(history) if turn.revision not in kept]:
            yield Worked(target, history[0].document, history[0].language, turns)


def keep_effort(targets: QuerySet[Target]) -> None:
    """Stores the figures of targets that are about to go, or to get another source."""
    documents = Document.objects.filter(pk__in=targets.values("document")).in_bulk()
    rows = [
        PastEffort(
            project_id=documents[each.document].project_id,
            document_name=documents[each.document].path or documents[each.document].name,
            document_id=each.document,
            target_id=each.target,
            language=each.language,
            turns=[asdict(turn) | {"time": turn.time.isoformat()} for turn in each.turns],
            revisions=[turn.revision for turn in each.turns],
        )
        for each in turns_at(targets)
    ]
    PastEffort.objects.bulk_create(rows, 1000)


def past_turns(rows: QuerySet[PastEffort]) -> Iterator[Worked]:
    def read(turn: dict[str, Any]) -> Turn:
        turn["time"] = datetime.fromisoformat(turn["time"])
        return Turn(**turn)

    for row in rows.order_by("pk").iterator():
        turns = list(map(read, row.turns))
        yield Worked(row.target_id, row.document_id, row.language, turns, row.paid_words)


def edits(text: str, other: str) -> int:
    """In words and punctuation marks. A change of case is an edit; a moved code is not."""
    return 0 if text == other else Levenshtein.distance(_tokens(text), _tokens(other))


def _turns(history: list[_Step]) -> Iterator[Turn]:
    while history and history[-1].state not in DONE and history[-1].cause != Cause.SENT_BACK:
        history = history[:-1]
    first = next((step for step in history if step.is_work), None)
    if first is None:
        return
    found = draft = first.draft
    drafted_by = first.drafted_by
    is_finished, run = False, list[_Step]()
    changes = [step.pk for step in history if step.cause == Cause.SOURCE_CHANGED]
    cuts = [step.pk for step in history if step.cause == Cause.RESEGMENTED]
    came_finished = any(step.state in DONE for step in history if step.pk < first.pk)
    for step, following in pairwise([*history, None]):
        assert step is not None
        if step.is_work:
            run.append(step)
            if following is None or not _continues(step, following):
                turn = _turn(run, found, draft, first.origin)
                turn.is_first_finish = step.state in DONE and not is_finished
                turn.found_finished, turn.drafted_by = came_finished, drafted_by
                turn.has_new_source = _last(changes, step) > _last(cuts, step)
                if run[0] is first:
                    turn.saved, turn.caused = _propagation(history)
                yield turn
                found, is_finished, run = step.text, is_finished or step.state in DONE, []
        elif step.pk > first.pk:
            found = step.text
            if step.cause == Cause.SOURCE_CHANGED and step.state not in DONE:
                draft, is_finished, came_finished = step.text, False, False
                drafted_by = None


def _last(revisions: list[int], before: _Step) -> int:
    return max((pk for pk in revisions if pk < before.pk), default=0)


def _continues(step: _Step, following: _Step) -> bool:
    is_same = (step.author, step.time.date()) == (following.author, following.time.date())
    return is_same and following.is_work and step.state not in DONE


def _turn(steps: Sequence[_Step], found: str, draft: str, origin: str) -> Turn:
    last = steps[-1]
    figures = len(_tokens(last.text)), edits(found, last.text), edits(draft, last.text)
    turn = Turn(
        last.author or 0, last.time, last.pk, origin, last.words, *figures, last.state, False
    )
    turn.band, turn.sends_back = last.band, last.cause == Cause.SENT_BACK
    turn.is_outside_sample = all(step.cause == Cause.SAMPLE_PASSED for step in steps)
    for before, step in zip([found, *(step.text for step in steps)], steps, strict=False):
        turn.seconds += step.seconds
        turn.picks += step.picks
        turn.typed += step.typed
        if step.cause == Cause.PICKED:
            turn.picked_edits += edits(before, step.text)
        elif step.cause in (Cause.TYPED, Cause.CONFIRMED, Cause.APPROVED):
            turn.typed_edits += edits(before, step.text)
    return turn


def _propagation(history: Sequence[_Step]) -> tuple[int, int]:
    """How much nearer to the finished text, or further from it, decisions brought the draft."""
    final = history[-1].text
    gain = sum(
        edits(before.text, final) - edits(after.text, final)
        for before, after in pairwise(history)
        if after.cause == Cause.PROPAGATED and before.state != State.EMPTY
    )
    return max(gain, 0), max(-gain, 0)


def _tokens(coded: str) -> list[str]:
    return _TOKEN.findall(plain(coded))
