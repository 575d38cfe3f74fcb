"""Reading and writing a document: what is the same for all formats."""

from collections import defaultdict
from collections.abc import Collection, Container, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from engine.errors import InputError
from engine.languages import language_code
from engine.text.codes import CODE
from translation.formats.archives import check_xml_parts
from translation.formats.documents.conversion import convert
from translation.formats.documents.registry import detect_format, format_by_id
from translation.formats.documents.segments import (
    UNSTORABLE,
    AllBut,
    Document,
    ReadSpec,
    Segment,
    State,
    Target,
    Targets,
    Warn,
    ignore,
)
from translation.formats.documents.stored import StoredDocument, StoredReading
from translation.formats.limits import check_line, check_size
from translation.formats.options import ReadOptions


def extract(
    data: bytes,
    name: str,
    source_language: str,
    target_language: str,
    options: ReadOptions | None = None,
    *,
    existing_language: str | None = None,
    joined: Collection[str] = (),
    stored: StoredReading | None = None,
    warn: Warn = ignore,
    only: Container[str] | None = None,
) -> list[Segment]:
    """The segments of a document, with the targets that it has in the target language.

    `existing_language` is the language of targets that the file does not label; by default it is
    the target language. `joined` names the sentences to join to the one before them. With
    `stored`, the file is read as it was then. `warn` is given a sentence about anything that the
    user should know. Strings whose keys are not in `only` may be left out.
    """
    data, name = convert(data, name, warn)
    spec = _spec(name, source_language, target_language, options, existing_language, joined, warn)
    segments = read_document(data, replace(spec, only=only), stored).segments
    _tell_omissions(spec)
    return segments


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
    stored: StoredReading | None = None,
    warn: Warn = ignore,
    only: Container[str] | None = None,
) -> bytes:
    """The document with these targets. A segment that is left out keeps what the file has."""
    data, name = convert(data, name, warn)
    spec = _spec(name, source_language, target_language, options, existing_language, joined, warn)
    told: list[str] = []
    document = read_document(data, replace(spec, warn=told.append, only=only), stored)
    if stored:
        told.clear()  # What reading the file has to say was said when it was stored.
    changes = changes_to(document.segments, targets, spec)
    written = document.write(changes) if changes else data
    for warning in told:
        warn(warning)
    return written


def extract_languages(
    data: bytes,
    name: str,
    source_language: str,
    target_languages: Sequence[str],
    options: ReadOptions | None = None,
    *,
    existing_language: str | None = None,
    joined: Collection[str] = (),
    stored: StoredReading | None = None,
    warn: Warn = ignore,
) -> list[dict[str, Segment]]:
    """One row for each source segment, in order, holding it in each language that has it.

    Targets that the file does not label are in `existing_language`, or else the first language.
    """
    existing = existing_language or target_languages[0]
    rows: dict[str, dict[str, Segment]] = {}
    following: dict[str | None, list[str]] = defaultdict(list)
    first: list[Segment] = []
    for language in target_languages:
        spec = _spec(name, source_language, language, options, existing, joined, warn)
        spec, previous = replace(spec, other_languages=target_languages), None
        if first and detect_format(data, name, source_language).can_skip:
            shared, segments = _beside(first, data, spec, stored)
        else:
            shared, segments = [], read_document(data, spec, stored).segments
            first = segments
        for segment in shared:
            rows[segment.id][language] = segment
        for segment in segments:
            if segment.id not in rows:
                following[previous].append(segment.id)
            rows.setdefault(segment.id, {})[language] = segment
            previous = segment.id
        if language == target_languages[0]:
            _tell_omissions(spec)
    # A form that a later language adds comes right after the segment it follows there.
    ordered, waiting = [], list(following[None])
    while waiting:
        segment_id = waiting.pop()
        ordered.append(rows[segment_id])
        waiting += following[segment_id]
    return ordered


def raw_strings(data: bytes, name: str, language: str) -> dict[str, str]:
    """By key, a text that changes whenever the string does. It is far quicker than `extract`."""
    spec = ReadSpec(name, language, language, only=())
    for segment in read_document(data, spec, None).segments:
        said = repr((segment.id, segment.source, segment.codes))
        spec.skipped[segment.context] = spec.skipped.get(segment.context, "") + said
    return spec.skipped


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


def read_document(data: bytes, spec: ReadSpec, stored: StoredReading | None = None) -> Document:
    check_size(len(data), spec.name)
    try:
        if stored is None:
            check_xml_parts(data, spec.name)
            document = detect_format(data, spec.name, spec.source_language).read(data, spec)
            check_line(max((len(s.source) for s in document.segments), default=0), spec.name)
            return document
        spec = replace(spec, version=stored.version, sentences=stored.sentences)
        return StoredDocument(format_by_id(stored.format).read(data, spec), stored.by_id)
    except RecursionError:
        raise InputError(f"{spec.name} is nested too deeply to be read.") from None


def _beside(
    first: list[Segment], data: bytes, spec: ReadSpec, stored: StoredReading | None
) -> tuple[list[Segment], list[Segment]]:
    """A string file in a further language: the segments that `first` has too, and the others.

    Only plurals differ. Each is read with the string before it, which places any new form.
    """
    plurals = [at for at, segment in enumerate(first) if segment.plural]
    if not plurals:
        return first, []
    again = {first[near].context for at in plurals for near in (max(at - 1, 0), at)}
    spec = replace(spec, only=AllBut({segment.context for segment in first} - again))
    own = read_document(data, spec, stored).segments
    read = {segment.id for segment in own}
    return [
        s for s in first if s.context in spec.skipped and s.id not in read and not s.plural
    ], own


def _tell_omissions(spec: ReadSpec) -> None:
    for sentence in spec.omissions.sentences(spec.name):
        spec.warn(sentence)


def changes_to(segments: list[Segment], targets: Targets, spec: ReadSpec) -> dict[str, Target]:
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
                spec.warn(
                    f"The target of segment {segment_id} lacks {_named(missing[0], segment)}."
                )
        elif segment.target:
            changes[segment_id] = Target("", State.NEW)
    return changes


def _named(tag: str, segment: Segment) -> str:
    """A code with the markup that it stands for."""
    ends = [tag] if tag[1] != "g" else [tag, f"</{tag[1:]}"]
    markup = " ".join("…".join(segment.codes.get(end, "") for end in ends).split())
    return f"{tag}, which stands for {markup[:80]}" if markup.strip("…") else tag
