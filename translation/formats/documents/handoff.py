"""Any document as XLIFF 1.2 for a freelancer's own tool, and that file when it comes back."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import NamedTuple

from lxml import etree

from engine.errors import InputError
from engine.languages import base_language
from engine.text.codes import escape, find_codes, is_well_nested, pieces
from translation.formats.documents.segments import (
    Segment,
    State,
    Target,
    least_finished,
    printable,
)
from translation.formats.documents.xliff import dialects
from translation.formats.documents.xliff.version1 import File
from translation.formats.documents.xml_files import XML_SPACE, append_text, child, children
from translation.formats.language_labels import closest, language_of
from translation.formats.safe_xml import ILLEGAL_IN_XML, Element, local_name, parse_xml, xml_text

_XLIFF = "urn:oasis:names:tc:xliff:document:1.2"
_SENT = re.compile(f"sent:([0-9a-f]+):({'|'.join(State)})")
_CHARACTER = re.compile(r"x-char-([0-9A-F]{4})")


class Sent(NamedTuple):
    """A target as it went out. Its unit carries this in `extradata`, which tools hand back."""

    digest: str
    state: State

    @classmethod
    def of(cls, text: str, state: State) -> "Sent":
        return cls(_digest(text), state)

    @property
    def was_finished(self) -> bool:
        return self.state in (State.TRANSLATED, State.APPROVED)

    def has_text(self, text: str) -> bool:
        return self.digest == _digest(text)


@dataclass(frozen=True)
class Returned:
    """What a hand-off came back with, by segment id."""

    targets: dict[str, Target] = field(default_factory=dict)  # those unlike the current ones
    sent: dict[str, Sent] = field(default_factory=dict)  # for each of them whose unit says
    skipped: dict[str, str] = field(default_factory=dict)  # why others were left out
    unusable: dict[str, str] = field(default_factory=dict)  # the new texts of those among them


def write_handoff(
    segments: Iterable[Segment], name: str, source_language: str, target_language: str
) -> bytes:
    """The segments carry their current targets and states."""
    root = etree.Element(f"{{{_XLIFF}}}xliff", version="1.2", nsmap={None: _XLIFF})  # type: ignore[dict-item]
    languages = {"source-language": source_language, "target-language": target_language}
    body = _add(_add(root, "file", original=name, datatype="x-manyways", **languages), "body")
    body.text = "\n"
    for segment in segments:
        _add_unit(body, segment).tail = "\n"
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8") + b"\n"


def _add(parent: Element, name: str, **attributes: str) -> Element:
    given = {key: xml_text(value) for key, value in attributes.items() if value}
    return etree.SubElement(parent, f"{{{_XLIFF}}}{name}", given)


def _add_unit(body: Element, segment: Segment) -> Element:
    limit = {"maxwidth": str(segment.max_length), "size-unit": "char"} if segment.max_length else {}
    unit = _add(body, "trans-unit", id=segment.id, resname=segment.context, **limit)
    unit.set("extradata", f"sent:{_digest(segment.target)}:{_state_of(segment)}")
    unit.set(XML_SPACE, "preserve")
    _fill(_add(unit, "source"), segment.source, segment)
    if segment.target:
        target = _fill(_add(unit, "target"), segment.target, segment)
        dialects.write_unit_state(unit, target, _state_of(segment))
    for note in (*segment.notes, *([f"Plural form {segment.plural}"] if segment.plural else [])):
        _add(unit, "note").text = xml_text(note)
    for text, origin, score in segment.candidates:
        quality = {"match-quality": "" if score is None else f"{score:g}"}
        _fill(_add(_add(unit, "alt-trans", origin=origin, **quality), "target"), text, segment)
    return unit


def _state_of(segment: Segment) -> State:
    return State.DRAFT if segment.target and segment.state == State.NEW else State(segment.state)


def _as_written(coded: str) -> str:
    """XML cannot hold pairs that are not well nested, so those are left out."""
    return coded if is_well_nested(coded) else re.sub(r"</?g\d+>", "", coded)


def _digest(coded: str) -> str:
    return sha256(_as_written(coded).encode(errors="replace")).hexdigest()[:16]


def _fill(element: Element, coded: str, segment: Segment) -> Element:
    parents = [element]
    for piece in pieces(_as_written(coded)):
        if isinstance(piece, str):
            _add_text(parents[-1], piece)
        elif piece.kind == "close":
            parents.pop()
        elif piece.kind == "open":
            parents.append(_add(parents[-1], "g", id=str(piece.number)))
        else:
            label = {"equiv-text": segment.codes.get(piece.tag, "")}
            _add(parents[-1], "x", id=str(piece.number), **label)
    return element


def _add_text(parent: Element, text: str) -> None:
    for index, part in enumerate(re.split(f"({ILLEGAL_IN_XML.pattern})", text)):
        if index % 2:
            _add(parent, "x", id=f"c{len(parent)}", ctype=f"x-char-{ord(part):04X}")
        else:
            append_text(parent, part)


def handoff_language(data: bytes, name: str, languages: Sequence[str]) -> str | None:
    """Returns which of the languages a returned file is in, or None if it does not say.

    Tools may add or drop a region, so `fr-FR` is taken for `fr` if nothing closer is there.
    """
    files = _files(data, name)
    if not (label := File.language(files[0])):
        return None
    code = language_of(label) or label
    if code not in languages and sum(base_language(each) == code for each in languages) > 1:
        raise InputError(f"{name} does not say which variety of {label} it is in.")
    if found := closest(code, languages):
        return found
    raise InputError(f"{name} is a translation into {label}, not {' or '.join(languages)}.")


def read_handoff(
    data: bytes, name: str, segments: Sequence[Segment], target_language: str
) -> Returned:
    """`segments` are the document's, with their current targets and states."""
    handoff_language(data, name, [target_language])
    units = [unit for file in _files(data, name) for unit in file.iter("{*}trans-unit")]
    current = {segment.id: segment for segment in segments}
    if not any(_is_from(unit, current.get(unit.get("id", ""))) for unit in units):
        raise InputError(f"{name} has none of the segments of this document.")
    returned = Returned()
    for unit in units:
        _take(unit, current.get(unit.get("id", "")), returned)
    return returned


def _files(data: bytes, name: str) -> list[Element]:
    root = parse_xml(data, name)
    files = list(children(root, "file")) if local_name(root) == "xliff" else []
    if not any(file.find(".//{*}trans-unit") is not None for file in files):
        raise InputError(f"{name} is not the XLIFF 1.2 file that was handed off.")
    return files


def _is_from(unit: Element, segment: Segment | None) -> bool:
    source = child(unit, "source")
    return (
        segment is not None
        and source is not None
        and _coded(source).split() == segment.source.split()
    )


def _take(unit: Element, segment: Segment | None, returned: Returned) -> None:
    target = child(unit, "target")
    if target is None or not (text := _coded(target)).strip():
        return
    mark = _SENT.fullmatch(unit.get("extradata", ""))
    sent = Sent(mark[1], State(mark[2])) if mark else None
    if problem := _problem(unit, segment, text):
        returned.skipped[unit.get("id", "")] = problem
        if segment and not (sent and sent.has_text(text)):
            returned.unusable[segment.id] = text
    elif segment:
        trados = dialects.trados_segments(unit).values()
        states = {dialects.read_state(unit, target, marked) for marked in [*trados] or (None,)}
        state = least_finished(states)
        if state == State.NEW and text == segment.source:
            return
        found = Target(text, State.DRAFT if state == State.NEW else state)
        if found != (segment.target, _state_of(segment)):
            returned.targets[segment.id] = found
            if sent:
                returned.sent[segment.id] = sent


def _problem(unit: Element, segment: Segment | None, text: str) -> str:
    if segment is None:
        return "The document no longer has this segment."
    if not _is_from(unit, segment):
        return "The source has changed since the file went out."
    known = {code.tag for code in find_codes(segment.source + segment.target)} | set(segment.codes)
    if any(code.tag not in known for code in find_codes(text)):
        return "The translation has a code that the source lacks."
    return "" if is_well_nested(text) else "The paired codes are not well nested."


def _coded(element: Element) -> str:
    """Tools may add their own markers, and turn a pair into a start and an end."""
    parts = [escape(element.text or "")]
    for inner in element:
        parts += [_code(inner), escape(inner.tail or "")]
    return "".join(parts)


def _code(element: Element) -> str:
    name, identity = local_name(element), element.get("rid") or element.get("id") or ""
    number = identity if re.fullmatch("[0-9]{1,9}", identity) else "0"
    if character := _CHARACTER.fullmatch(element.get("ctype") or ""):
        return printable(chr(int(character[1], 16)))
    if name == "mrk":
        return "" if "deleted" in element.get("mtype", "") else _coded(element)
    if name == "g":
        return f"<g{number}>{_coded(element)}</g{number}>"
    if name in ("bpt", "bx", "ept", "ex"):
        return f"<g{number}>" if name[0] == "b" else f"</g{number}>"
    return f"<x{number}/>" if name else ""
