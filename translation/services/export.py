"""Handing a document back in its own format."""

import io
import zipfile
from typing import NamedTuple

from django.db.models import Q

from engine.errors import InputError
from translation.formats import documents as formats
from translation.formats.options import ReadOptions
from translation.models import Document, State
from translation.services.documents import read_original, read_segments

STATES: dict[str, formats.State] = {
    State.DRAFT: formats.State.DRAFT,
    State.EDITED: formats.State.DRAFT,
    State.CONFIRMED: formats.State.TRANSLATED,
    State.APPROVED: formats.State.APPROVED,
}


class Export(NamedTuple):
    name: str
    data: bytes


def export_document(document: Document, language: str) -> Export:
    # What came with the file and was never worked on is left exactly as the file has it.
    ours = document.targets.filter(
        Q(state=State.DRAFT) | Q(author__isnull=False), language=language
    )
    targets = {
        key: formats.Target(text, STATES[state] if text else formats.State.NEW)
        for key, text, state in ours.values_list("segment__key", "text", "state")
    }
    original = read_original(document)
    _check_segments(document, original, language)
    data = formats.merge(
        original,
        document.name,
        targets,
        document.project.source_language,
        language,
        ReadOptions(**document.options),
        existing_language=document.existing_language,
    )
    return Export(formats.export_name(document.name, language), data)


def export_all_languages(document: Document) -> Export:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for language in document.project.target_languages:
            archive.writestr(*export_document(document, language))
    return Export(f"{document.name}.zip", buffer.getvalue())


def _check_segments(document: Document, original: bytes, language: str) -> None:
    """If an upgrade splits the file differently, translations must not land in the wrong place."""
    found = {segment.id: segment.source for segment in read_segments(document, original, language)}
    stored = document.targets.filter(language=language).order_by("position")
    for position, key, source in stored.values_list("position", "segment__key", "segment__source"):
        if found.get(key) != source:
            raise InputError(
                f"{document.name} no longer reads as it did on upload (from segment {position}), "
                "so its translations cannot be put back safely."
            )
