"""Pretrained neural models: the admin's page of them, and a project's choice among them."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.neural import InstallForm, typed_offers
from editors.http import Request, back, errors_as_messages, number
from editors.views.encoder import card_context
from translation import permissions
from translation.language_names import language_name
from translation.models import JobKind, Project
from translation.models.neural import NeuralUse, PretrainedModel
from translation.models.upload import UploadKind
from translation.services.managing.readiness import Offer, offers_for
from translation.services.resources import neural_setup, pretrained
from translation.services.resources.neural import neural_name, neural_uses
from translation.services.system import jobs


@dataclass
class LanguageRow:
    offer: Offer
    use: NeuralUse | None
    name: str  # of what drafts it
    others: list[PretrainedModel]  # installed, and able to translate it


def language_rows(project: Project) -> list[LanguageRow]:
    uses = {use.language: use for use in neural_uses(project)}
    installed, source = list(PretrainedModel.objects.all()), project.source_language
    rows = []
    for offer in offers_for(source, project.target_languages):
        use = uses.get(offer.language)
        others = (model for model in installed if not (use and use.route == [model]))
        able = [model for model in others if pretrained.translates(model, source, offer.language)]
        rows.append(LanguageRow(offer, use, neural_name(project, use) if use else "", able))
    return rows


def index(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = InstallForm(request, initial={"place": request.GET.get("for")})
    if form.is_valid():
        with form.reporting_errors():
            project, language = form.cleaned_data["place"]
            if archive := form.cleaned_data["archive"]:
                uploading.submit(request, project, UploadKind.MODEL, [archive], language=language)
            else:
                neural_setup.request_models(project, [language], form.cleaned_data["name"])
            return redirect("drafting", project.pk)
    models = [
        (model, pretrained.uses_of(model).select_related("project"), pretrained.is_whole(model))
        for model in PretrainedModel.objects.all()
    ]
    context = {"models": models, "form": form, "encoder": card_context()}
    return render(request, "neural/index.html", context)


def offers(request: Request) -> HttpResponse:
    """For the new-project form, while its languages are being typed."""
    permissions.require_admin(request.user)
    return render(request, "neural/_offers.html", {"offers": typed_offers(request.GET)})


@require_POST
def remove(request: Request, pretrained_model: int) -> HttpResponse:
    permissions.require_admin(request.user)
    model = get_object_or_404(PretrainedModel, pk=pretrained_model)
    pretrained.remove_model(model)
    messages.success(request, f"{model} was removed.")
    return redirect("neural-models")


@require_POST
def download(request: Request, pk: int) -> HttpResponse:
    project = permissions.trained_project(request.user, pk).project
    with errors_as_messages(request):
        neural_setup.request_models(project, request.POST.getlist("language"))
    return back(request, project)


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    project = permissions.trained_project(request.user, pk).project
    for job in project.jobs.filter(kind=JobKind.INSTALL, pk=number(request.POST.get("job"))):
        jobs.cancel(job)
    return back(request, project)


@require_POST
def choose(request: Request, pk: int, language: str) -> HttpResponse:
    """Uses an installed model for the language, or none."""
    access = permissions.trained_project(request.user, pk)
    project, name = access.project, language_name(access.find_language(language))
    with errors_as_messages(request):
        if chosen := number(request.POST.get("model")):
            model = get_object_or_404(PretrainedModel, pk=chosen)
            neural_setup.use_model(project, language, model)
            messages.success(request, f"{model} now drafts {name}. Untouched drafts follow.")
        else:
            neural_setup.switch_off(project, language)
            messages.success(request, f"No neural model drafts {name} now.")
    return redirect("drafting", pk)


@require_POST
def try_again(request: Request, pk: int, language: str) -> HttpResponse:
    project = permissions.trained_project(request.user, pk).project
    with errors_as_messages(request):
        for use in project.neural_uses.filter(language=language).exclude(run_error=""):
            neural_setup.try_again(use)
    return back(request, project)
