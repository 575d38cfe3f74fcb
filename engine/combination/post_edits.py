"""What revisors made of earlier neural drafts, to do the same to the next ones.

As in Simard and Foster (2013), nothing is trained: each confirmed segment counts at once.
"""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from rapidfuzz.distance import Indel, Levenshtein
from rapidfuzz.process import extract

from engine.combination.edits import Edit, differences, edits_towards
from engine.combination.opinions import Opinion
from engine.combination.spelling import letters
from engine.model.senses import is_content
from engine.text.lemmas import lemma
from engine.text.shapes import capitalised
from engine.text.tokens import Word, words_of

_Value = TypeVar("_Value")

_LONGEST_PHRASE = 6  # words, of either side of an edit
_MOST_REPLACEMENTS = 4  # of one phrase; the latest count
_MOST_PRECEDENTS = 24
_MOST_ELSE = 0.25  # of a draft's words may change beside a correction
_MOST_MATCHES, _LEAST_LIKENESS, _SHARPNESS = 4, 0.5, 6


class Precedent(NamedTuple):
    """An earlier draft with the words that an edit replaces."""

    gain: float  # the share of that edit that the revisor made too, from -1 to 1
    neighbours: int  # how many of the two words beside them are the same here
    source: str  # as `letters`
    is_correction: bool  # the revisor made this very edit, and left most of the rest


class _Replacement(NamedTuple):
    words: tuple[Word, ...]
    opened: bool  # whether they stood first in their segment


class _Confirmed(NamedTuple):
    source: str  # this and the next two as `letters`
    draft: str
    final: str
    words: list[Word]
    text: str
    corrections: set[tuple[str, str]]  # as `letters`, before and after


class PostEdits:
    """Of one language pair. Threads may share it."""

    def __init__(self, source_language: str, target_language: str) -> None:
        self._languages, self._lock = (source_language, target_language), threading.Lock()
        self._confirmed: dict[str, _Confirmed] = {}  # by source
        self._sources: dict[str, str] = {}  # as `letters`, to search them
        self._drafts_with: dict[str, dict[str, None]] = defaultdict(dict)  # sources, by word
        self._replacements: dict[str, dict[str, _Replacement]] = defaultdict(dict)

    def __len__(self) -> int:
        return len(self._confirmed)

    def add(self, source: str, text: str, draft: str = "") -> None:
        """A later text for a source replaces the earlier. With no draft it serves as a match."""
        if not text.strip():
            return
        drafted, words = (words_of(each, self._languages[1]) for each in (draft, text))
        spelt = letters(words_of(source, self._languages[0]))
        corrections = set(_corrections(drafted, words, self._languages[1]))
        new = _Confirmed(spelt, letters(drafted), letters(words), words, text, corrections)
        with self._lock:
            self._confirmed[source], self._sources[source] = new, spelt
            for word in new.draft:
                _put_last(self._drafts_with[word], source, None)
            for edit in _anchored_edits(drafted, words, self._languages[1]) if drafted else ():
                own = self._replacements[new.draft[edit.start : edit.stop]]
                _put_last(own, letters(edit.words), _Replacement(edit.words, not edit.start))

    def translation_of(self, source: str) -> str | None:
        return found.text if (found := self._confirmed.get(source)) else None

    def matches(self, source: Sequence[Word]) -> tuple[Opinion, float] | None:
        """The translations of the closest sources, and how close the first is."""
        with self._lock:
            found = extract(
                letters(source),
                self._sources,
                scorer=Indel.normalized_similarity,
                limit=_MOST_MATCHES,
                score_cutoff=_LEAST_LIKENESS,
            )
            sentences = [self._confirmed[key].words for _, _, key in found]
        odds = [likeness**_SHARPNESS for _, likeness, _ in found]
        return (Opinion(sentences, odds), found[0][1]) if found else None

    def edits(self, draft: Sequence[Word]) -> list[Edit]:
        """What has been done before to any phrase of a draft."""
        spelt = letters(draft)
        with self._lock:
            found = [
                _trimmed(draft, Edit(start, stop, _cased_like(draft[start], start, each)))
                for start in range(len(spelt))
                for stop in range(start + 1, min(len(spelt), start + _LONGEST_PHRASE) + 1)
                if (known := self._replacements.get(spelt[start:stop]))
                for each in list(known.values())[-_MOST_REPLACEMENTS:]
            ]
        return [edit for edit in found if self.precedents(spelt, edit)]

    def precedents(self, spelt: str, edit: Edit) -> list[Precedent]:
        """Latest first. An insertion is looked for beside the word before it, or after it."""
        start, stop, new = edit.start, edit.stop, letters(edit.words)
        if start == stop:
            start, stop = (start - 1, stop) if start else (start, stop + 1)
            new = spelt[start : edit.start] + new + spelt[edit.stop : stop]
        old, found = spelt[start:stop], list[Precedent]()
        size = max(1, Levenshtein.distance(old, new))
        content = (word for word in edit.words if is_content(word.key, self._languages[1]))
        brought = set(letters(content)) - set(spelt)
        with self._lock:
            rarest = min((self._drafts_with.get(word, {}) for word in old), key=len)
            for earlier in map(self._confirmed.__getitem__, reversed(rarest)):
                if (at := earlier.draft.find(old)) < 0:
                    continue
                before, after = earlier.draft[:at], earlier.draft[at + len(old) :]
                if not brought.isdisjoint(before + after):
                    continue  # the revisor only moved that word, which this draft does not have
                saved = Levenshtein.distance(earlier.draft, earlier.final)
                saved -= Levenshtein.distance(before + new + after, earlier.final)
                neighbours = (before[-1:] == spelt[:start][-1:]) + (after[:1] == spelt[stop:][:1])
                is_correction = (old, new) in earlier.corrections
                found.append(Precedent(saved / size, neighbours, earlier.source, is_correction))
                if len(found) == _MOST_PRECEDENTS:
                    break
        return found


def _corrections(
    draft: Sequence[Word], final: Sequence[Word], language: str
) -> Iterator[tuple[str, str]]:
    """The changes of wording in a draft that was otherwise kept. Of a rewritten one, none."""
    found = differences(draft, final)
    changed = sum(max(map(len, each)) for each in found)
    for ours, theirs in found:
        others = changed - max(len(ours), len(theirs))
        whole = Edit(ours.start, ours.stop, tuple(final[at] for at in theirs))
        if others > _MOST_ELSE * len(draft) or not (core := _core(draft, whole, language)):
            continue
        for start, stop, words in (whole, core):
            yield letters(draft[start:stop]), letters(words)


def _core(draft: Sequence[Word], edit: Edit, language: str) -> Edit | None:
    """The edit without the articles and the like at its ends; None if it only mends grammar."""
    sides = draft[edit.start : edit.stop], edit.words
    old, new = ([at for at, w in enumerate(side) if is_content(w.key, language)] for side in sides)
    before, after = (
        {lemma(side[at].text, language) for at in own}
        for side, own in zip(sides, (old, new), strict=True)
    )
    if not (old and new) or before == after:
        return None
    return Edit(edit.start + old[0], edit.start + old[-1] + 1, edit.words[new[0] : new[-1] + 1])


def _anchored_edits(draft: Sequence[Word], final: Sequence[Word], language: str) -> Iterator[Edit]:
    """Short edits that replace something: an insertion takes in a word on either side."""
    for edit in edits_towards(draft, final):
        start, stop, words = edit
        if max(stop - start, len(words)) > _LONGEST_PHRASE or any(w.is_code for w in words):
            continue
        if start < stop:
            yield from filter(None, (edit, _core(draft, edit, language)))
            continue
        if start:
            yield Edit(start - 1, stop, (draft[start - 1], *words))
        if stop < len(draft):
            yield Edit(start, stop + 1, (*words, draft[stop]))


def _trimmed(draft: Sequence[Word], edit: Edit) -> Edit:
    start, stop, words = edit
    while words and start < stop and words[0].text == draft[start].text:
        start, words = start + 1, words[1:]
    while words and start < stop and words[-1].text == draft[stop - 1].text:
        stop, words = stop - 1, words[:-1]
    return Edit(start, stop, words)


def _cased_like(old: Word, place: int, replacement: _Replacement) -> tuple[Word, ...]:
    """With a capital at the start of a draft, and none where the old word only had one for that."""
    if not (words := replacement.words) or words[0].key == old.key:
        return words
    first = words[0]
    if not place and old.text[0].isupper():
        first = capitalised(first)
    elif old.text.islower() and replacement.opened and first.text.istitle():
        first = first._replace(text=first.text.lower())
    return first, *words[1:]


def _put_last(ordered: dict[str, _Value], key: str, value: _Value) -> None:
    ordered.pop(key, None)
    ordered[key] = value
