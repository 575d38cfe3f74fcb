"""What people do with decisions: make, undo, widen, narrow and settle them."""

from functools import partial

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from engine.chart.graph import Chart
from engine.errors import InputError
from engine.selection.draft import ChoicePoint, Option
from translation.models import UNTOUCHED, Cause, Decision, Project, Scope, State, Target, User
from translation.models.decision import FACT
from translation.permissions import Access
from translation.prepared import prepared_objects
from translation.services.decisions import inference, ledger
from translation.services.decisions.applicable import active_decisions
from translation.services.decisions.selecting import contradicts, implied_by
from translation.services.targets import locked_targets, save_target


def record_pick(
    project: Project,
    target: Target,
    user: User,
    chart: Chart,
    choice: ChoicePoint,
    option: Option | None,
) -> None:
    """Enters the decisions that a pick states.

    Call under the target's lock. Without an option, the current wording was picked.
    """
    declared = {variable.name: variable for variable in chart.variables}
    for made in option.decisions if option else choice.decisions:
        variable = declared.get(made.variable)
        # Another wording of the same meaning settles nothing about that meaning.
        if variable is None or (option and made in choice.decisions):
            continue
        ledger.lock(project)  # most picks are of a wording, and need not wait for it
        decision = ledger.new_decision(project, target.segment, variable, made.value)
        decision.author, decision.language = user, target.language
        decision.picked_from = target.version
        narrowed = active_decisions(project).filter(about=decision.about, author=user, stated=True)
        if variable.kind == FACT and not narrowed.exists():
            decision.scope = Scope.DOCUMENT
        ledger.enter(decision)


def withdraw_contradicted_picks(
    project: Project, target: Target, user: User, chart: Chart, text: str
) -> None:
    """Withdraws the user's picks here that `text` goes against. Call under the target's lock."""
    own = partial(_picks, project, target.segment_id, target.language, user.pk)
    if own():
        shown = implied_by(project, chart, text)
        ledger.lock(project)
        while against := [d for d in own() if contradicts(shown, chart, d.variable, d.value)]:
            ledger.withdraw(against[0])


def restore_withdrawn_picks(
    project: Project, target: Target, user: User, chart: Chart, text: str
) -> None:
    """Call under the target's lock. A pick that typing took back returns with its words."""
    own = target.segment.decisions.filter(
        language=target.language, author=user, picked_from__isnull=False, replaced_by=None
    )
    withdrawn = list(own.filter(withdrawn_at__isnull=False, source=target.segment.source))
    if not withdrawn:
        return
    before, after = (implied_by(project, chart, each) for each in (target.text, text))
    ledger.lock(project)
    for pick in withdrawn:
        was_gone = contradicts(before, chart, pick.variable, pick.value)
        is_shown = any(each.variable == pick.variable for each in after)
        if was_gone and is_shown and not contradicts(after, chart, pick.variable, pick.value):
            pick.pk, pick._state.adding = None, True
            pick.withdrawn_at, pick.picked_from = None, target.version
            ledger.enter(pick)


def can_change(access: Access, decision: Decision) -> bool:
    """Whether the user may change it: its author, a reviewer of its language, or a manager."""
    if not decision.stated:
        return False
    if decision.ruling or access.can_manage:
        return access.can_manage
    return decision.author_id == access.user.pk or access.can_review(decision.language)


def undo(access: Access, decision: Decision) -> None:
    """Withdraws a decision, and restores the drafts and the text in which it was picked."""
    _require_change(access, decision)
    picked_in = Target.objects.filter(segment=decision.segment_id, language=decision.language)
    with locked_targets(list(picked_in.values_list("pk", flat=True))) as targets:
        for each in _made_with(_current(access, decision)):
            ledger.withdraw(each)
        for target in targets:
            _take_back_pick(target, decision, access.user)


@transaction.atomic
def rescope(access: Access, decision: Decision, scope: str) -> Decision:
    _require_change(access, decision)
    decision = _current(access, decision)
    if scope not in decision.possible_scopes:
        possible = ", ".join(decision.possible_scopes) or "none"
        raise InputError(f"This decision cannot have that scope. Possible: {possible}.")
    for each in _made_with(decision):
        if each.kind == decision.kind and each.scope == decision.scope != scope:
            ledger.move(each, scope)
    decision.refresh_from_db()
    return decision


@transaction.atomic
def settle(access: Access, decision: Decision) -> Decision:
    """Rules for one side of a conflict. The others' decisions stay on record, overruled."""
    access.require_manage()
    ruling = _current(access, decision)
    if not (ruling.stated and ruling.shared):
        raise InputError("Only a picked or answered decision can be one side of a conflict.")
    ruling.pk, ruling._state.adding = None, True
    ruling.author, ruling.language, ruling.ruling, ruling.picked_from = access.user, "", True, None
    return ledger.enter(ruling)


@prepared_objects("author")
def _picks(project: Project, segment: int, language: str, author: int) -> QuerySet[Decision]:
    picked = active_decisions(project).filter(stated=True, shared=True)
    return picked.filter(segment=segment, language=language, author=author)


def _require_change(access: Access, decision: Decision) -> None:
    if not decision.stated:
        raise InputError("This was read from a confirmed text. Change that text to change it.")
    if not can_change(access, decision):
        raise PermissionDenied("Only its author, a reviewer or a manager can change a decision.")


def _current(access: Access, decision: Decision) -> Decision:
    ledger.lock(access.project)
    if current := active_decisions(access.project).filter(pk=decision.pk).first():
        return current
    raise InputError("This decision has already been undone or replaced.")


def _made_with(decision: Decision) -> list[Decision]:
    """Returns all that the same pick settled, as `tu` settles both address and number."""
    if decision.picked_from is None or decision.segment is None:
        return [decision]
    same_pick = {"language": decision.language, "picked_from": decision.picked_from}
    return list(decision.segment.decisions.filter(withdrawn_at=None, **same_pick))


def _take_back_pick(target: Target, decision: Decision, user: User) -> None:
    """Restores the text from before the pick, unless someone has worked on it since."""
    if decision.picked_from is None or target.state != State.EDITED:
        return
    revisions = target.revisions.exclude(cause=Cause.SET_ASIDE)
    picked = revisions.filter(version=decision.picked_from + 1, cause=Cause.PICKED)
    before = revisions.filter(version__lte=decision.picked_from).first()
    if before and picked.filter(text=target.text).exists():
        target.reading = None
        state = State.DRAFT if before.state in UNTOUCHED else State.EDITED
        save_target(target, before.text, state, Cause.RESTORED, user)
        inference.texts_changed(decision.project, [target])
