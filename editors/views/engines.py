"""The installation's outside engines. Only an admin comes here."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from editors.forms.engines import EngineForm
from editors.http import Request
from engine.errors import InputError
from translation.engines.registry import KINDS
from translation.language_names import find_language
from translation.models.engine import OutsideEngine
from translation.permissions import require_admin
from translation.services.drafts import engines


def index(request: Request) -> HttpResponse:
    require_admin(request.user)
    installed = OutsideEngine.objects.prefetch_related("uses__project")
    rows = [(engine, KINDS[engine.kind]) for engine in installed]
    return render(request, "engines/index.html", {"engines": rows, "kinds": KINDS.values()})


@sensitive_post_parameters()
def add(request: Request, kind: str) -> HttpResponse:
    require_admin(request.user)
    if kind not in KINDS:
        raise Http404
    return _set_up(request, OutsideEngine(kind=kind, name=KINDS[kind].__name__))


@sensitive_post_parameters()
def change(request: Request, pk: int) -> HttpResponse:
    return _set_up(request, _find(request, pk))


@require_POST
def delete(request: Request, pk: int) -> HttpResponse:
    engine = _find(request, pk)
    engines.delete_engine(engine)
    messages.success(request, f"{engine} was removed.")
    return redirect("engines")


def _find(request: Request, pk: int) -> OutsideEngine:
    require_admin(request.user)
    return get_object_or_404(OutsideEngine, pk=pk)


def _set_up(request: Request, engine: OutsideEngine) -> HttpResponse:
    form = EngineForm(request, engine)
    if "test" in request.POST:
        return render(request, "engines/_trial.html", _trial(engine, form))
    if form.is_valid():
        with form.reporting_errors():
            engines.save_engine(engine, form.cleaned_data["name"], form.settings())
            advice = "" if engine.uses.exists() else " Now switch it on in a project."
            messages.success(request, f"{engine} was saved.{advice}")
            return redirect("engines")
    context = {"engine": engine, "kind": KINDS[engine.kind], "form": form}
    return render(request, "engines/form.html", context)


def _trial(engine: OutsideEngine, form: EngineForm) -> dict[str, str]:
    if not form.is_valid():
        return {"error": " ".join(f"{f.label}: {error}" for f in form for error in f.errors)}
    given = form.cleaned_data
    try:
        source, target = find_language(given["trial_source"]), find_language(given["trial_target"])
        if not any(map(str.isalpha, given["trial_text"])):
            raise InputError("Give a sentence to translate.")
        text = engines.try_engine(engine, form.settings(), source, target, given["trial_text"])
    except InputError as error:
        return {"error": str(error)}
    return {"translation": text, "language": target}
