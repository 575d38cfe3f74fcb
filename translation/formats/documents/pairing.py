"""Pairing a file of translations, such as fr.json, with the segments of its source, by key."""

from collections.abc import Callable, Container, Hashable, Sequence
from typing import NamedTuple

from engine.errors import InputError
from engine.text.codes import CODE, escape
from translation.formats.documents.interface import extract, merge
from translation.formats.documents.messages import COUNTED
from translation.formats.documents.recoding import recoded, tags_by_markup
from translation.formats.documents.registry import Format, detect_format
from translation.formats.documents.segments import Segment, State, Target, Targets
from translation.formats.documents.stored import spelled
from translation.formats.options import ReadOptions


class Paired(NamedTuple):
    targets: dict[str, Target]  # by the source segment's id, with its codes
    unknown: list[str]  # keys that the source does not have
    damaged: list[str]  # ids whose placeholders differ from the source's; they are not finished


def has_keys(segments: Sequence[Segment]) -> bool:
    """Whether the file names its strings. A page of prose only numbers its sentences."""
    return all(segment.context and not segment.paragraph for segment in segments)


def read_translations(
    data: bytes,
    name: str,
    sources: Sequence[Segment],
    source_language: str,
    language: str,
    options: ReadOptions | None = None,
    *,
    only: Container[str] | None = None,
    with_copies: bool = False,
) -> Paired:
    """`sources` are the source file's segments, as they are read for this language.

    In a file of one language, a string that equals its source is no translation, since exports
    fill the untranslated ones in that way. It is given only `with_copies`.
    """
    kind = detect_format(data, name, source_language)
    is_bilingual, identify = kind.is_bilingual, _identity_in(kind)
    pair = source_language if is_bilingual else language, language
    found = extract(data, name, *pair, options, only=only)
    if not (is_bilingual or (has_keys(found) and has_keys(sources))):
        raise InputError(f"{name} has no keys, so it cannot be paired with its source.")
    by_key = {identify(segment): segment for segment in sources}
    paired = Paired({}, [], [])
    for segment in found:
        text, state = (
            (segment.target, segment.state) if is_bilingual else (segment.source, State.TRANSLATED)
        )
        source = by_key.get(identify(segment))
        if source is None:
            paired.unknown.append(segment.context or segment.id)
        elif text.strip():
            own = _with_codes_of(source, text, segment)
            if not (is_bilingual or _has_same_codes(source, own, text)):
                paired.damaged.append(source.id)
                state = State.DRAFT
            if is_bilingual or with_copies or own != source.source:
                paired.targets[source.id] = Target(own, state)
    return paired


def with_translations(
    data: bytes,
    name: str,
    sources: Sequence[Segment],
    targets: Targets,
    source_language: str,
    language: str,
) -> bytes:
    """A file of translations with other texts for keys that it has. All else stays as it is."""
    kind = detect_format(data, name, source_language)
    is_bilingual, identify = kind.is_bilingual, _identity_in(kind)
    pair = source_language if is_bilingual else language, language
    wanted = {identify(source): source for source in sources if source.id in targets}
    changes, keys = {}, {source.context for source in wanted.values()}
    for segment in extract(data, name, *pair, only=keys):
        if source := wanted.get(identify(segment)):
            text, state = targets[source.id]
            own = _with_codes_of(segment, text, source)
            if len(CODE.findall(own)) < len(CODE.findall(text)):  # the old text lacks some
                own = escape(spelled(source, text))
            if is_bilingual or own != segment.source:
                changes[segment.id] = Target(own, state)
    return merge(data, name, changes, *pair, only=keys)


def _identity_in(kind: Format) -> Callable[[Segment], Hashable]:
    return _source_and_context if kind.is_bilingual and not kind.holds_all_languages else _id


def _id(segment: Segment) -> Hashable:
    """A plural form has a mark on its id if it is translated from another form's text."""
    return segment.id.removesuffix(COUNTED) if segment.plural else segment.id


def _source_and_context(segment: Segment) -> Hashable:
    """Such a file may number its units, and a translation holds only for the source beside it."""
    return segment.source, segment.context, segment.plural.partition(":")[0]


def _with_codes_of(source: Segment, text: str, translated: Segment) -> str:
    """Each file numbers its codes in its own order. A placeholder may stand more than once."""
    placeholders = {markup: tag for tag, markup in source.codes.items() if tag.startswith("<x")}
    repeated = {tag: placeholders[m] for tag, m in translated.codes.items() if m in placeholders}
    return recoded(text, repeated | tags_by_markup(translated.codes, source.codes))


def _has_same_codes(source: Segment, own: str, text: str) -> bool:
    """A plural form may spell its number out, and so lack its placeholder."""
    kept = CODE.findall(own)
    is_whole = bool(source.plural) or set(kept) >= set(CODE.findall(source.source))
    return is_whole and len(kept) == len(CODE.findall(text))
