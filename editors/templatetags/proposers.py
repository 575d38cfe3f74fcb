"""Sections about engines and grammars, for the pages of other areas."""

from typing import Any

from django import template

from editors.error_curve import plot
from editors.views import induction as learning
from editors.views import starter_data as fetching
from translation.models import Project, Target
from translation.permissions import Access
from translation.services.drafts import engine_backlog
from translation.services.managing.readiness import languages_without_drafts

register = template.Library()


@register.inclusion_tag("drafting/_notices.html")
def drafting_notices(access: Access, language: str = "") -> dict[str, Any]:
    """Why drafts are missing or late, in one language or in all."""
    project = access.project
    lacking = [code for code in languages_without_drafts(project) if language in ("", code)]
    waiting, failures, delays = engine_backlog.outstanding(project, language)
    return {
        "access": access,
        "project": project,
        "lacking": lacking,
        "waiting": waiting,
        "failures": failures,
        "delays": delays,
    }


@register.inclusion_tag("drafting/_answers.html")
def engine_answers(target: Target) -> dict[str, Any]:
    uses = engine_backlog.uses_in(target.document.project, target.language)
    return {"target": target, "answers": engine_backlog.answers_to([target], uses)}


@register.inclusion_tag(fetching.TEMPLATE)
def starter_data(project: Project) -> dict[str, Any]:
    return fetching.section(project)


@register.inclusion_tag(learning.TEMPLATE)
def induction(project: Project) -> dict[str, Any]:
    return learning.section(project)


register.inclusion_tag("grammars/_curve.html", name="error_curve")(plot)
