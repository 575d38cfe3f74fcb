"""PO and XLIFF files as a corpus, read exactly as documents are."""

import re
from collections.abc import Iterator

from engine.languages import base_language
from translation.formats.documents import Segment, State, extract
from translation.formats.files import InputFile
from translation.formats.language_labels import language_of
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name
from translation.formats.units import NoPairs, Unit

_SUFFIXES = (".po", ".pot", ".xlf", ".xliff", ".sdlxliff", ".mqxliff")
_SOURCE = re.compile(r"""\s(?:source-language|srcLang)\s*=\s*["']([\w-]+)""")
_TARGET = re.compile(
    r"""(?:\s(?:target-language|trgLang)\s*=\s*["']|(?:"|\\n)Language: *)([\w-]+)"""
)
_NAMED = re.compile(r"(?:^|[./])([a-z]{2}(?:[-_]\w{2,4})?)(?:\.\w+$|/LC_MESSAGES/)")


def is_bilingual_document(file: InputFile) -> bool:
    return file.suffix in _SUFFIXES or root_name(file) == "xliff"


def read_document_units(
    file: InputFile, source_language: str, target_language: str, options: ReadOptions
) -> Iterator[Unit]:
    """A file that runs from the target language into the source language is read in reverse."""
    wanted = base_language(source_language), base_language(target_language)
    head = file.head(2**16).replace(b"\0", b"").decode("latin-1")
    source, target = _language(_SOURCE, head), _language(_TARGET, head)
    # A PO file does not name its source language, which by gettext's convention is English.
    if not source and target == wanted[0]:
        source = "en"
    reverse = (target, source) == wanted and source != target
    if source not in ("", wanted[0]) and not reverse:
        raise NoPairs(f"{file.name} is translated from {source}, not from {source_language}.")
    step = -1 if reverse else 1
    for segment in _finished(file, options, *(source_language, target_language)[::step]):
        first, second = (segment.source, segment.target)[::step]
        yield Unit(first, second, segment.codes, context=segment.context, notes=segment.notes)


def _finished(file: InputFile, options: ReadOptions, source: str, target: str) -> list[Segment]:
    """A fuzzy or draft target would teach its mistakes."""
    name = file.name if file.suffix in _SUFFIXES else f"{file.name}.xlf"
    named = _language(_NAMED, file.name)
    existing = None if named in ("", base_language(source)) else named
    segments = extract(file.read(), name, source, target, options, existing_language=existing)
    translated = [segment for segment in segments if segment.target.strip()]
    finished = [s for s in translated if s.state in (State.TRANSLATED, State.APPROVED)]
    if not finished:
        kind = "only draft or fuzzy" if translated else "no"
        raise NoPairs(f"{file.name} has {kind} translations into {target}.")
    return finished


def _language(pattern: re.Pattern[str], text: str) -> str:
    match = pattern.search(text)
    return base_language(language_of(match[1]) or "") if match else ""
