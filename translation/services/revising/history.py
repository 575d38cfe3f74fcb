"""A target's revisions as a person reads them."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import QuerySet

from engine.selection import typed_words
from translation.models import Cause, Revision, State, Target
from translation.prepared import prepared, prepared_objects

ONE_SITTING = timedelta(minutes=2)
RECENT = 60


class Step(NamedTuple):
    revision: Revision
    before: str


def history_of(target: Target, whole: bool = False) -> tuple[list[Step], bool]:
    """The steps, newest first, and whether some were left out.

    Unless the whole is asked for, the saves of one spell of typing make one step.
    """
    found = list(_revisions(target)) if whole else _recent(target)
    kept = [
        revision
        for revision, later in zip(found, [None, *found], strict=False)
        if whole or not _is_continued(revision, later)
    ]
    steps, before = [], ""
    for revision in reversed(kept):
        steps.append(Step(revision, before))
        if revision.cause != Cause.SET_ASIDE:
            before = revision.text
    return steps[::-1], not whole and (len(found) > RECENT or len(kept) < len(found))


def typing_in(target: Target) -> typed_words.Typing:
    """Which words of the text a person wrote, as opposed to the engine or a pick."""
    if target.is_untouched:
        return typed_words.Typing(target.text, target.text, (), target.language)
    draft, steps = "", []
    for text, state, cause in _texts(target):
        if state == State.DRAFT:
            draft = text
            break
        steps.append(typed_words.Step(text, cause != Cause.PICKED))
    last = typed_words.Step(target.text, True)
    return typed_words.trace_typing(draft, [*reversed(steps), last], target.language)


@prepared
def _texts(target: Target) -> QuerySet[Revision, tuple[str, str, str]]:
    held = Revision.objects.filter(target=target).exclude(cause=Cause.SET_ASIDE)
    return held.values_list("text", "state", "cause")


def _revisions(target: Target) -> QuerySet[Revision]:
    return Revision.objects.filter(target=target).select_related("author")


@prepared_objects("author")
def _recent(target: Target) -> QuerySet[Revision]:
    return _revisions(target)[: RECENT + 1]


def _is_continued(revision: Revision, later: Revision | None) -> bool:
    return (
        later is not None
        and revision.cause == later.cause == Cause.TYPED
        and revision.author_id == later.author_id
        and later.created_at - revision.created_at < ONE_SITTING
    )
