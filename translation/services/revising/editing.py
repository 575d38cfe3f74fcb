"""What a revisor does to a target: type, pick, restore and confirm."""

from collections.abc import Collection
from dataclasses import replace

from django.db.models import QuerySet
from django.utils import timezone
from rapidfuzz.distance import Indel

from engine.errors import InputError
from engine.selection.draft import ChoicePoint, Draft, Option, Span
from translation.models import DONE, Cause, Project, Revision, State, Target, User
from translation.prepared import prepared_objects
from translation.services.decisions import applicable, deciding, inference
from translation.services.decisions.selecting import annotate, chart_of, reading_of, selection_under
from translation.services.learning import retraining
from translation.services.resources import memory
from translation.services.revising import repeats
from translation.services.revising.checking import first_error
from translation.services.revising.choices import Outdated, find_choice
from translation.services.revising.history import typing_in
from translation.services.revising.text_rules import clean_text
from translation.services.system import jobs
from translation.services.system.job_arguments import Adapt
from translation.services.targets import NO_EFFORT, Effort, locked_target, save_target

CAUSES = {
    State.EDITED: Cause.TYPED,
    State.CONFIRMED: Cause.CONFIRMED,
    State.APPROVED: Cause.APPROVED,
}


class SavedMeanwhile(Exception):
    """Another save came first. Its text stands, and the late one is kept as a revision."""

    def __init__(self, target: Target, user: User, newer: Collection[Revision] = ()) -> None:
        what = f"{target.author or 'Someone else'} saved this segment while you were working on it."
        if any(revision.cause == Cause.RESEGMENTED for revision in newer):
            what = "This segment was split or merged while you were working on it."
        elif target.author_id == user.pk:
            what = "You saved this segment somewhere else, such as in another tab."
        super().__init__(what)
        self.target = target


class SentBackMeanwhile(InputError):
    def __init__(self, target: Target) -> None:
        super().__init__(f"Not confirmed, since you have not seen this yet. {target.sent_back}")


class SourceChanged(InputError):
    def __init__(self) -> None:
        super().__init__("The source has changed. Your text is saved; check it, and confirm again.")


def save_text(
    target: Target,
    user: User,
    text: str,
    base: int,
    *,
    confirm: bool = False,
    approve: bool = False,
    effort: Effort = NO_EFFORT,
    start: tuple[str, str] | None = None,
    unanswered: Collection[str] | None = None,
    is_restored: bool = False,
) -> Target:
    """`base` is the version that the revisor saw.

    `start` is the text that they started from and its origin, if that was not the draft.
    `unanswered` holds the texts that their page has sent since `base`. Any other save of theirs
    was made elsewhere, and counts as a colleague's would. Without it, all their own give way.
    `is_restored` says that the text came back by undo or redo, and its picks with it.
    """
    project, text = target.document.project, clean_text(target, text)
    state = finished_state(project, approve) if confirm or approve else State.EDITED
    if state in DONE and (error := first_error(project, target, text)):
        raise InputError(error)
    refusal: Exception | None = None
    with locked_target(target) as target:
        newer = _revisions_after(target, base) if target.version > base else []
        if state in DONE and any(revision.cause == Cause.SOURCE_CHANGED for revision in newer):
            state, refusal = State.EDITED, SourceChanged()
        if text != target.text and any(_is_unseen(each, user, unanswered) for each in newer):
            set_aside(target, user, text)
            refusal = SavedMeanwhile(target, user, newer)
        elif state in DONE and target.sent_back and _was_sent_back(newer, user):
            refusal = SentBackMeanwhile(target)
        # A newer draft may be the very text that was typed, which must still become the revisor's.
        elif text != target.text or _advances(target, state) or (newer and target.is_untouched):
            note_start(target, start)
            if is_restored:
                _restore_picks(project, target, user, text)
            _write(project, target, user, text, state, CAUSES[state], effort)
    if refusal:
        raise refusal
    if state in DONE:
        repeats.spread(project, target, user)
    return target


def restore(target: Target, user: User, revision: Revision, base: int | None = None) -> Target:
    """Puts an earlier text back, unless anyone has saved since the version `base`."""
    project = target.document.project
    with locked_target(target) as target:
        newer = [] if base is None else _revisions_after(target, base)
        if any(_is_unseen(each, user, ()) for each in newer):
            raise SavedMeanwhile(target, user)
        if (text := clean_text(target, revision.text)) != target.text:
            note_start(target)
            _restore_picks(project, target, user, text)
            _write(project, target, user, text, State.EDITED, Cause.RESTORED, NO_EFFORT)
    return target


def return_to_draft(target: Target) -> Target:
    """Gives an emptied target its draft again, for a revisor from whom drafts are hidden."""
    with locked_target(target) as target:
        drafted = target.revisions.filter(state=State.DRAFT).first()
        if drafted and target.state == State.EDITED and not target.text.strip():
            text = clean_text(target, drafted.text)
            if chart := chart_of(target):
                in_force = applicable.in_force([target])[target.pk]
                reading = selection_under(chart, in_force).draft()
                text, target.reading = reading.text, reading.to_json()
            save_target(target, text, State.DRAFT, Cause.DRAFTED)
    return target


def pick(
    target: Target, user: User, shown: str, span: Span, wording: str, effort: Effort = NO_EFFORT
) -> Target:
    """Takes an option of the choice point at `span` in `shown`. Its own wording settles it."""
    project = target.document.project
    with locked_target(target) as target:
        reading, choice = find_choice(target, shown, span)
        if (chart := chart_of(target)) is None:
            raise Outdated
        option = _find_option(reading, choice, wording)
        deciding.record_pick(project, target, user, chart, choice, option)
        in_force = applicable.in_force([target])[target.pk]
        selection = selection_under(chart, in_force)
        if option:
            reading = selection.pick(reading, choice, option, typing_in(target))
        else:
            reading = selection.review(reading.text, tuple(sorted({*reading.pins, span})))
        note_start(target)
        annotate(target, reading, chart, in_force)
        state = State(target.state) if target.state in DONE and not option else State.EDITED
        save_target(target, reading.text, state, Cause.PICKED, user, replace(effort, picks=1))
        inference.texts_changed(project, [target])
    return target


def set_aside(target: Target, user: User, text: str) -> None:
    """Keeps in the history a text that gives way to someone else's."""
    kept = {"text": clean_text(target, text), "cause": Cause.SET_ASIDE, "author": user}
    if not target.revisions.filter(**kept).exists():
        Revision.objects.create(target=target, version=target.version, state=State.EDITED, **kept)


def finished_state(project: Project, approve: bool) -> State:
    return State.APPROVED if approve or project.skip_review else State.CONFIRMED


def note_start(target: Target, start: tuple[str, str] | None = None) -> None:
    """Notes the text that a person starts from, for reports. Call before their change."""
    if start:
        target.draft, target.origin = start
    elif target.is_untouched:
        target.draft = target.text
        target.origin = target.chart.origin if target.text and hasattr(target, "chart") else ""
    elif target.author_id is None and not target.origin:
        target.draft, target.origin = target.text, "file"


def learn_from(project: Project, finished: list[Target]) -> None:
    """Takes finished targets to the memory, adaptation and retraining. Call under the lock."""
    memory.remember(project, finished)
    jobs.gather(project, Adapt(targets=[finished[-1].pk]))
    if finished[-1].state == State.APPROVED:
        retraining.note_approval(project)


@prepared_objects()
def _revisions_after(target: Target, version: int) -> QuerySet[Revision]:
    later = Revision.objects.filter(target=target, version__gt=version)
    return later.exclude(cause=Cause.SET_ASIDE)


def _is_unseen(revision: Revision, user: User, unanswered: Collection[str] | None) -> bool:
    """Whether a newer revision is a person's work that must not be written over unasked."""
    if revision.author_id != user.pk:
        return revision.author_id is not None or revision.cause == Cause.RESEGMENTED
    return not (
        unanswered is None or revision.text in unanswered or revision.cause == Cause.REPEATED
    )


def _was_sent_back(newer: Collection[Revision], user: User) -> bool:
    return any(each.cause == Cause.SENT_BACK and each.author_id != user.pk for each in newer)


def _restore_picks(project: Project, target: Target, user: User, text: str) -> None:
    if chart := chart_of(target):
        deciding.restore_withdrawn_picks(project, target, user, chart, text)


def _advances(target: Target, state: State) -> bool:
    return state in DONE and target.state not in (state, State.APPROVED)


def _find_option(reading: Draft, choice: ChoicePoint, wording: str) -> Option | None:
    if wording == reading.text[choice.start : choice.end]:
        return None
    for option in choice.options:
        if option.text == wording:
            return option
    raise Outdated


def _write(
    project: Project,
    target: Target,
    user: User,
    text: str,
    state: State,
    cause: Cause,
    effort: Effort,
) -> None:
    if (text != target.text or not target.reading) and (chart := chart_of(target)):
        deciding.withdraw_contradicted_picks(project, target, user, chart, text)
        in_force = applicable.in_force([target])[target.pk]
        reading = selection_under(chart, in_force).review(text, _surviving_pins(target, text))
        annotate(target, reading, chart, in_force)
    if state in DONE:
        target.confirmed_at = timezone.now()
    save_target(target, text, state, cause, user, effort)
    inference.texts_changed(project, [target])
    if state in DONE:
        learn_from(project, [target])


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
