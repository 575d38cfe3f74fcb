"""What makes a project's drafts: switching engines on, ordering them, and their record."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from editors.http import Request, back, errors_as_messages
from editors.views import neural
from editors.views.encoder import card_context
from engine import origins
from engine.grammar.loading import has_builtin
from translation import permissions
from translation.engines.registry import KINDS
from translation.language_names import language_list
from translation.models import ModelVersion, Project
from translation.models.engine import EngineUse, OutsideEngine
from translation.models.grammar import StoredGrammar
from translation.services.drafts import candidates, engine_backlog, engines


@dataclass
class Proposers:
    """Those of one language. Each origin has its name, and the percentage kept of so many words."""

    language: str
    model: ModelVersion | None
    grammar: StoredGrammar | None
    has_builtin: bool
    origins: list[tuple[str, int, int]]


def admin_access(request: Request, pk: int) -> permissions.Access:
    access = permissions.project_access(request.user, pk)
    permissions.require_admin(request.user)
    return access


def page(request: Request, pk: int) -> HttpResponse:
    access = admin_access(request, pk)
    project = access.project
    used = [(use.engine, use) for use in project.engine_uses.select_related("engine")]
    unused = [(engine, None) for engine in OutsideEngine.objects.exclude(uses__project=project)]
    context = {
        "access": access,
        "project": project,
        "languages": [_proposers(project, language) for language in project.target_languages],
        "engines": [(engine, KINDS[engine.kind], use) for engine, use in (*used, *unused)],
        "neural_rows": (rows := neural.language_rows(project)),
        "encoder": card_context(),
        "is_installing": any(row.use and row.use.is_installing for row in rows),
        "grammars": project.grammars.exclude(text="").defer("text", "curve"),
    }
    return render(request, "drafting/page.html", context)


def notices(request: Request, pk: int) -> HttpResponse:
    return render(request, "drafting/_poll.html", {"access": admin_access(request, pk)})


@require_POST
def switch_engine(request: Request, pk: int, engine: int) -> HttpResponse:
    project = admin_access(request, pk).project
    found = get_object_or_404(OutsideEngine, pk=engine)
    ticked = [] if "off" in request.POST else request.POST.getlist("language")
    wanted = [language for language in project.target_languages if language in ticked]
    with errors_as_messages(request):
        if lacking := engines.unsupported(project, found, wanted):
            messages.warning(request, f"{found} does not translate into {language_list(lacking)}.")
        chosen = [language for language in wanted if language not in lacking]
        engines.switch_engine(project, found, chosen)
        state = f"on for {language_list(chosen)}" if chosen else "off"
        messages.success(request, f"{found} is switched {state}. Untouched drafts follow.")
    return redirect("drafting", pk)


@require_POST
def move_up(request: Request, pk: int, engine: int) -> HttpResponse:
    engines.move_up(_use(admin_access(request, pk), engine))
    return redirect("drafting", pk)


@require_POST
def renew(request: Request, pk: int, engine: int) -> HttpResponse:
    engine_backlog.renew(_use(admin_access(request, pk), engine))
    return redirect("drafting", pk)


@require_POST
def retry(request: Request, pk: int, engine: int) -> HttpResponse:
    """Open to those who wait for the drafts: it sends nothing that was not going to be sent."""
    access = permissions.project_access(request.user, pk)
    access.require_translate()
    engine_backlog.retry(_use(access, engine))
    return back(request, access.project)


def _use(access: permissions.Access, engine: int) -> EngineUse:
    return get_object_or_404(access.project.engine_uses, engine=engine)


def _proposers(project: Project, language: str) -> Proposers:
    uses, tallies = engine_backlog.uses_in(project, language), candidates.tallies(project, language)
    trusts = candidates.trust_in(project, language, uses)
    shown = {use.engine.name for use in uses} | tallies.keys()
    shown |= trusts.keys() & {origins.NEURAL}
    counts = ((name, *tallies.get(name, (0, 0))) for name in trusts if name in shown)
    return Proposers(
        language,
        project.models_by_language.get(language),
        project.grammars.filter(language=language, is_on=True).first(),
        has_builtin(project.source_language, language),
        [
            (name, round(100 * kept / max(words, 1)), words)
            for name, kept, words in sorted(counts, key=lambda each: -trusts[each[0]])
        ],
    )
