"""Changes to many of the listed segments at once."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from editors.forms.editing import RangeForm, ReplaceForm, read_json
from editors.highlights import compared
from editors.http import Request
from editors.rows import Level
from editors.views.workbench import filtered
from engine.errors import InputError
from translation import permissions
from translation.models import State, Target
from translation.permissions import Access
from translation.services.revising import bulk, replacing
from translation.services.revising.text_rules import require_unarchived

Action = Callable[[Access, str, QuerySet[Target], dict[str, Any]], dict[str, Any]]


def _on_listed(form: type[RangeForm]) -> Callable[[Action], Callable[..., HttpResponse]]:
    """The address holds the list's filters, and the body a range of positions."""

    def decorate(act: Action) -> Callable[..., HttpResponse]:
        @wraps(act)
        def view(request: Request, pk: int, language: str) -> HttpResponse:
            access, document = permissions.document_access(request.user, pk)
            access.require_revise(access.find_language(language))
            try:
                require_unarchived(document)
                sent = read_json(request, form)
                span = (sent["first"] or 0, sent["last"] or document.segment_count)
                listed = filtered(request, document, language).filter(position__range=span)
                if Level.of(request) < Level.DRAFTS:  # nobody has read those
                    listed = listed.exclude(state=State.DRAFT)
                return JsonResponse(act(access, language, listed, sent))
            except InputError as error:
                return JsonResponse({"error": str(error)}, status=422)

        return require_POST(view)

    return decorate


@_on_listed(RangeForm)
def confirm(
    access: Access, language: str, listed: QuerySet[Target], sent: dict[str, Any]
) -> dict[str, Any]:
    if sent["approve"]:
        access.require_review(language)
        listed = listed.filter(state=State.CONFIRMED)
    return bulk.confirm_batch(access.project, listed, access.user, sent["approve"])._asdict()


@_on_listed(ReplaceForm)
def preview(
    access: Access, language: str, listed: QuerySet[Target], sent: dict[str, Any]
) -> dict[str, Any]:
    found = replacing.preview(listed, _replacement(sent))
    changes = [(t, compared(t.text, text, t.codes, t.codes)) for t, text in found]
    last = found[-1][0].position if len(found) == replacing.PREVIEWED else None
    context = {"changes": changes, "has_more": last}
    return {"preview": render_to_string("workbench/_preview.html", context), "last": last}


@_on_listed(ReplaceForm)
def replace(
    access: Access, language: str, listed: QuerySet[Target], sent: dict[str, Any]
) -> dict[str, Any]:
    change = _replacement(sent)
    return {
        "done": replacing.replace(access.project, listed, access.user, change, sent["previewed"])
    }


def _replacement(sent: dict[str, Any]) -> replacing.Replacement:
    return replacing.Replacement(
        sent["find"], sent["replacement"], sent["match_case"], sent["whole_words"]
    )
