"""TMX 1.1 to 1.4 in and TMX 1.4 out, both streamed."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from functools import lru_cache
from importlib.metadata import version

from engine.errors import InputError
from engine.languages import language_code
from engine.text.codes import as_coded
from translation.formats.files import InputFile
from translation.formats.language_labels import closest_pair, language_of, language_tag
from translation.formats.safe_xml import (
    XML_LANG,
    Element,
    local_name,
    root_name,
    stream_elements,
    text_of,
)
from translation.formats.tmx_inline import escaped, read_segments, write_segment
from translation.formats.units import NoPairs, Unit

# The properties in which tools keep a unit's context. The first of each is the one written.
_CONTEXT_PROPERTIES = {
    "context": ("x-context-key", "id"),
    "previous": ("x-context-pre", "prev"),
    "following": ("x-context-post", "next"),
}
_CONTEXT_FIELDS = {name: field for field, names in _CONTEXT_PROPERTIES.items() for name in names}


def read_tmx(
    file: InputFile, source_language: str, target_language: str, encoding: str | None = None
) -> Iterator[Unit]:
    """The units that have both languages, whichever the header calls the source."""
    seen: set[str] = set()
    found = False
    for tu in stream_elements(file, ["tu"], encoding, [source_language, target_language]):
        variants = _variants(tu)
        seen.update(variants)
        if pair := _pair(source_language, target_language, tuple(variants)):
            unit = _unit(tu, variants[pair[0]], variants[pair[1]])
            if unit.source and unit.target:
                found = True
                yield unit
    if not seen and root_name(file) != "tmx":
        raise InputError(f"{file.name} is XML, but not TMX.")
    if not found:
        holds = (
            f"its languages are {', '.join(sorted(seen)[:20])}" if seen else "it has none at all"
        )
        raise NoPairs(
            f"{file.name} has no units in both {source_language} and {target_language}; {holds}."
        )


def write_tmx(units: Mapping[str, Iterable[Unit]], source_language: str) -> Iterator[bytes]:
    """A file in pieces, from the units of each target language."""
    source_language = language_code(source_language)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="Manyways" creationtoolversion="{version("manyways")}" '
        f'segtype="sentence" o-tmf="Manyways" adminlang="en" srclang="{source_language}" '
        'datatype="unknown"/>\n<body>\n'
    ).encode()
    for language, own in units.items():
        target_language = language_code(language)
        for unit in own:
            yield _written(unit, source_language, target_language).encode()
    yield b"</body>\n</tmx>\n"


_pair = lru_cache(maxsize=1024)(closest_pair)


def _variants(tu: Element) -> dict[str, Element]:
    """The first `tuv` with a segment in each language."""
    variants: dict[str, Element] = {}
    for tuv in tu.iterchildren("{*}tuv"):
        label = tuv.get(XML_LANG) or tuv.get("lang") or ""
        language = language_tag(label) or language_of(label)
        if language and language not in variants:
            for seg in tuv.iterchildren("{*}seg"):
                variants.setdefault(language, seg)
    return variants


def _unit(tu: Element, source: Element, target: Element) -> Unit:
    unit = Unit(*read_segments(source, target))
    holders = [
        holder for holder in (tu, source.getparent(), target.getparent()) if holder is not None
    ]
    # Some tools date the unit, and others the translation in it.
    attributes = dict([*tu.items(), *holders[-1].items()])
    unit.created = _time(attributes.get("creationdate"))
    unit.changed = _time(attributes.get("changedate"))
    unit.created_by = str(attributes.get("creationid", ""))
    unit.changed_by = str(attributes.get("changeid", ""))
    for holder in holders:
        for child in holder.iterchildren("{*}prop", "{*}note"):
            _annotate(unit, child)
    return unit


def _annotate(unit: Unit, element: Element) -> None:
    name = element.get("type", "")
    text = (text_of(element) if len(element) else element.text or "").strip()
    field = _CONTEXT_FIELDS.get(name.lower())
    if local_name(element) == "note":
        unit.notes += (text,)
    elif field is None:
        unit.properties += ((name, text),)
    elif field == "context":
        unit.context = text
    else:
        setattr(unit, field, as_coded(re.sub(r"\A<seg>|</seg>\Z", "", text)))


def _time(text: str | bytes | None) -> datetime | None:
    if not text:
        return None
    try:
        time = datetime.fromisoformat(str(text).strip())
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def _written(unit: Unit, source_language: str, target_language: str) -> str:
    attributes = {
        "creationdate": _stamp(unit.created),
        "creationid": unit.created_by,
        "changedate": _stamp(unit.changed),
        "changeid": unit.changed_by,
    }
    context = [(names[0], getattr(unit, field)) for field, names in _CONTEXT_PROPERTIES.items()]
    lines = [
        "<tu" + "".join(f' {k}="{escaped(v)}"' for k, v in attributes.items() if v) + ">",
        *(f"<note>{escaped(note)}</note>" for note in unit.notes),
        *(
            f'<prop type="{escaped(name)}">{escaped(value)}</prop>'
            for name, value in (*context, *unit.properties)
            if value
        ),
        *(
            f'<tuv xml:lang="{language}"><seg>{write_segment(text, unit.codes)}</seg></tuv>'
            for language, text in ((source_language, unit.source), (target_language, unit.target))
        ),
    ]
    return "\n  ".join(lines) + "\n</tu>\n"


def _stamp(time: datetime | None) -> str:
    return time.astimezone(UTC).strftime("%Y%m%dT%H%M%SZ") if time else ""
