"""Adding, exporting and deleting documents."""

import io

from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.uploads import DocumentForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.formats.documents import SUFFIXES
from translation.services import documents, export
from translation.services.progress import progress_by

WARNINGS_SHOWN = 5


def add(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    form = DocumentForm(request)
    form.fields["file"].help_text = " ".join(sorted(SUFFIXES))
    if form.is_valid():
        with form.reporting_errors():
            name, data = form.content()
            warnings: list[str] = []
            documents.add_document(
                access.project, name, data, request.user, form.read_options(), warn=warnings.append
            )
            messages.success(request, f"{name} was added.")
            for warning in list(dict.fromkeys(warnings))[:WARNINGS_SHOWN]:
                messages.warning(request, warning)
            return redirect(access.project)
    context = {"access": access, "project": access.project, "form": form}
    return render(request, "documents/add.html", context)


def overview(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    progress = progress_by(document.targets.all(), "language")
    context = {
        "access": access,
        "project": access.project,
        "document": document,
        "rows": [(language, progress[language]) for language in access.project.target_languages],
    }
    return render(request, "documents/overview.html", context)


def download(request: Request, pk: int, language: str | None = None) -> HttpResponseBase:
    access, document = permissions.document_access(request.user, pk)
    with errors_as_messages(request):
        if language is None:
            name, data = export.export_all_languages(document)
        else:
            name, data = export.export_document(document, access.find_language(language))
        return FileResponse(
            io.BytesIO(data),
            as_attachment=True,
            filename=name,
            content_type="application/octet-stream",
        )
    return redirect(document)


@require_POST
def delete(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    documents.delete_document(document)
    messages.success(request, f"{document.name} was deleted.")
    return redirect(access.project)
