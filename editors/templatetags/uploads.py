"""`{% pending_uploads access "memory" %}`: files being read, questions on them, and reports."""

from mimetypes import guess_type
from pathlib import PurePosixPath
from typing import Any

from django import template

from editors.forms.uploads import AnswerForm
from editors.uploading import NOTICES_SHOWN
from translation.formats.documents.registry import FORMATS
from translation.formats.tables import TABLE_SUFFIXES
from translation.models import Document
from translation.models.upload import Upload, UploadKind
from translation.permissions import Access

register = template.Library()


@register.inclusion_tag("uploads/_list.html")
def pending_uploads(access: Access, kind: str, document: Document | None = None) -> dict[str, Any]:
    uploads = access.project.uploads.filter(kind=kind).select_related("job")
    if document:
        uploads = uploads.filter(arguments__document=document.pk)
    if not access.can_manage:
        uploads = uploads.filter(user=access.user)
    # Many that are merely being read, or merely done, make one notice.
    busy = [upload for upload in uploads if upload.is_busy]
    done = [upload for upload in uploads if upload.result and not upload.warnings]
    folded = {
        name: own for name, own in (("busy", busy), ("done", done)) if len(own) > NOTICES_SHOWN
    }
    apart = [upload for upload in uploads if all(upload not in own for own in folded.values())]
    return folded | {
        "uploads": [(upload, _answer_form(upload)) for upload in apart],
        "dismissible": sum(not (upload.is_busy or upload.asks) for upload in uploads),
        "access": access,
        "kind": kind,
    }


def _answer_form(upload: Upload) -> AnswerForm | None:
    """None where no encoding, delimiter, sheet or column could help."""
    for name, _ in upload.files:
        suffix, kind = PurePosixPath(name).suffix.lower(), guess_type(name)[0] or "text"
        is_text = kind.startswith("text") or kind.endswith(("xml", "json", "subrip", "zip"))
        is_known = upload.kind not in (UploadKind.DOCUMENT, UploadKind.VERSION) or any(
            suffix in each.suffixes for each in FORMATS
        )
        if upload.asks or suffix in TABLE_SUFFIXES or (is_text and is_known):
            return AnswerForm(upload)
    return None
