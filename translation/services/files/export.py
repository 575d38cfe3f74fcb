"""Handing a document back in its own format."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from django.db import transaction

from engine.errors import InputError
from engine.text.codes import CODE, is_well_nested
from translation import parsing
from translation.formats import documents as formats
from translation.formats.documents.cuts import cut, join
from translation.formats.documents.recoding import recoded
from translation.formats.documents.registry import format_by_id
from translation.formats.documents.segments import ignore
from translation.formats.options import ReadOptions
from translation.language_names import language_name
from translation.models import Document, State
from translation.services.files.documents import Warn, read_original, read_segments, reading_of
from translation.services.files.segment_rows import lock_document, state_of
from translation.services.system import job_progress

STATES: dict[str, formats.State] = {
    State.EMPTY: formats.State.NEW,
    State.DRAFT: formats.State.DRAFT,
    State.EDITED: formats.State.DRAFT,
    State.CONFIRMED: formats.State.TRANSLATED,
    State.APPROVED: formats.State.APPROVED,
}
_NAMED_SEGMENT = re.compile(r"(?<=[Ss]egment )\S+?(?=[,.]?(?: |$))")


class Export(NamedTuple):
    name: str
    data: bytes


class _Stored(NamedTuple):
    position: int
    text: str
    state: str


def export_document(
    document: Document, language: str, warn: Warn = ignore, onto: bytes | None = None
) -> Export:
    """`onto` is an export of another language, for a file that holds them all."""
    with transaction.atomic():
        lock_document(document)
        original, reading = read_original(document), reading_of(document, language)
        rows = document.targets.filter(language=language).values_list(
            "segment__key", "position", "text", "state"
        )
        stored = {row[0]: _Stored._make(row[1:]) for row in rows}

    def tell(sentence: str) -> str:
        return f"{language_name(language)}: {_with_positions(sentence, stored)}"

    wholes = read_segments(document, original, language, reading)
    targets = dict(_changed_targets(document, wholes, language, stored))
    placed = {whole.id for whole in wholes}
    for key in (key for key in reading.by_id if key not in placed and stored[key].text):
        warn(tell(f"The file has no place for segment {key}, so its translation is left out."))
    try:
        data = parsing.run(
            document.name,
            formats.merge,
            *(onto or original, document.name, targets, document.project.source_language, language),
            ReadOptions(**document.options),
            existing_language=document.existing_language,
            joined=document.joined,
            stored=reading,
            warn=lambda warning: warn(tell(warning)),
        )
    except InputError as error:
        raise InputError(tell(str(error))) from error
    return Export(formats.export_name(document.name, language), data)


def export_in_one_file(document: Document, languages: Sequence[str], warn: Warn) -> Export:
    """For a format that holds all languages."""
    data = b""
    for language in languages:
        data = export_document(document, language, warn, data).data
    return Export(document.name, data)


def export_all_languages(document: Document, warn: Warn = ignore) -> Export:
    """A zip, unless the document is itself a file of all languages."""
    if format_by_id(document.format).holds_all_languages:
        return export_in_one_file(document, document.project.target_languages, warn)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for language in job_progress.each(document.project.target_languages, "Languages"):
            archive.writestr(*export_document(document, language, warn))
    return Export(f"{document.name}.zip", buffer.getvalue())


def _changed_targets(
    document: Document, wholes: list[formats.Segment], language: str, stored: Mapping[str, _Stored]
) -> Iterator[tuple[str, formats.Target]]:
    """Yields the targets that differ from the file's. The others stay exactly as it has them."""
    for whole in (whole for whole in wholes if whole.id in stored):
        starts = document.cuts.get(whole.id, ())
        pairs = [(part, stored[part.id]) for part in cut(whole, starts, language)]
        if any((ours.text, ours.state) != (part.target, state_of(part)) for part, ours in pairs):
            targets = [formats.Target(_writable(o.text, p), STATES[o.state]) for p, o in pairs]
            yield whole.id, join(whole, starts, targets)


def _writable(text: str, segment: formats.Segment) -> str:
    """Drops the codes that cannot be written, so that a half-done text holds up no export."""
    known = {*segment.codes, *CODE.findall(segment.source)}
    usable = known if is_well_nested(text) else {tag for tag in known if tag.startswith("<x")}
    return recoded(text, {tag: tag for tag in usable})


def _with_positions(sentence: str, stored: Mapping[str, _Stored]) -> str:
    """Replaces a segment's id in a writer's message by the number that revisors know it by."""
    return _NAMED_SEGMENT.sub(
        lambda key: str(stored[key[0]].position) if key[0] in stored else key[0], sentence, count=1
    )
