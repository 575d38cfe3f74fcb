"""Sections about engines and grammars, for the pages of other areas."""

from typing import Any

from django import template

from editors.error_curve import plot
from editors.views import induction as learning
from editors.views import starter_data as fetching
from translation.models import Project, Target
from translation.models.neural import NeuralUse
from translation.permissions import Access
from translation.services.drafts import engine_backlog
from translation.services.managing.readiness import lack_in
from translation.services.resources.neural import neural_name, neural_uses

register = template.Library()


@register.inclusion_tag("drafting/_notices.html")
def drafting_notices(access: Access, language: str = "") -> dict[str, Any]:
    """Why drafts are missing or late, in one language or in all."""
    project = access.project
    uses = [use for use in neural_uses(project) if language in ("", use.language)]
    waiting, failures, delays = engine_backlog.outstanding(project, language)
    return {
        "access": access,
        "project": project,
        "installing": {use.job for use in uses if use.is_installing},
        "lack": lack_in(project, language),
        "resting": [
            (use, neural_name(project, use))
            for use in uses
            if use.run_error and not use.is_installing
        ],
        "waiting": waiting,
        "failures": failures,
        "delays": delays,
    }


@register.inclusion_tag("neural/_in_use.html")
def neural_models_in_use(project: Project) -> dict[str, Any]:
    """Each model with its languages, and the reasons why they have no better one."""
    by_route: dict[str, list[NeuralUse]] = {}
    for use in neural_uses(project):
        if use.model:
            by_route.setdefault(neural_name(project, use), []).append(use)
    groups = [
        (
            route,
            [use.language for use in uses],
            dict.fromkeys(u.passed_over for u in uses if u.passed_over),
        )
        for route, uses in by_route.items()
    ]
    return {"groups": groups}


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
