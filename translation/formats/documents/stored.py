"""A file read again for the segments that were stored from it, perhaps by an earlier release.

Sentences are found again by their text (see `paragraphs.py`) and codes by the markup that they
stand for, so neither the sentence splitter nor the placeholder patterns need stay as they were.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rapidfuzz.distance import Prefix

from engine.text.codes import CODE, escape, pieces, plain
from translation.formats.documents.recoding import recoded, tags_by_markup
from translation.formats.documents.segments import Document, Segment, Target, Targets


@dataclass(frozen=True)
class StoredReading:
    """How a file was read when it was stored. Each segment needs its id, source and codes."""

    format: str
    version: int
    segments: Iterable[Segment]

    @cached_property
    def by_id(self) -> dict[str, Segment]:
        return {segment.id: segment for segment in self.segments}

    @cached_property
    def sentences(self) -> dict[str, list[Segment]]:
        """The segments, in order, by the key of the paragraph that they may have come from."""
        sentences = defaultdict(list)
        for segment in self.by_id.values():
            sentences[segment.id.rpartition(".")[0]].append(segment)
        return dict(sentences)


class StoredDocument:
    """Today's reading of a file, with the sources and codes that were stored."""

    def __init__(self, document: Document, stored: Mapping[str, Segment]) -> None:
        self._document, self._stored = document, stored
        self._found = {segment.id: segment for segment in document.segments}
        self.segments = [self._as_stored(found) for found in document.segments]
        # A form that the language was not given then takes the translation of the same source.
        forms = [s for s in document.segments if s.plural and s.id not in stored and not s.target]
        self._lenders = _same_sources(forms, stored.values())
        lent = {lender.id for lender in self._lenders.values()} - self._found.keys()
        self.segments += [stored[segment_id] for segment_id in sorted(lent)]

    def _as_stored(self, found: Segment) -> Segment:
        stored = self._stored.get(found.id)
        if stored is None or _is_coded_alike(stored, found):
            return found
        if found.paragraph and spelled(stored).split() != spelled(found).split():
            return found  # It has just been merged with the next.
        if CODE.search(stored.source) and not stored.codes:
            return found  # Codes that come without their markup cannot be carried over.
        return replace(
            found,
            source=stored.source,
            codes=stored.codes,
            target=carry_codes(found.target, found, stored),
            candidates=tuple(
                each._replace(text=carry_codes(each.text, found, stored))
                for each in found.candidates
            ),
        )

    def write(self, targets: Targets) -> bytes:
        written = {}
        for found in self._found.values():
            stored = self._stored.get(found.id) or self._lenders.get(found.id)
            if stored and stored.id in targets:
                text, state = targets[stored.id]
                written[found.id] = Target(carry_codes(text, stored, found), state)
            elif found.id in targets:
                written[found.id] = targets[found.id]
        return self._document.write(written)


def spelled(segment: Segment, coded: str | None = None) -> str:
    """Its source, or another text with its codes, with the markup in place of each code."""
    return "".join(
        piece if isinstance(piece, str) else segment.codes.get(piece.tag, "")
        for piece in pieces(segment.source if coded is None else coded)
    )


def carry_codes(text: str, old: Segment, new: Segment) -> str:
    """A translation made for one reading of a segment, with the codes of another."""
    if _is_coded_alike(old, new):
        return text
    tags = tags_by_markup(old.codes, new.codes)
    if old.source == new.source:
        tags |= {tag: tag for tag in CODE.findall(old.source)}
    # Placeholders are written as they stand, so one reading's code can be the other's text.
    as_text = f"{spelled(new)}\n{spelled(new, new.target)}"
    known = {markup: tag for tag, markup in new.codes.items() if markup and tag[1] == "x"}
    for tag, markup in old.codes.items():
        if tag not in tags and markup and markup in as_text:
            tags[tag] = known.get(markup, escape(markup)) if tag[1] == "x" else escape(markup)
    unused = {escape(m): tag for m, tag in known.items() if tag not in tags.values()}
    return _with_codes(recoded(text, tags), unused)


def _with_codes(text: str, tags: Mapping[str, str]) -> str:
    """The text with a tag for each piece of markup that it spells out."""
    spellings = sorted(filter(str.strip, tags), key=len, reverse=True)
    pattern = "|".join([CODE.pattern, *map(re.escape, spellings)])
    return re.sub(pattern, lambda match: tags.get(match[0], match[0]), text)


def _is_coded_alike(old: Segment, new: Segment) -> bool:
    """A part of a split may have lost the kind of space that it ended in."""
    return old.source.split() == new.source.split() and all(
        new.codes.get(tag) == markup for tag, markup in old.codes.items()
    )


def _same_sources(forms: list[Segment], stored: Iterable[Segment]) -> dict[str, Segment]:
    """For each form, the stored segment with its words whose id is most like its own."""
    by_words = defaultdict(list)
    for segment in stored if forms else ():
        by_words[plain(segment.source)].append(segment)
    return {
        form.id: max(reversed(same), key=lambda other: Prefix.similarity(form.id, other.id))
        for form in forms
        if (same := by_words[plain(form.source)])
    }
