"""Chooses the reader for a file, and does what is the same for all formats."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from engine.errors import InputError
from engine.languages import language_code
from engine.text.codes import CODE
from translation.formats.documents import (
    html_pages,
    json_catalogues,
    markdown,
    plain_text,
    subtitles,
)
from translation.formats.documents.gettext import catalogue
from translation.formats.documents.segments import (
    UNSTORABLE,
    Document,
    ReadSpec,
    Segment,
    State,
    Target,
    Targets,
    Warn,
    ignore,
)
from translation.formats.documents.sheets import delimited, excel
from translation.formats.documents.word import document as word
from translation.formats.documents.xliff import reader as xliff
from translation.formats.files import InputFile
from translation.formats.limits import check_size
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name

Reader = Callable[[bytes, ReadSpec], Document]
_FORMATS: dict[Reader, str] = {
    xliff.read: ".xlf .xliff .sdlxliff .mqxliff .mxliff",
    catalogue.read: ".po .pot",
    word.read: ".docx .docm .dotx .dotm",
    html_pages.read: ".html .htm .xhtml",
    markdown.read: ".md .markdown .mdown .mkd",
    subtitles.read_srt: ".srt",
    subtitles.read_vtt: ".vtt",
    json_catalogues.read: ".json .arb",
    delimited.read: ".csv .tsv .tab",
    excel.read: ".xlsx .xlsm",
    plain_text.read: ".txt .text",
}
_READERS = {suffix: read for read, suffixes in _FORMATS.items() for suffix in suffixes.split()}
SUFFIXES = tuple(_READERS)


def extract(
    data: bytes,
    name: str,
    source_language: str,
    target_language: str,
    options: ReadOptions | None = None,
    *,
    existing_language: str | None = None,
    joined: Collection[str] = (),
    warn: Warn = ignore,
) -> list[Segment]:
    """The segments of a document, with the targets that it has in the target language.

    `existing_language` is the language of targets that the file does not label; by default it is
    the target language. `joined` names the sentences to join to the one before them. `warn`
    is given a sentence about anything that the user should know.
    """
    spec = _spec(name, source_language, target_language, options, existing_language, joined, warn)
    return _read(data, spec).segments


def merge(
    data: bytes,
    name: str,
    targets: Targets,
    source_language: str,
    target_language: str,
    options: ReadOptions | None = None,
    *,
    existing_language: str | None = None,
    joined: Collection[str] = (),
    warn: Warn = ignore,
) -> bytes:
    """The document with these targets. A segment that is left out keeps what the file has."""
    spec = _spec(name, source_language, target_language, options, existing_language, joined, warn)
    document = _read(data, spec)
    changes = _changes(document.segments, targets, spec)
    return document.write(changes) if changes else data


def extract_languages(
    data: bytes,
    name: str,
    source_language: str,
    target_languages: Sequence[str],
    options: ReadOptions | None = None,
    *,
    existing_language: str | None = None,
    joined: Collection[str] = (),
    warn: Warn = ignore,
) -> list[dict[str, Segment]]:
    """One row for each source segment, in order, holding it in each language that has it.

    Targets that the file does not label are in `existing_language`, or else the first language.
    """
    existing = existing_language or target_languages[0]
    rows: dict[str, dict[str, Segment]] = {}
    following: dict[str | None, list[str]] = defaultdict(list)
    for language in target_languages:
        spec = _spec(name, source_language, language, options, existing, joined, warn)
        spec, previous = replace(spec, other_languages=target_languages), None
        for segment in _read(data, spec).segments:
            if segment.id not in rows:
                following[previous].append(segment.id)
            rows.setdefault(segment.id, {})[language] = segment
            previous = segment.id
    # A form that a later language adds comes right after the segment it follows there.
    ordered, waiting = [], list(following[None])
    while waiting:
        segment_id = waiting.pop()
        ordered.append(rows[segment_id])
        waiting += following[segment_id]
    return ordered


def export_name(name: str, language: str) -> str:
    """`guide.docx` gives `guide.fr.docx`. A filled-in template is a catalogue."""
    path = PurePosixPath(name.replace("\\", "/"))
    return f"{path.stem}.{language}{'.po' if path.suffix.lower() == '.pot' else path.suffix}"


def _spec(
    name: str,
    source_language: str,
    target_language: str,
    options: ReadOptions | None,
    existing_language: str | None,
    joined: Collection[str],
    warn: Warn,
) -> ReadSpec:
    source, target = language_code(source_language), language_code(target_language)
    return ReadSpec(
        name, source, target, options or ReadOptions(), existing_language, frozenset(joined), warn
    )


def _read(data: bytes, spec: ReadSpec) -> Document:
    check_size(len(data), spec.name)
    try:
        return _reader_for(data, spec)(data, spec)
    except RecursionError:
        raise InputError(f"{spec.name} is nested too deeply to be read.") from None


def _reader_for(data: bytes, spec: ReadSpec) -> Reader:
    suffix = PurePosixPath(spec.name).suffix.lower()
    if suffix in _READERS:
        return _READERS[suffix]
    if root_name(InputFile.of(data, spec.name)) == "xliff":
        return xliff.read
    if suffix in ("", f".{spec.source_language.lower()}"):
        return plain_text.read
    if suffix in (".tmx", ".tbx"):
        raise InputError(f"{spec.name} is a memory or a termbase, not a document to translate.")
    known = ", ".join(suffixes.split()[0] for suffixes in _FORMATS.values())
    raise InputError(f"{spec.name} is not in a document format that can be read ({known}).")


def _changes(segments: list[Segment], targets: Targets, spec: ReadSpec) -> dict[str, Target]:
    """The targets that differ from what the file holds, each with a state that fits its text."""
    known = {segment.id: segment for segment in segments}
    changes = {}
    for segment_id, (text, state) in targets.items():
        if (segment := known.get(segment_id)) is None:
            raise InputError(f"{spec.name} has no segment {segment_id!r}.")
        if UNSTORABLE.search(text):
            raise InputError(f"Segment {segment_id} holds a character that no file can hold.")
        if text == segment.target and (not text or state in (None, segment.state)):
            continue
        if text.strip():
            state = State.DRAFT if state == State.NEW else State(state or State.TRANSLATED)
            changes[segment_id] = Target(text, state)
            used = set(CODE.findall(text))
            if missing := [tag for tag in CODE.findall(segment.source) if tag not in used]:
                spec.warn(f"The target of segment {segment_id} lacks {missing[0]}.")
        elif segment.target:
            changes[segment_id] = Target("", State.NEW)
    return changes
