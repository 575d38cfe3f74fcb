"""Strossa's two modes: looking up what was typed, and running over a text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice

from engine.analysis.source import Source, analyse
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry
from engine.lexicon.finding import Finder, Found, verbs_among
from engine.lexicon.keys import headword_keys
from engine.text.codes import plain

Span = tuple[int, int]


@dataclass(frozen=True)
class HeadwordMatch:
    """One headword for one place in a text."""

    text: str  # as it is written, from its first word to its last, without codes
    spans: tuple[Span, ...]  # of its own words in the coded text: two where a particle stands apart
    headword: str
    entries: tuple[Entry, ...]
    affixes: tuple[str, ...] = ()  # as ("-ment",), if the text is only derived from the headword
    doubtful: bool = False  # an idiom that may be chance, so its words are given as well

    @property
    def translations(self) -> list[str]:
        return list(dict.fromkeys(each for entry in self.entries for each in entry.translations))


@dataclass(frozen=True)
class Answer:
    matches: list[HeadwordMatch]
    idioms: list[HeadwordMatch]  # those that contain what was typed; among them, a verb's particles


class Lexicon:
    """The dictionaries of one language pair, the most trusted first. Safe to share."""

    def __init__(self, dictionaries: Sequence[Dictionary]) -> None:
        if not dictionaries:
            raise ValueError("A lexicon needs a dictionary.")
        self.dictionaries = tuple(dictionaries)
        self.source_language = dictionaries[0].source_language
        self.target_language = dictionaries[0].target_language

    def look_up(self, typed: str, most_idioms: int = 30) -> Answer:
        """The entries for any form of a word or phrase, given as coded text."""
        source = analyse(typed, self.source_language)
        found = Finder(self.dictionaries, source.words).find(with_negative_words=True)
        words = [at for at, word in enumerate(source.words) if any(map(str.isalnum, word.text))]
        whole = [f for f in found if words and {words[0], words[-1]} <= set(f.occurrence.tokens)]
        matches = _merged([m for each in whole for m in _matches(each, source, 0)])
        # A headword typed as the dictionary writes it, with its slots, is no running text.
        keys = headword_keys(Entry(plain(typed).strip(), ()), self.source_language)
        matches = matches or _as_typed(typed, (e for key in keys for e in self._entries(key)))
        verbs_only = dict.fromkeys(keys, False) | {
            each.occurrence.key: each.occurrence.reading.is_verbal
            for each in whole
            if not each.occurrence.reading.affixes
        }
        shown = {match.headword for match in matches}
        groups = (
            [entry for entry in entries if entry.headword not in shown]
            for entries in self._containing(verbs_only)
        )
        idioms = _as_typed(typed, chain(*islice(filter(None, groups), most_idioms)))
        return Answer(matches or self.run_over(typed), idioms[:most_idioms])

    def run_over(self, text: str) -> list[HeadwordMatch]:
        """The entries for a coded text in order, with an idiom in place of its words."""
        source, matches = analyse(text, self.source_language), list[HeadwordMatch]()
        for sentence in source.sentences:
            words = source.words[sentence.start : sentence.stop]
            for found in _shown(Finder(self.dictionaries, words).find(with_negative_words=False)):
                matches += _matches(found, source, sentence.start)
        return _merged(matches)

    def _containing(self, verbs_only: dict[str, bool]) -> Iterator[list[Entry]]:
        """The entries of each idiom that has one of these keys in it."""
        for key, is_verb in verbs_only.items():
            word = max(key.split(), key=len)
            idioms = dict.fromkeys(i for each in self.dictionaries for i in each.idioms_with(word))
            for idiom in sorted(idioms, key=lambda each: each.count(" ")):
                if key == word or f" {key} " in f" {idiom} ":
                    entries = self._entries(idiom)
                    yield verbs_among(entries, self.target_language) if is_verb else entries

    def _entries(self, key: str) -> list[Entry]:
        return [entry for dictionary in self.dictionaries for entry in dictionary.entries(key)]


def _as_typed(typed: str, entries: Iterable[Entry]) -> list[HeadwordMatch]:
    text, spans = plain(typed).strip(), ((0, len(typed)),)
    return _merged([HeadwordMatch(text, spans, entry.headword, (entry,)) for entry in entries])


def _shown(found: list[Found]) -> list[Found]:
    """Longer idioms go first, and a particle belongs to the nearest verb that can take it."""

    def rank(each: Found) -> tuple[bool, int, int]:
        occurrence = each.occurrence
        return occurrence.doubtful, -len(occurrence.own_tokens), len(occurrence.tokens)

    shown: list[Found] = []
    taken: dict[int, set[int]] = {}  # from a token to all those of an idiom that has it
    hidden: set[int] = set()
    for each in sorted((each for each in found if each.is_phrase), key=rank):
        own = set(each.occurrence.own_tokens)
        others = [taken[at] for at in own if taken.get(at, own) != own]
        may_overlap = not each.occurrence.gaps and not each.occurrence.doubtful
        if not others or (may_overlap and not any(own < other for other in others)):
            shown.append(each)
            taken = dict.fromkeys(own, own) | taken
            hidden |= set() if each.occurrence.doubtful else own
    shown += [f for f in found if not f.is_phrase and f.occurrence.tokens.start not in hidden]
    return sorted(shown, key=lambda each: each.occurrence.tokens.start)


def _matches(found: Found, source: Source, first: int) -> Iterator[HeadwordMatch]:
    occurrence, spans = found.occurrence, []
    for _, run in groupby(enumerate(occurrence.own_tokens), lambda pair: pair[1] - pair[0]):
        tokens = [source.tokens[first + at] for _, at in run]
        spans.append((tokens[0].start, tokens[-1].end))
    text = plain(source.text[spans[0][0] : source.tokens[first + occurrence.tokens[-1]].end])
    affixes, doubtful = occurrence.reading.affixes, occurrence.doubtful
    for entry in found.entries:
        yield HeadwordMatch(text, tuple(spans), entry.headword, (entry,), affixes, doubtful)


def _merged(matches: list[HeadwordMatch]) -> list[HeadwordMatch]:
    """One match for each place and headword."""
    groups: dict[tuple[tuple[Span, ...], str], list[HeadwordMatch]] = {}
    for match in matches:
        groups.setdefault((match.spans, match.headword), []).append(match)
    return [
        replace(group[0], entries=tuple(dict.fromkeys(e for each in group for e in each.entries)))
        for group in groups.values()
    ]
