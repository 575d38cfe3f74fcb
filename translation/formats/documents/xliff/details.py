"""What an XLIFF file says about a segment besides its text: notes, limits and suggestions."""

import re
from collections.abc import Iterable
from itertools import islice

from translation.formats.documents.inline import Codes
from translation.formats.documents.segments import Candidate, ReadSpec
from translation.formats.documents.xliff.content import ContentReader
from translation.formats.documents.xliff.dialects import MEMOQ, SDL
from translation.formats.documents.xml_files import child, children, inherited
from translation.formats.safe_xml import XML_LANG, Element, text_of

_SIZES = "{urn:oasis:names:tc:xliff:sizerestriction:2.0}"
_MATCHES = "{urn:oasis:names:tc:xliff:matches:2.0}"
_MOST_CANDIDATES = 50


def notes_v1(unit: Element, source: Element, comments: dict[str, list[str]]) -> tuple[str, ...]:
    notes = [text_of(note) for note in children(unit, "note")]
    notes += [text_of(note) for note in unit.iterfind(f"{MEMOQ}comments/{MEMOQ}comment")]
    for marker in source.iter("{*}mrk"):
        notes += [marker.get("comment", ""), *comments.get(marker.get(f"{SDL}cid", ""), [])]
    return _tidy(notes)


def notes_v2(unit: Element, source: Element) -> tuple[str, ...]:
    notes = [text_of(note) for note in unit.iterfind("{*}notes/{*}note")]
    markers = source.iter("{*}mrk", "{*}sm")
    return _tidy(notes + [m.get("value", "") for m in markers if m.get("type") == "comment"])


def _tidy(notes: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, notes))))


def limit_v1(unit: Element) -> int | None:
    """A width counts pixels unless it says otherwise, and only characters can be checked."""
    width = inherited(unit, "maxwidth")
    in_characters = width and inherited(unit, "size-unit") == "char"
    return _positive(width if in_characters else unit.get(f"{MEMOQ}maxlengthchars"))


def limit_v2(unit: Element) -> int | None:
    return _positive(unit.get(f"{_SIZES}sizeRestriction", "").rpartition(",")[2])


def _positive(number: str | None) -> int | None:
    return int(number) or None if number and re.fullmatch("[0-9]{1,9}", number) else None


def alternatives(
    unit: Element, mid: str | None, codes: Codes, spec: ReadSpec
) -> tuple[Candidate, ...]:
    return _first_few(
        candidate
        for alternative in children(unit, "alt-trans")
        if alternative.get("mid") == mid and alternative.get("alttranstype") != "rejected"
        for target in children(alternative, "target")
        if spec.names_target(target.get(XML_LANG) or spec.target_language)
        if (candidate := _candidate(target, alternative, "match-quality", codes)).text
    )


def matches(unit: Element, segment: Element, codes: Codes, alone: bool) -> tuple[Candidate, ...]:
    """A match points at a segment, or at a marker that here must cover all of its text."""
    source = child(segment, "source")
    whole = text_of(source).strip() if source is not None else ""
    ids = {m.get("id") for m in segment.iter("{*}mrk") if text_of(m).strip() == whole}
    ids |= {segment.get("id"), unit.get("id") if alone else None}
    return _first_few(
        candidate
        for match in unit.iterfind(f"{_MATCHES}matches/{_MATCHES}match")
        if re.split("[#=]", match.get("ref", ""))[-1] in ids and match.get("reference") != "yes"
        for target in match.iterchildren("{*}target")
        if (candidate := _candidate(target, match, "similarity", codes)).text
    )


def _first_few(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    return tuple(islice(candidates, _MOST_CANDIDATES))


def _candidate(target: Element, match: Element, quality: str, codes: Codes) -> Candidate:
    score = re.match(r"[0-9]{1,3}(?:\.[0-9]+)?", match.get(quality, ""))
    text = codes.encode_known(ContentReader().read_target(target)).strip()
    return Candidate(text, match.get("origin", ""), min(100, float(score[0])) if score else None)
