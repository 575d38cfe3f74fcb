"""Confirming many segments, a batch a request so that progress can be shown."""

from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from translation.models import Cause, Project, State, Target, User
from translation.services.decisions import inference
from translation.services.revising import editing
from translation.services.revising.checking import first_error
from translation.services.targets import locked_targets, save_targets

BATCH = 200


class Batch(NamedTuple):
    done: int
    refused: int  # for an error
    sent_back: int  # left for someone to read the reason
    last: int | None  # the position after which to go on, if there may be more


def confirm_batch(
    project: Project,
    listed: QuerySet[Target],
    user: User,
    approve: bool,
    cause: Cause | None = None,
) -> Batch:
    """Confirms or approves the next batch, but for those with an error or sent back."""
    state = editing.finished_state(project, approve)
    passed_over = [State.EMPTY, state, State.APPROVED]
    due = listed.exclude(state__in=passed_over).order_by("position")
    positions = dict(due.values_list("pk", "position")[:BATCH])
    with locked_targets(positions) as targets:
        targets = [target for target in targets if target.state not in passed_over]
        free = [target for target in targets if not target.sent_back]
        sound = [target for target in free if not first_error(project, target, target.text)]
        for target in sound:
            editing.note_start(target)
            target.confirmed_at = timezone.now()
        save_targets([(t, t.text, state) for t in sound], cause or editing.CAUSES[state], user)
        if sound:
            inference.texts_changed(project, sound)
            editing.learn_from(project, sound)
    last = max(positions.values()) if len(positions) == BATCH else None
    return Batch(len(sound), len(free) - len(sound), len(targets) - len(free), last)
