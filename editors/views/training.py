"""The Training page: corpora, and starting and watching a run."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors import uploading
from editors.forms.training import PolicyForm, RecipeForm
from editors.forms.uploads import CorpusForm
from editors.http import Request, errors_as_messages, report_deletion
from editors.views.model_versions import running, tuned_models
from translation import permissions
from translation.models import Corpus, Job, JobKind, Project
from translation.services.learning import comparison, corpora, retraining, training, tunable
from translation.services.learning.training_data import (
    MOST_MINUTES,
    Recipe,
    Work,
    corpora_of,
    memory_name,
    units_in,
    work_of,
)
from translation.services.resources.memory import memories_of
from translation.services.resources.neural import neural_uses
from translation.services.system import jobs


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
        "chosen": chosen,
        # Unbound, since what is posted to this page is a corpus.
        "recipe": RecipeForm(
            HttpRequest(), initial=asdict(chosen) | {"minutes": f"{chosen.minutes:g}"}
        ),
        "policy": PolicyForm(HttpRequest(), project),
        "approvals": project.retrain_after and retraining.approvals_since(project, last),
        "corpora": corpora_of(project).select_related("project"),
        "memories": list(_memories(project)),
        "confirmed": work_of(project).count(),
        "approved": work_of(project, Work.APPROVED).count(),
        "models": [(each, verdicts.get(each.pk), tuned_models(project, each)) for each in models],
        "stock": _languages_by((str(u), u.language) for u in neural_uses(project) if u.model),
        "tuning": _fine_tuning(project),
        **running(project),
    }
    return render(request, "training/page.html", context)


def progress(request: Request, pk: int) -> HttpResponse:
    context = running(permissions.trained_project(request.user, pk).project)
    if context["job"] is None:
        return HttpResponseClientRefresh()
    return render(request, "training/_progress.html", context)


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    project, form = permissions.trained_project(request.user, pk).project, RecipeForm(request)
    if form.is_valid():
        with errors_as_messages(request):
            training.start_training(project, form.recipe())
    elif "minutes" in form.errors:
        messages.error(request, f"Fine-tuning takes a number of minutes, 0 to {MOST_MINUTES:,}.")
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
def delete_corpus(request: Request, pk: int, corpus: int) -> HttpResponse:
    found = permissions.trained_project(request.user, pk).find(Corpus, corpus)
    report_deletion(request, found.name, corpora.delete_corpus(found, request.user))
    return redirect("training", pk)


def _fine_tuning(project: Project) -> dict[str, Any]:
    bases = tunable.bases(project)
    models = _languages_by((str(each.model), each.language) for each in bases if each.model)
    return {
        "models": models,
        "obstacles": _languages_by((b.obstacle, b.language) for b in bases if b.obstacle),
        "missing": tunable.missing_pytorch(),
        "unattached": tunable.without_unattached(project, Recipe()) if models else None,
    }


def _languages_by(labelled: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for label, language in labelled:
        found.setdefault(label, []).append(language)
    return found


def _memories(project: Project) -> Iterator[dict[str, Any]]:
    for memory in memories_of(project):
        counts = dict(units_in(memory, project).values_list("language").annotate(Count("pk")))
        if counts:
            name, pairs = memory_name(memory, project), sum(counts.values())
            languages = [code for code in project.target_languages if code in counts]
            yield {"pk": memory.pk, "name": name, "languages": languages, "pairs": pairs}
