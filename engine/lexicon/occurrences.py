"""Finding where the keys of a dictionary or a termbase occur in a sentence."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from engine.lexicon.keys import PHRASE, POSSESSOR, REFLEXIVE, SLOTS
from engine.lexicon.lemmatiser import Reading, has_complete_tables, readings
from engine.lexicon.word_classes import is_hyphen, word_classes
from engine.text.tokens import Word

_LONGEST_SLOT = 8
_LONGEST_POSSESSOR = 4
_MOST_HYPHENS = 4
_MOST_SLOTS = 2

# Whether something is filed under a key. One that ends in a space is the beginning of another.
Index = Callable[[str], bool]


class Gap(NamedTuple):
    tokens: range
    kind: str = PHRASE


class Occurrence(NamedTuple):
    key: str
    tokens: range  # from its first word to its last
    reading: Reading  # of the word that is inflected, if one is
    gaps: tuple[Gap, ...] = ()
    doubtful: bool = False  # its words may well be here each on its own account

    @property
    def own_tokens(self) -> list[int]:
        return [at for at in self.tokens if not any(at in gap.tokens for gap in self.gaps)]


class Walk:
    """Follows the index word by word, so that only what it holds is ever tried."""

    def __init__(self, words: Sequence[Word], language: str, index: Index) -> None:
        self._words, self._language, self._holds = words, language, index
        self._classes = word_classes(language)
        self._inflects_once = has_complete_tables(language)

    def occurrences(self) -> Iterator[Occurrence]:
        for start in range(len(self._words)):
            yield from self._extend(Occurrence("", range(start, start), Reading("")))

    def _extend(self, so_far: Occurrence) -> Iterator[Occurrence]:
        for end, reading in self._next_words(so_far.tokens.stop):
            if so_far.reading.inflected and reading.inflected and self._inflects_once:
                continue
            marked = so_far.reading if so_far.reading.inflected else reading
            tokens = range(so_far.tokens.start, end)
            yield from self._arrive(
                Occurrence(so_far.key + reading.base, tokens, marked, so_far.gaps)
            )

    def _arrive(self, found: Occurrence) -> Iterator[Occurrence]:
        if self._holds(found.key):
            yield found
        key, start, end = found.key + " ", found.tokens.start, found.tokens.stop
        if end == len(self._words) or not self._holds(key):
            return
        after_hyphen = range(start, end + is_hyphen(self._words, end))
        yield from self._extend(found._replace(key=key, tokens=after_hyphen))
        for kind in SLOTS if len(found.gaps) < _MOST_SLOTS else ():
            if self._holds(f"{key}{kind} ") or self._holds(key + kind):
                for stop in self._slot_ends(kind, end):
                    gaps = (*found.gaps, Gap(range(end, stop), kind))
                    filled = Occurrence(key + kind, range(start, stop), found.reading, gaps)
                    yield from self._arrive(filled)

    def _next_words(self, at: int) -> Iterator[tuple[int, Reading]]:
        """The readings of the next word, and of those that hyphens join to it written as one."""
        text = ""
        for last in range(at, min(at + 2 * _MOST_HYPHENS + 1, len(self._words)), 2):
            text += self._words[last].text
            yield from ((last + 1, reading) for reading in readings(text, self._language))
            if not is_hyphen(self._words, last + 1):
                break

    def _slot_ends(self, kind: str, start: int) -> Iterator[int]:
        classes, first = self._classes, self._words[start].key
        if first in {REFLEXIVE: classes.reflexives, POSSESSOR: classes.possessives}.get(kind, ()):
            yield start + 1
        longest = {PHRASE: _LONGEST_SLOT, POSSESSOR: _LONGEST_POSSESSOR}.get(kind, 0)
        for at in range(start, min(start + longest, len(self._words))):
            word = self._words[at]
            is_genitive = word.identity in classes.genitives
            is_word = word.text[0].isalnum() or word.is_code or is_hyphen(self._words, at)
            if not (is_word or is_genitive) or word.key in classes.clause_openers:
                return
            if kind == PHRASE or (is_genitive and at > start):
                yield at + 1
