"""A project's model versions: what each learnt, how it scores, and putting one into use."""

from collections import defaultdict
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from editors.http import Request, ask_consent
from editors.line_plots import Lines, edits_over_time, tuning_curve
from engine.neural.tuning.task import Point
from translation import permissions
from translation.language_names import language_name
from translation.models import Job, JobKind, ModelVersion, Project
from translation.services.learning import comparison, training
from translation.services.managing.model_effort import effort_by_model
from translation.services.resources.neural import is_tuned_from, neural_uses
from translation.services.system.consent import ConsentNeeded


class TunedModel(NamedTuple):
    name: str  # of its base
    applies: bool  # the project drafts with that base


def page(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    context = {
        "access": access,
        "project": access.project,
        "model": version,
        "metrics": comparison.METRICS.values(),
        "verdict": comparison.verdicts(access.project, [version]).get(version.pk),
        "tuned": tuned_models(access.project, version),
        "tunings": [
            _curve(language, tuning["curve"])
            for language, report in version.reports.items()
            if (tuning := report.get("fine_tuning")) and tuning["curve"]
        ],
        **running(access.project),
    }
    return render(request, "training/model.html", context)


def effort(request: Request, pk: int) -> HttpResponse:
    """Loaded after its page, since it reads all the project's revisions."""
    project = permissions.trained_project(request.user, pk).project
    wanted = request.GET.get("language", "")
    language = wanted if wanted in project.target_languages else ""
    models = effort_by_model(project, language)
    context = {"project": project, "language": language, "models": models}
    plot = edits_over_time(models) if models else None
    return render(request, "training/_effort.html", context | {"plot": plot})


@require_POST
def activate(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    try:
        training.activate(access.project, version, request.POST.get("agreed_to", ""))
    except ConsentNeeded as needed:
        back = reverse("training", args=[pk])
        return ask_consent(request, access, needed, f"Use “{version}”?", "Use this model", back)
    messages.success(request, "The model is in use. Untouched drafts are being made again.")
    return redirect("training", pk)


@require_POST
def use_stock(request: Request, pk: int) -> HttpResponse:
    access = permissions.trained_project(request.user, pk)
    try:
        training.roll_back_to_stock(access.project, request.POST.get("agreed_to", ""))
    except ConsentNeeded as needed:
        back = reverse("training", args=[pk])
        return ask_consent(request, access, needed, "Use no trained model?", "Roll back", back)
    messages.success(request, "The stock model is in use. Untouched drafts are being made again.")
    return redirect("training", pk)


@require_POST
def compare(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    comparison.request_comparison(access.project, version)
    return redirect("model", pk, model)


def running(project: Project) -> dict[str, Any]:
    """The training or scoring under way, if any, with the curves of its fine-tuning."""
    kinds = (JobKind.TRAIN, JobKind.COMPARE)
    job = project.jobs.filter(kind__in=kinds, state__in=Job.OPEN).first()
    curves = job.curves.exclude(points=[]) if job else ()
    return {"job": job, "curves": [_curve(each.language, each.points) for each in curves]}


def tuned_models(project: Project, version: ModelVersion) -> dict[TunedModel, list[str]]:
    """Each with the project's languages that it was tuned for."""
    applying = {use.language for use in neural_uses(project) if is_tuned_from(version, use)}
    found = defaultdict(list)
    for language in project.target_languages:
        if base := version.tuned_from.get(language):
            found[TunedModel(base["name"], language in applying)].append(language)
    return dict(found)


def _curve(language: str, points: list[list[float]]) -> Lines:
    title = f"Loss on held-out {language_name(language)}"
    return tuning_curve(title, [Point(*point) for point in points])
