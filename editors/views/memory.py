"""Searching, importing, exporting and correcting the memory."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.memory import UnitForm
from editors.forms.uploads import MemoryForm
from editors.highlights import marked
from editors.http import Request, number, report_deletion
from translation import permissions
from translation.downloads import attachment
from translation.models.memory import Memory, MemoryFile, MemoryUnit
from translation.models.upload import UploadKind
from translation.permissions import Access
from translation.services.resources import memory, memory_upkeep
from translation.services.resources.memory_sources import MemorySources

UNITS_A_PAGE = 50


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, form = access.project, MemoryForm(request, access.project)
    if not request.user.is_admin:
        del form.fields["shared"]
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        uploading.submit(
            *(request, project, UploadKind.MEMORY, form.cleaned_data["uploads"]),
            form.read_options(),
            language=form.cleaned_data["language"],
            shared=form.cleaned_data.get("shared", False),
        )
        return redirect("memory", pk)
    context = {"access": access, "project": project, "form": form, **_found(request, access)}
    if access.can_manage:
        imports = memory_upkeep.imports_into(_changeable(access))
        context |= {"own": memory.own_memory(project), "imports": imports}
    return render(request, "memory/page.html", context)


def edit(request: Request, pk: int, unit: int) -> HttpResponse:
    access, found = _find(request, pk, unit)
    form = UnitForm(request, found)
    if form.is_valid():
        with form.reporting_errors():
            memory_upkeep.correct_unit(found, user=request.user, **form.cleaned_data)
            messages.success(request, "The entry was corrected.")
            return _back(pk, found)
    context = {"access": access, "project": access.project, "form": form, "unit": found}
    return render(request, "memory/unit.html", context)


@require_POST
def delete(request: Request, pk: int, unit: int) -> HttpResponse:
    access, found = _find(request, pk, unit)
    report_deletion(
        request, "The entry", memory_upkeep.delete_unit(found, access.user, access.project)
    )
    return _back(pk, found)


@require_POST
def delete_import(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    wanted = number(request.POST.get("file"))
    if file := MemoryFile.objects.filter(pk=wanted, memory__in=_changeable(access)).first():
        deletion = memory_upkeep.delete_import(file, access.user, access.project)
        report_deletion(request, file.name, deletion)
    return redirect("memory", pk)


@require_POST
def share(request: Request, pk: int) -> HttpResponse:
    """What others read is an admin's affair; what this project reads is its manager's."""
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    is_shared = memory.own_memory(access.project).is_shared
    memory_upkeep.set_sharing(
        access.project,
        is_shared="is_shared" in request.POST if request.user.is_admin else is_shared,
        reads_shared="reads_shared" in request.POST,
    )
    messages.success(request, "The sharing was saved.")
    return redirect("memory", pk)


def download(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    project, name = access.project, access.project.name
    chosen = memory.own_memory(project)
    if "shared" in request.GET:
        permissions.require_admin(request.user)
        chosen, name = memory_upkeep.shared_memory(project.source_language), "Shared memory"
    return attachment(f"{name}.tmx", memory_upkeep.export_units(chosen))


def _found(request: Request, access: Access) -> dict[str, object]:
    project, query, side = access.project, request.GET.get("q", ""), request.GET.get("side", "")
    language = access.find_language(request.GET.get("language") or access.first_language)
    units = memory.units_of(project, language).select_related("memory").order_by("-pk")
    if query.strip():
        units = memory.containing(units, query, side)
    shown = Paginator(units, UNITS_A_PAGE).get_page(request.GET.get("page"))
    changeable, rows = _changeable(access) if access.can_review(language) else [], []
    sources = MemorySources(project)
    for unit in shown:
        hit = memory.as_hit(unit, sources, query, side)
        rows.append(
            {
                "unit": unit,
                "source": marked(hit.source, hit.source_spans, hit.codes),
                "target": marked(hit.target, hit.target_spans, hit.codes),
                "origin": hit.origin,
                "can_change": unit.memory in changeable,
            }
        )
    return {"language": language, "query": query, "side": side, "page": shown, "rows": rows}


def _changeable(access: Access) -> list[Memory]:
    """Another project's memory is changed only there, and the shared one only by an admin."""
    owners = (access.project.pk, None) if access.user.is_admin else (access.project.pk,)
    memories = memory.memories_of(access.project)
    return [each for each in memories if each.project_id in owners and not each.reverses_id]


def _find(request: Request, pk: int, unit: int) -> tuple[Access, MemoryUnit]:
    access = permissions.project_access(request.user, pk)
    found = get_object_or_404(MemoryUnit, pk=unit, memory__in=_changeable(access))
    if not access.can_manage:
        access.require_review(found.language)
    return access, found


def _back(pk: int, unit: MemoryUnit) -> HttpResponse:
    return redirect(reverse("memory", args=[pk], query={"language": unit.language}))
