"""What a revisor does to a target: type, pick and confirm."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import timezone
from rapidfuzz.distance import Indel

from engine.chart.graph import Chart
from engine.errors import InputError
from engine.selection.draft import ChoicePoint, Draft, Option, Span
from translation.models import DONE, Cause, JobKind, Project, Revision, State, Target, User
from translation.services import deciding, decisions, inference, jobs
from translation.services.choices import Outdated, find_choice
from translation.services.selecting import (
    annotate,
    chart_of,
    reading_of,
    selection_under,
)
from translation.services.targets import locked_targets, save_target
from translation.services.text_rules import check_confirmable, clean_text


class Conflict(Exception):
    """Someone else saved first. Their text stands, and the late one is kept as a revision."""

    def __init__(self, target: Target) -> None:
        super().__init__(f"{target.author} saved this segment while you were working on it.")
        self.target = target


def save_text(target: Target, user: User, text: str, base: int, *, confirm: bool = False) -> Target:
    """`base` is the version that the revisor started from."""
    project, text = target.document.project, clean_text(target, text)
    if confirm:
        check_confirmable(target, text)
    with _locked(target) as target:
        late = text != target.text and _others_wrote(target, user, base)
        if late:
            _set_aside(target, user, text)
        elif text != target.text or (confirm and target.state not in DONE):
            _write(project, target, user, text, confirm)
    if late:
        raise Conflict(target)
    return target


def pick(target: Target, user: User, shown: str, span: Span, wording: str) -> Target:
    """Takes an option of the choice point at `span` in `shown`. Its own wording settles it."""
    project = target.document.project
    with _locked(target) as target:
        reading, choice = find_choice(target, shown, span)
        if (chart := chart_of(target)) is None:
            raise Outdated
        option = _find_option(reading, choice, wording)
        deciding.record_pick(project, target, user, chart, choice, option)
        in_force = decisions.in_force([target])[target.pk]
        selection = selection_under(chart, in_force)
        if option:
            reading = selection.pick(reading, choice, option)
        else:
            reading = selection.review(reading.text, tuple(sorted({*reading.pins, span})))
        annotate(target, reading, chart, in_force)
        state = State(target.state) if target.state in DONE and not option else State.EDITED
        save_target(target, reading.text, state, Cause.PICKED, user)
        inference.texts_changed(project, [target])
    return target


def _find_option(reading: Draft, choice: ChoicePoint, wording: str) -> Option | None:
    if wording == reading.text[choice.start : choice.end]:
        return None
    for option in choice.options:
        if option.text == wording:
            return option
    raise Outdated


@contextmanager
def _locked(target: Target) -> Iterator[Target]:
    with locked_targets([target.pk]) as current:
        if not current:
            raise InputError("This document has been deleted.")
        yield current[0]


def _others_wrote(target: Target, user: User, base: int) -> bool:
    """The engine's newer drafts, and one's own earlier saves, may be written over."""
    newer = target.revisions.filter(version__gt=base, author__isnull=False)
    return newer.exclude(author=user).exclude(cause=Cause.SET_ASIDE).exists()


def _set_aside(target: Target, user: User, text: str) -> None:
    Revision.objects.create(
        target=target,
        version=target.version,
        text=text,
        state=State.EDITED,
        cause=Cause.SET_ASIDE,
        author=user,
    )


def _write(project: Project, target: Target, user: User, text: str, confirm: bool) -> None:
    if chart := chart_of(target):
        deciding.recant(project, target, user, chart, text)
        _review(target, chart, text)
    if confirm:
        target.confirmed_at = timezone.now()
        save_target(target, text, State.CONFIRMED, Cause.CONFIRMED, user)
        jobs.enqueue(JobKind.ADAPT, project, target=target.pk)
    else:
        save_target(target, text, State.EDITED, Cause.TYPED, user)
    inference.texts_changed(project, [target])


def _review(target: Target, chart: Chart, text: str) -> None:
    in_force = decisions.in_force([target])[target.pk]
    reading = selection_under(chart, in_force).review(text, _surviving_pins(target, text))
    annotate(target, reading, chart, in_force)


def _surviving_pins(target: Target, text: str) -> tuple[Span, ...]:
    """Where the words that were picked earlier stand in the edited text, if they still do."""
    earlier = reading_of(target)
    if earlier is None or not earlier.pins:
        return ()
    blocks = Indel.opcodes(earlier.text, text)
    return tuple(
        (start + block.dest_start - block.src_start, end + block.dest_start - block.src_start)
        for start, end in earlier.pins
        for block in blocks
        if block.tag == "equal" and block.src_start <= start and end <= block.src_end
    )
