"""Finding the word for the sense that another language's approved text shows.

The French says `taupe` and the German draft `Leberfleck`. Of the dictionary's German words for
`mole`, `Maulwurf` is the one that is also a translation of `taupe`.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Indel

from engine.alignment.dictionaries import forms_of
from engine.analysis.source import Source
from engine.inference.bridges import Bridges
from engine.lexicon.compound_parts import parts_of
from engine.lexicon.entries import NOUN
from engine.lexicon.lemmatiser import is_plural
from engine.lexicon.word_classes import word_classes
from engine.model.senses import are_variants
from engine.text.lemmas import has_lemmas, is_known
from engine.text.tokens import Word, words_of

_LONGEST_PHRASE = 3
_BOTH_WAYS = 2  # votes
_COGNATE = 0.65  # likeness in spelling


class Listed(NamedTuple):
    """One of a dictionary's translations of a source word."""

    text: str
    part_of_speech: str
    synonyms: frozenset[str]  # the words of each sense that has it, in lower case


class SenseWords:
    """For one segment, from its approved translations by language."""

    def __init__(
        self, bridges: Bridges, source: Source, approved: Mapping[str, str], language: str
    ) -> None:
        self._bridges, self._source, self._language = bridges, source, language
        self._shown: dict[int, list[Listed]] = {}
        self._approved = {
            code: text for code, text in approved.items() if bridges.link(code, language)
        }

    def listed(self, token: int) -> list[Listed]:
        return _listed(self._bridges, self._source, token, self._language)

    def shown(self, token: int) -> list[Listed]:
        """The token's translations that the approved texts bear out, the best attested first."""
        if not self._approved:
            return []
        if token not in self._shown:
            self._shown[token] = self._borne_out(token) if self.may_be_noun(token) else []
        return self._shown[token]

    def _borne_out(self, token: int) -> list[Listed]:
        nouns = [each for each in self.listed(token) if each.part_of_speech in (NOUN, "")]
        nouns += self._kinds_of(nouns, token)
        votes = {each: self._votes(each.text.lower()) for each in nouns}
        return sorted((each for each in nouns if votes[each]), key=lambda each: -votes[each])

    def _kinds_of(self, nouns: Sequence[Listed], token: int) -> list[Listed]:
        """Compounds of these nouns that an approved text has, as Mistgabel is for `fourche`.

        Beside another content word there are none: the compound would stand for that one too.
        """
        around = self._source.words[max(0, token - 1) : token + 2]
        if sum(bool(forms_of(word, self._source.language)) for word in around) > 1:
            return []
        heads = {each.text.lower() for each in nouns}
        found = sorted({word for _, into in self._evidence.values() for word in into} - heads)
        split = ((word, parts_of(word, self._language)) for word in found if word.isalpha())
        return [
            Listed(word.capitalize(), NOUN, frozenset())
            for word, parts in split
            if len(parts) > 1 and parts[-1] in heads
        ]

    def may_be_noun(self, token: int) -> bool:
        """A determiner or a preposition must open its phrase, if it has other readings too."""
        source, classes = self._source, word_classes(self._source.language)
        if all(each.part_of_speech in (NOUN, "") for each in self.listed(token)):
            return True
        before = [word.key for word in source.words[max(0, token - _LONGEST_PHRASE) : token]]
        opener = next((k for k in reversed(before) if k in classes.negative or not k.isalpha()), "")
        if opener in classes.determiners | classes.prepositions | classes.demonstratives:
            return before[-1] not in classes.infinitive_marks
        return bool(before) and is_plural(source.words[token].text, source.language)

    def contradicts(self, token: int, drafted: Sequence[Word]) -> bool:
        """Whether the words for a token are in another sense than the one shown.

        They are not if they are borne out too, or a near synonym, or a free rendering that the
        dictionaries say nothing about: changing those would do more harm than good.
        """
        shown, language = self.shown(token), self._language
        forms = {form for word in drafted for form in self._bases(word)}
        if not shown or not forms or any(map(self._votes, forms)) or self._is_name(token):
            return False
        if self._are_near(forms, shown):
            return False
        if self._votes(shown[0].text.lower()) < _BOTH_WAYS and self._is_indirectly_borne_out(forms):
            return False
        is_copied = self._source.words[token].key in forms
        is_made_up = has_lemmas(language) and not any(is_known(form, language) for form in forms)
        is_listed = not forms.isdisjoint(each.text.lower() for each in self.listed(token))
        return is_copied or is_made_up or is_listed

    def _are_near(self, forms: set[str], shown: Sequence[Listed]) -> bool:
        words = {each.text.lower() for each in shown}
        if any(forms & each.synonyms for each in shown):
            return True
        is_listed = (each.text.lower() for each in shown if each.synonyms)
        if any(are_variants(form, word) for word in is_listed for form in forms):
            return True
        return bool(self._in_others(forms) & self._in_others(words))

    def _is_indirectly_borne_out(self, forms: set[str]) -> bool:
        """By a cognate in an approved text, or by a word that shares a translation with them."""
        for code, (own, into) in self._evidence.items():
            there = {
                each for form in forms for each in self._bridges.phrases(form, self._language, code)
            }
            if any(into & self._bridges.phrases(each, code, self._language) for each in there):
                return True
            if any(Indel.normalized_similarity(a, b) >= _COGNATE for a in forms for b in own):
                return True
        return False

    def _is_name(self, token: int) -> bool:
        """One of several capitalised words in a row."""
        around = self._source.words[max(1, token - 1) : token + 2]
        is_capitalised = self._source.words[token].text[0].isupper()
        return is_capitalised and sum(word.text[0].isupper() for word in around) > 1

    def _bases(self, word: Word) -> set[str]:
        """The word's own forms, and those of its head if it is a compound that no list has."""
        language = self._language
        is_listed = not has_lemmas(language) or is_known(word.text, language)
        head = word.text if is_listed else parts_of(word.text, language)[-1].capitalize()
        return forms_of(word, language) | forms_of(Word.of(head), language)

    def _votes(self, word: str) -> int:
        """How many dictionaries, in either direction, link the word with an approved text."""
        return sum(
            (word in into) + (not self._bridges.phrases(word, self._language, code).isdisjoint(own))
            for code, (own, into) in self._evidence.items()
        )

    def _in_others(self, words: set[str]) -> set[str]:
        translate = self._bridges.phrases
        return {
            each
            for word in words
            for code in self._approved
            for each in translate(word, self._language, code)
        }

    @cached_property
    def _evidence(self) -> dict[str, tuple[set[str], set[str]]]:
        """By language: its words and phrases, and their translations into ours."""
        found = {}
        for code, text in self._approved.items():
            own = _phrases(words_of(text, code), code)
            into = {t for each in own for t in self._bridges.phrases(each, code, self._language)}
            found[code] = own, into
        return found


def _listed(bridges: Bridges, source: Source, token: int, language: str) -> list[Listed]:
    """Those of one word, nouns first, in the dictionaries' order."""
    senses = [
        (entry.part_of_speech, [each for each in sense.translations if each.isalpha()])
        for form in sorted(forms_of(source.words[token], source.language), key=len)
        for entry in bridges.entries(form, source.language, language)
        if entry.headword.lower() == form
        for sense in entry.senses
    ]
    synonyms: dict[tuple[str, str], set[str]] = {}
    for part, texts in sorted(senses, key=lambda sense: sense[0] != NOUN):
        for text in texts:
            synonyms.setdefault((text, part), set()).update(map(str.lower, texts))
    return [Listed(text, part, frozenset(own)) for (text, part), own in synonyms.items()]


def _phrases(words: Sequence[Word], language: str) -> set[str]:
    """The content words in their dictionary forms, and the short phrases that start with one."""
    found = set()
    for at, word in enumerate(words):
        for first in forms_of(word, language):
            rest = [each.key for each in words[at + 1 : at + _LONGEST_PHRASE]]
            found |= {" ".join([first, *rest[:size]]) for size in range(len(rest) + 1)}
    return found
