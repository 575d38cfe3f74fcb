"""Corpora, training runs and model versions."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors import uploading
from editors.forms.training import PolicyForm, RecipeForm
from editors.forms.uploads import CorpusForm
from editors.http import Request, ask_consent, errors_as_messages, report_deletion
from translation import permissions
from translation.models import Corpus, Job, JobKind, Project
from translation.services.learning import comparison, corpora, retraining, training
from translation.services.learning.training_data import (
    Recipe,
    Work,
    corpora_of,
    memory_name,
    units_in,
    work_of,
)
from translation.services.resources.memory import memories_of
from translation.services.system import jobs
from translation.services.system.consent import ConsentNeeded


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.trained_project(request.user, pk)
    project, form = access.project, CorpusForm(request, access.project)
    if form.is_valid():
        options = {name: form.cleaned_data[name] for name in ("language", "for_tuning")}
        files = form.cleaned_data["uploads"]
        uploading.submit(request, project, "corpus", files, form.read_options(), **options)
        return redirect("training", pk)
    last = project.jobs.filter(kind=JobKind.TRAIN).last()
    chosen = Recipe.of(last) if last else Recipe()
    models = list(permissions.usable_models(access))
    verdicts = comparison.verdicts(project, models)
    context = {
        "access": access,
        "project": project,
        "form": form,
        "last": last,
        "job": _running(project),
        "chosen": chosen,
        # Unbound, since what is posted to this page is a corpus.
        "recipe": RecipeForm(HttpRequest(), initial=asdict(chosen)),
        "policy": PolicyForm(HttpRequest(), project),
        "approvals": project.retrain_after and retraining.approvals_since(project, last),
        "corpora": corpora_of(project).select_related("project"),
        "memories": list(_memories(project)),
        "confirmed": work_of(project).count(),
        "approved": work_of(project, Work.APPROVED).count(),
        "models": [(model, verdicts.get(model.pk)) for model in models],
    }
    return render(request, "training/page.html", context)


def model(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    context = {
        "access": access,
        "project": access.project,
        "model": version,
        "metrics": comparison.METRICS.values(),
        "job": _running(access.project),
        "verdict": comparison.verdicts(access.project, [version]).get(version.pk),
    }
    return render(request, "training/model.html", context)


def progress(request: Request, pk: int) -> HttpResponse:
    job = _running(permissions.trained_project(request.user, pk).project)
    if job is None:
        return HttpResponseClientRefresh()
    return render(request, "parts/job.html", {"job": job})


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    project, form = permissions.trained_project(request.user, pk).project, RecipeForm(request)
    if form.is_valid():
        with errors_as_messages(request):
            training.start_training(project, form.recipe())
    return redirect("training", pk)


@require_POST
def cancel(request: Request, pk: int, job: int) -> HttpResponse:
    with errors_as_messages(request):
        jobs.call_off(permissions.trained_project(request.user, pk).find(Job, job))
    return redirect("training", pk)


@require_POST
def set_policy(request: Request, pk: int) -> HttpResponse:
    project = permissions.trained_project(request.user, pk).project
    if (form := PolicyForm(request, project)).is_valid():
        retraining.set_policy(project, **form.cleaned_data)
        messages.success(request, "The rule for retraining was saved.")
    else:
        messages.error(request, "The number of approvals must be a whole number, 1 or more.")
    return redirect("training", pk)


@require_POST
def activate(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    try:
        training.activate(access.project, version, request.POST.get("agreed_to", ""))
    except ConsentNeeded as needed:
        page = reverse("training", args=[pk])
        return ask_consent(request, access, needed, f"Use “{version}”?", "Use this model", page)
    messages.success(request, "The model is in use. Untouched drafts are being made again.")
    return redirect("training", pk)


@require_POST
def compare(request: Request, pk: int, model: int) -> HttpResponse:
    access, version = permissions.model_access(request.user, pk, model)
    comparison.request_comparison(access.project, version)
    return redirect("model", pk, model)


@require_POST
def delete_corpus(request: Request, pk: int, corpus: int) -> HttpResponse:
    found = permissions.trained_project(request.user, pk).find(Corpus, corpus)
    report_deletion(request, found.name, corpora.delete_corpus(found, request.user))
    return redirect("training", pk)


def _running(project: Project) -> Job | None:
    kinds = (JobKind.TRAIN, JobKind.COMPARE)
    return project.jobs.filter(kind__in=kinds, state__in=Job.OPEN).first()


def _memories(project: Project) -> Iterator[dict[str, Any]]:
    for memory in memories_of(project):
        counts = dict(units_in(memory, project).values_list("language").annotate(Count("pk")))
        if counts:
            name, pairs = memory_name(memory, project), sum(counts.values())
            languages = [code for code in project.target_languages if code in counts]
            yield {"pk": memory.pk, "name": name, "languages": languages, "pairs": pairs}
