"""Which reading of a file some extracted segments came from. It may be an earlier release's."""

from collections.abc import Collection, Sequence
from itertools import filterfalse

from engine.errors import InputError
from translation.formats.documents.interface import extract
from translation.formats.documents.registry import detect_format
from translation.formats.documents.segments import Segment
from translation.formats.documents.stored import StoredReading
from translation.formats.options import ReadOptions


def reading_behind(
    extracted: Sequence[Segment],
    translated: Collection[str],
    data: bytes,
    name: str,
    source_language: str,
    target_language: str,
    options: ReadOptions,
) -> StoredReading | None:
    """None if it is today's. `translated` holds the ids of the segments that must find a place."""
    wanted = [segment for segment in extracted if segment.id in translated]
    if not wanted:
        return None
    found = {s.id: s for s in extract(data, name, source_language, target_language, options)}
    if not (wrong := _misfits(wanted, found)):
        return None
    file_format = detect_format(data, name, source_language)
    for version in range(file_format.version, 0, -1):
        stored = StoredReading(file_format.id, version, _in_order(extracted))
        again = extract(data, name, source_language, target_language, options, stored=stored)
        if not (wrong := _misfits(wanted, {segment.id: segment for segment in again})):
            return stored
    raise InputError(
        f"Segment {wrong[0].id!r} of {name} does not have the source that its line gives, "
        f"{wrong[0].source[:60]!r}. The lines come from another file, or from another release of "
        "Manyways: run extract again."
    )


def _misfits(wanted: Sequence[Segment], found: dict[str, Segment]) -> list[Segment]:
    return [s for s in wanted if s.id not in found or found[s.id].source != s.source]


def _in_order(segments: Sequence[Segment]) -> list[Segment]:
    """A paragraph's sentences are looked for in turn, and after a gap a repeat could mislead."""
    ids = {segment.id for segment in segments}

    def follows_a_gap(segment: Segment) -> bool:
        key, _, number = segment.id.rpartition(".")
        is_sentence = bool(key) and number.isdecimal() and len(number) < 6
        return is_sentence and any(f"{key}.{n}" not in ids for n in range(1, int(number)))

    return sorted(filterfalse(follows_a_gap, segments), key=lambda each: (len(each.id), each.id))
