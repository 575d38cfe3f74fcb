"""Adding, exporting, handing off and deleting documents."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.uploads import DocumentForm, HandoffForm, TranslationsForm
from editors.http import Request, errors_as_messages, report_deletion
from translation import permissions
from translation.downloads import attachment
from translation.models import DONE
from translation.models.upload import UploadKind
from translation.services.files import documents, export, handoff, trees
from translation.services.managing import operations
from translation.services.managing.progress import progress_by

WARNINGS_SHOWN = 50


def add(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    project, form = access.project, DocumentForm(request, access.project)
    if form.is_valid():
        with form.reporting_errors():
            files, paths = form.documents(), form.cleaned_data["paths"]
            is_tree = paths or trees.belong_together(project, [str(file.name) for file in files])
            kind = UploadKind.FILES if is_tree else UploadKind.DOCUMENT
            uploading.submit(
                *(request, project, kind, files, form.read_options()),
                language=form.cleaned_data["language"],
                paths=paths,
            )
            return redirect(project)
    context = {"access": access, "project": project, "form": form}
    return render(request, "documents/add.html", context)


def overview(request: Request, pk: int) -> HttpResponse:
    """Says what is unfinished, offers the exports, and takes a hand-off back."""
    access, document = permissions.document_access(request.user, pk)
    project, form = access.project, HandoffForm(request)
    if form.is_bound:
        access.require_translate()
    if form.is_valid():
        files = [form.cleaned_data["file"]]
        uploading.submit(request, project, UploadKind.HANDOFF, files, document=pk)
        return redirect(document)
    progress = progress_by(document.targets.all(), "language")
    languages, has_keys = project.target_languages, document.segments.filter(paragraph="").exists()
    context = {
        "access": access,
        "project": project,
        "document": document,
        "form": form,
        "translations_form": TranslationsForm(project) if has_keys else None,
        "rows": [(language, progress[language]) for language in languages],
        "unfinished": [code for code in languages if progress[code].done < progress[code].total],
    }
    return render(request, "documents/overview.html", context)


@require_POST
def add_translations(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    form = TranslationsForm(access.project, request.POST, request.FILES)
    if form.is_valid():
        uploading.submit(
            *(request, access.project, UploadKind.TRANSLATIONS, [form.cleaned_data["file"]]),
            document=pk,
            language=form.cleaned_data["language"],
        )
    else:
        messages.error(request, "Choose a language and a file.")
    return redirect(document)


def download(request: Request, pk: int, language: str | None = None) -> HttpResponseBase:
    """Unfinished work needs `?unfinished`. Warnings are shown first, unless it is `?anyway`."""
    access, document = permissions.document_access(request.user, pk)
    languages = [access.find_language(language)] if language else access.project.target_languages
    unfinished = document.targets.filter(language__in=languages).exclude(state__in=DONE)
    if not {"anyway", "unfinished"} & request.GET.keys() and unfinished.exists():
        messages.warning(request, "Not every segment is confirmed, so nothing was downloaded yet.")
        return redirect(document)
    if operations.is_long([document], len(languages)):
        operations.start_export(request.user, document, languages[0] if language else "")
        return redirect(document)
    warnings: list[str] = []
    with errors_as_messages(request):
        if language is None:
            name, data = export.export_all_languages(document, warnings.append)
        else:
            name, data = export.export_document(document, language, warnings.append)
        if warnings and "anyway" not in request.GET:
            context = {"access": access, "project": access.project, "document": document}
            shown = {"warnings": warnings[:WARNINGS_SHOWN], "more": warnings[WARNINGS_SHOWN:]}
            return render(request, "documents/warnings.html", context | shown | {"name": name})
        return attachment(name, [data])
    return redirect(document)


def hand_off(request: Request, pk: int, language: str) -> HttpResponseBase:
    access, document = permissions.document_access(request.user, pk)
    language = access.find_language(language)
    if operations.is_long([document], 1):
        operations.start_hand_off(request.user, document, language)
        return redirect(document)
    name, data = handoff.hand_off(document, language)
    return attachment(name, [data])


@require_POST
def delete(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    if operations.is_long([document], len(access.project.target_languages)):
        operations.start_deleting_document(request.user, document)
        return redirect(access.project)
    with errors_as_messages(request):
        report_deletion(request, document.name, documents.delete_document(document, request.user))
    return redirect(access.project)
