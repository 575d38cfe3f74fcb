"""Which segments of a new version of a document are those of the old one."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

from rapidfuzz import fuzz

from engine.text.codes import CODE
from translation.formats.documents.segments import Segment

MIN_SIMILARITY = 55
# How many of the old segments that vanished near a new one are compared with it.
_WINDOW = 50
# An image or a tag. XLIFF's `<x id="NAME"/>` counts as a placeholder if it has a name.
# A paragraph that is restyled is still the same one.
_KIND_OF_PARAGRAPH = re.compile("p|h[1-6]|li|blockquote")
_MARKUP = re.compile(r"""!\[|<(?!(x|ph) id=["']\D)[\w:.-]+""")


@dataclass(frozen=True)
class Changes:
    """`unchanged` and `changed` give the old id for each new id."""

    unchanged: dict[str, str]
    changed: dict[str, str]
    added: list[str]
    removed: list[str]


def match_versions(old: Sequence[Segment], new: Sequence[Segment]) -> Changes:
    """Pairs two versions' segments. The same wording is unchanged, wherever it has moved.

    A segment is changed if it has the key of one that vanished, or resembles one that vanished
    from the same place. Ids are no evidence, since most formats number segments by position.
    """
    matching = _Matching(old, new)
    matching.pair_in_order()
    matching.pair_by(_content)
    matching.pair_by(lambda segment: (_wording(segment), _form(segment)))
    unchanged = dict(matching.pairs)
    keys = _unique_keys(old) & _unique_keys(new)
    matching.pair_by(lambda segment: _key(segment) if _key(segment) in keys else None)
    matching.pair_similar()
    pairs = sorted(matching.pairs.items())
    return Changes(
        unchanged={new[at].id: old[was].id for at, was in pairs if at in unchanged},
        changed={new[at].id: old[was].id for at, was in pairs if at not in unchanged},
        added=[segment.id for at, segment in enumerate(new) if at not in matching.pairs],
        removed=[old[was].id for was in matching.vanished()],
    )


def wording(source: str, codes: Mapping[str, str]) -> tuple[str, ...]:
    """Returns what a translation depends on: the source's text, and what its placeholders name.

    Formatting, a link's address and an image's file go along with their codes, so they are no part.
    """
    marks = (codes.get(tag, "") for tag in CODE.findall(source) if tag.startswith("<x"))
    return source, *(kind[0] if (kind := _MARKUP.match(mark)) else mark for mark in marks)


def _wording(segment: Segment) -> Hashable:
    return wording(segment.source, segment.codes)


def _form(segment: Segment) -> str:
    return segment.plural.partition(":")[0]


def _content(segment: Segment) -> Hashable:
    is_body = segment.paragraph and _KIND_OF_PARAGRAPH.fullmatch(segment.context)
    return _wording(segment), "" if is_body else segment.context, _form(segment)


def _key(segment: Segment) -> Hashable:
    """Only a segment that the file itself names has a key; a sentence's context is a place."""
    return (segment.context, _form(segment)) if segment.context and not segment.paragraph else None


def _unique_keys(segments: Sequence[Segment]) -> set[Hashable]:
    return {key for key, count in Counter(map(_key, segments)).items() if key and count == 1}


class _Matching:
    def __init__(self, old: Sequence[Segment], new: Sequence[Segment]) -> None:
        self._old, self._new = old, new
        self.pairs: dict[int, int] = {}  # new index -> old index

    def vanished(self) -> list[int]:
        taken = set(self.pairs.values())
        return [was for was in range(len(self._old)) if was not in taken]

    def pair_in_order(self) -> None:
        """Segments that occur once anchor their neighbours, so that repeats keep their own work."""
        before, after = list(map(_content, self._old)), list(map(_content, self._new))
        counts, places = Counter(before), {content: was for was, content in enumerate(before)}
        once = {
            content for content, count in Counter(after).items() if count == 1 == counts[content]
        }
        self.pairs = {at: places[content] for at, content in enumerate(after) if content in once}
        taken = set(self.pairs.values())
        anchors = [(-1, -1), *self.pairs.items(), (len(after), len(before))]
        for step in (1, -1):
            for at, was in anchors:
                at, was = at + step, was + step
                while 0 <= at < len(after) and 0 <= was < len(before) and after[at] == before[was]:
                    if at in self.pairs or was in taken:
                        break
                    self.pairs[at] = was
                    taken.add(was)
                    at, was = at + step, was + step

    def pair_by(self, key: Callable[[Segment], Hashable]) -> None:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for was in self.vanished():
            waiting[key(self._old[was])].append(was)
        for at, segment in enumerate(self._new):
            if at not in self.pairs and (found := key(segment)) is not None and waiting[found]:
                self.pairs[at] = waiting[found].popleft()

    def pair_similar(self) -> None:
        vanished, scored, place = self.vanished(), [], 0
        for at, segment in enumerate(self._new):
            place = self.pairs.get(at, place) + (at not in self.pairs)
            if at not in self.pairs:
                start = max(0, bisect_left(vanished, place) - _WINDOW // 2)
                for was in vanished[start : start + _WINDOW]:
                    other = self._old[was]
                    score = fuzz.ratio(segment.source, other.source, score_cutoff=MIN_SIMILARITY)
                    if score and _form(segment) == _form(other):
                        scored.append((-score, abs(was - place), at, was))
        free = set(vanished)
        for _, _, at, was in sorted(scored):
            if at not in self.pairs and was in free:
                self.pairs[at] = was
                free.remove(was)
