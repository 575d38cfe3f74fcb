"""A file's segment split into parts by hand, and the parts' targets joined again for the export.

A part keeps the numbers of its codes, so its target needs no change to go back into the whole.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from engine.errors import InputError
from engine.text.codes import CODE, ENTITY, is_well_nested, plain
from translation.formats.documents.dividing import divide
from translation.formats.documents.scripts import is_unspaced
from translation.formats.documents.segments import Segment, State, Target, least_finished

Cuts = Mapping[str, Sequence[int]]  # a segment's id -> where its later parts start in its source
_MARK = "¦"


def part_id(whole: str, start: int) -> str:
    return f"{whole}{_MARK}{start}" if start else whole


def whole_of(segment_id: str, cuts: Cuts) -> tuple[str, int]:
    """The id of the file's own segment, and where this part starts in it."""
    whole, _, start = segment_id.rpartition(_MARK)
    is_part = start.isdecimal() and int(start) in cuts.get(whole, ())
    return (whole, int(start)) if is_part else (segment_id, 0)


def place_to_cut(source: str, offset: int) -> int:
    """Where the second part starts, if the source is split at this offset."""
    start = len(source) - len(source[max(offset, 0) :].lstrip())
    halves = source[:start], source[start:]
    units = [*CODE.finditer(source), *ENTITY.finditer(source)]
    if not all(plain(half).strip() for half in halves):
        raise InputError("Choose a place in the source that has text on both sides.")
    if any(unit.start() < start < unit.end() for unit in units):
        raise InputError("A segment cannot be split inside a code.")
    if not all(map(is_well_nested, halves)):
        raise InputError("A segment cannot be split between the two halves of a paired code.")
    return start


def cut(segment: Segment, starts: Sequence[int], language: str) -> list[Segment]:
    if not starts:
        return [segment]
    sources = [text.rstrip() for text in _stretches(segment.source, starts)]
    targets, is_sure = divide(segment.target, sources, language)
    return [
        replace(
            segment,
            id=part_id(segment.id, start),
            source=source,
            target=target,
            state=segment.state if is_sure else State.DRAFT if target else State.NEW,
            codes={tag: markup for tag, markup in segment.codes.items() if tag in source},
            candidates=(),
        )
        for start, source, target in zip((0, *starts), sources, targets, strict=True)
    ]


def cut_rows(rows: Iterable[dict[str, Segment]], cuts: Cuts) -> Iterator[dict[str, Segment]]:
    """The rows of `extract_languages`, with one for each part."""
    for row in rows:
        parts = [cut(found, cuts.get(found.id, ()), language) for language, found in row.items()]
        yield from (dict(zip(row, same, strict=True)) for same in zip(*parts, strict=True))


def uncut(parts: Iterable[Segment], cuts: Cuts) -> list[Segment]:
    """The file's own segments, given stored ones in order, of which some are parts."""
    wholes: dict[str, Segment] = {}
    for part in parts:
        whole_id, start = whole_of(part.id, cuts)
        if whole := wholes.get(whole_id):
            source = whole.source.ljust(start) + part.source
            part = replace(whole, source=source, codes={**whole.codes, **part.codes})
        wholes[whole_id] = part
    return list(wholes.values())


def join(segment: Segment, starts: Sequence[int], parts: Sequence[Target]) -> Target:
    """Joins the parts' targets, as finished as the least finished. A new part keeps its source."""
    if not starts or not any(part.text for part in parts):
        return parts[0]
    text, is_whole = "", parts[0].text == segment.target != ""  # the first may still hold it all
    for source, part in zip(_stretches(segment.source, starts), parts, strict=True):
        if part.text or (part.state == State.NEW and not is_whole):
            text, space = append(text, part.text or source.rstrip()), source[len(source.rstrip()) :]
            text += space.strip(" ") if part.text and is_unspaced(plain(text)[-1:]) else space
    if not segment.source[-1].isspace():
        text = text.rstrip()
    states = {part.state if part.text else State.DRAFT for part in parts}
    return Target(text, least_finished(states))


def append(first: str, second: str) -> str:
    """With a space between, unless one is there or the script has none."""
    edge = plain(first)[-1:] + plain(second)[:1]
    tight = len(edge) < 2 or any(sign.isspace() or is_unspaced(sign) for sign in edge)
    return first + second if tight or edge[1] in ",.;:!?" else f"{first} {second}"


def _stretches(source: str, starts: Sequence[int]) -> list[str]:
    return [source[start:end] for start, end in pairwise((0, *starts, len(source)))]
