"""`{% pending_uploads access "memory" %}`: files being read, questions on them, and reports."""

from typing import Any

from django import template

from editors.forms.uploads import AnswerForm
from translation.models import Document
from translation.permissions import Access

register = template.Library()


@register.inclusion_tag("uploads/_list.html")
def pending_uploads(access: Access, kind: str, document: Document | None = None) -> dict[str, Any]:
    uploads = access.project.uploads.filter(kind=kind).select_related("job")
    if document:
        uploads = uploads.filter(arguments__document=document.pk)
    if not access.can_manage:
        uploads = uploads.filter(user=access.user)
    return {"uploads": [(upload, AnswerForm(upload)) for upload in uploads]}
