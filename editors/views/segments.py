"""What the workbench does with the open segment."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from editors.forms import editing as forms
from editors.forms.editing import read_json
from editors.http import Request
from editors.rows import Level, render_rows
from engine.errors import InputError
from engine.selection.draft import Alternative
from translation import permissions
from translation.models import Target
from translation.permissions import Access
from translation.services.files import former_targets, segmentation
from translation.services.resources import termbase
from translation.services.revising import (
    checking,
    editing,
    review,
    rewording,
    steering,
    term_proposals,
)
from translation.services.revising.text_rules import clean_text, require_unarchived
from translation.services.system.consent import ConsentNeeded
from translation.services.targets import Effort

# A target is answered with its row.
Action = Callable[[Request, Access, Target], dict[str, Any] | Target]


def action(act: Action) -> Callable[..., HttpResponse]:
    """A member's request about one target, answered in JSON."""

    @wraps(act)
    def view(request: Request, pk: int) -> HttpResponse:
        access, target = permissions.target_access(request.user, pk)

        def row(shown: Target) -> dict[str, Any]:
            return {"row": render_rows([shown], access.project, Level.of(request))[0]}

        try:
            answer = act(request, access, target)
            return JsonResponse(row(answer) if isinstance(answer, Target) else answer)
        except editing.SavedMeanwhile as conflict:
            return JsonResponse({"error": str(conflict)} | row(conflict.target), status=409)
        except ConsentNeeded as needed:
            return JsonResponse({"error": str(needed), "needs_consent": True}, status=422)
        except InputError as error:
            return JsonResponse({"error": str(error)}, status=422)

    return require_POST(view)


def revisor_action(act: Action) -> Callable[..., HttpResponse]:
    @wraps(act)
    def checked(request: Request, access: Access, target: Target) -> dict[str, Any] | Target:
        access.require_revise(target.language)
        require_unarchived(target.document)
        return act(request, access, target)

    return action(checked)


@require_POST
def save(request: Request, pk: int) -> HttpResponse:
    """Text for a segment that a new version of the document has removed is still kept."""
    try:
        return _save(request, pk)
    except Http404:
        try:
            text = read_json(request, forms.TextForm)["text"]
        except InputError:
            raise Http404 from None
        if not former_targets.keep_late_edit(request.user, pk, text):
            raise
    message = "This segment has left the document. Your text is kept on its Versions page."
    return JsonResponse({"error": message}, status=410)


@revisor_action
def _save(request: Request, access: Access, target: Target) -> Target:
    sent = read_json(request, forms.SaveForm)
    if sent["approve"]:
        access.require_review(target.language)
    level = Level.of(request)
    start = ("", "") if level.hides(target) else None
    saved = editing.save_text(
        target,
        request.user,
        sent["text"],
        sent["version"],
        confirm=sent["confirm"],
        approve=sent["approve"],
        effort=_effort(sent),
        start=(clean_text(target, sent["match"]), "memory") if sent["match"] else start,
        unanswered=sent["unanswered"],
        is_restored=sent["restored"],
    )
    is_emptied = level < Level.DRAFTS and not saved.text.strip()
    return editing.return_to_draft(saved) if is_emptied else saved


@revisor_action
def pick(request: Request, access: Access, target: Target) -> Target:
    sent = read_json(request, forms.ChoiceForm)
    span = (sent["start"], sent["end"])
    if sent["origin"]:
        taken = Alternative(*span, sent["option"], (sent["origin"],))
        return rewording.take_alternative(target, request.user, sent["text"], taken, _effort(sent))
    return editing.pick(target, request.user, sent["text"], span, sent["option"], _effort(sent))


@revisor_action
def restore(request: Request, access: Access, target: Target) -> Target:
    sent = read_json(request, forms.RestoreForm)
    revision = target.revisions.filter(pk=sent["number"]).first()
    if revision is None:
        raise InputError("This segment has no such revision.")
    return editing.restore(target, request.user, revision, sent["version"])


@revisor_action
def set_aside(request: Request, access: Access, target: Target) -> dict[str, Any]:
    editing.set_aside(target, request.user, read_json(request, forms.TextForm)["text"])
    return {}


@revisor_action
def dismiss(request: Request, access: Access, target: Target) -> Target:
    """Without the key of a warning, brings the dismissed ones back."""
    key = read_json(request, forms.TextForm)["text"]
    return checking.dismiss(target, key) if key else checking.recall_dismissed(target)


@revisor_action
def take_back(request: Request, access: Access, target: Target) -> Target:
    return steering.set_refusal(target, refuses=True)


@revisor_action
def follow_again(request: Request, access: Access, target: Target) -> Target:
    return steering.set_refusal(target, refuses=False)


@action
def send_back(request: Request, access: Access, target: Target) -> Target:
    access.require_review(target.language)
    require_unarchived(target.document)
    sent = read_json(request, forms.SendBackForm)
    return review.send_back(target, request.user, sent["text"], sent["version"])


@revisor_action
def add_term(request: Request, access: Access, target: Target) -> dict[str, Any]:
    sent = read_json(request, forms.TermForm)
    termbase.add_term(
        access.project,
        sent["source"],
        target.language,
        sent["target"],
        sent["definition"],
        sent["status"],
    )
    return {}


@revisor_action
def keep_term(request: Request, access: Access, target: Target) -> dict[str, Any]:
    key = read_json(request, forms.TextForm)["text"]
    proposal = term_proposals.proposal_in(access.project, target, key)
    term_proposals.keep(access.project, proposal)
    return {"message": f"“{proposal.correction.source}” is in the termbase."}


@revisor_action
def decline_term(request: Request, access: Access, target: Target) -> dict[str, Any]:
    key = read_json(request, forms.TextForm)["text"]
    term_proposals.close(term_proposals.proposal_in(access.project, target, key))
    return {}


@revisor_action
def split(request: Request, access: Access, target: Target) -> dict[str, Any]:
    sent = read_json(request, forms.SplitForm)
    segmentation.split(
        target.segment, sent["number"], request.user, target.language, sent["agreed_to"]
    )
    return {}


@revisor_action
def merge(request: Request, access: Access, target: Target) -> dict[str, Any]:
    agreed_to = read_json(request, forms.ConsentForm)["agreed_to"]
    segmentation.merge_with_next(target.segment, request.user, target.language, agreed_to)
    return {}


def _effort(sent: dict[str, Any]) -> Effort:
    return Effort(seconds=sent["seconds"] or 0, typed=sent["typed"] or 0)
