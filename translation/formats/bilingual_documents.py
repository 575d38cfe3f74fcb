"""PO and XLIFF files as a corpus, read exactly as documents are."""

from collections.abc import Iterator

from translation.formats.documents import State, extract
from translation.formats.files import InputFile
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name
from translation.formats.units import NoPairs, Unit

_SUFFIXES = (".po", ".pot", ".xlf", ".xliff", ".sdlxliff", ".mqxliff")


def is_bilingual_document(file: InputFile) -> bool:
    return file.suffix in _SUFFIXES or root_name(file) == "xliff"


def read_document_units(
    file: InputFile, source_language: str, target_language: str, options: ReadOptions
) -> Iterator[Unit]:
    """Finished translations only: a fuzzy or draft target would teach its mistakes."""
    name = file.name if file.suffix in _SUFFIXES else f"{file.name}.xlf"
    segments = extract(file.read(), name, source_language, target_language, options)
    translated = [segment for segment in segments if segment.target.strip()]
    finished = [s for s in translated if s.state in (State.TRANSLATED, State.APPROVED)]
    if not finished:
        raise NoPairs(
            f"{file.name} has only draft or fuzzy translations into {target_language}."
            if translated
            else f"{file.name} has no translations into {target_language}."
        )
    for segment in finished:
        yield Unit(
            segment.source,
            segment.target,
            segment.codes,
            context=segment.context,
            notes=segment.notes,
        )
