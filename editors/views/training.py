"""Corpora, training runs and model versions."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors.forms.uploads import CorpusForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.language_names import language_name
from translation.models import Corpus, Job
from translation.services import corpora, jobs, training
from translation.services.activity import activity_of


def page(request: Request, pk: int) -> HttpResponse:
    access = _access(request, pk)
    project, form = access.project, CorpusForm(request, access.project)
    if form.is_valid():
        with form.reporting_errors():
            _upload(request, access, form)
            return redirect("training", pk)
    context = {
        "access": access,
        "project": project,
        "form": form,
        "activity": activity_of(project),
        "corpora": training.corpora_of(project).select_related("project"),
        "confirmed": training.confirmed_targets(project).count(),
        "models": permissions.usable_models(access),
    }
    return render(request, "training/page.html", context)


def progress(request: Request, pk: int) -> HttpResponse:
    job = activity_of(_access(request, pk).project).training
    if job is None:
        return HttpResponseClientRefresh()
    return render(request, "parts/training.html", {"job": job})


@require_POST
def start(request: Request, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        training.start_training(_access(request, pk).project)
    return redirect("training", pk)


@require_POST
def cancel(request: Request, pk: int, job: int) -> HttpResponse:
    jobs.cancel(_access(request, pk).find(Job, job))
    return redirect("training", pk)


@require_POST
def activate(request: Request, pk: int, model: int) -> HttpResponse:
    access = _access(request, pk)
    version = get_object_or_404(permissions.usable_models(access), pk=model)
    training.activate(access.project, version)
    messages.success(request, "The model is in use. Untouched drafts are being made again.")
    return redirect("training", pk)


@require_POST
def delete_corpus(request: Request, pk: int, corpus: int) -> HttpResponse:
    corpora.delete_corpus(_access(request, pk).find(Corpus, corpus))
    return redirect("training", pk)


def _access(request: Request, pk: int) -> permissions.Access:
    access = permissions.project_access(request.user, pk)
    access.require_train()
    return access


def _upload(request: Request, access: permissions.Access, form: CorpusForm) -> None:
    language = form.cleaned_data["language"]
    added = corpora.upload_corpus(
        access.project,
        form.cleaned_data["uploads"],
        [language] if language else access.project.target_languages,
        form.read_options(),
        for_tuning=form.cleaned_data["for_tuning"],
    )
    counts = (f"{corpus.pairs:,} into {language_name(corpus.language)}" for corpus in added)
    messages.success(request, f"Pairs added: {', '.join(counts)}.")
