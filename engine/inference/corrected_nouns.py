"""Finding the nouns that a revisor replaced in a draft, which may be worth keeping as terms."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from engine.alignment.dictionaries import forms_of
from engine.analysis.source import Source
from engine.inference.bridges import Bridges
from engine.lexicon.entries import NOUN
from engine.lexicon.inflection import capitalises_nouns
from engine.lexicon.lemmatiser import is_plural, readings
from engine.lexicon.word_classes import word_classes
from engine.text.codes import plain
from engine.text.lemmas import is_known, lemma
from engine.text.tokens import Token, Word, tokenise

Anchored = Sequence[tuple[Token, int]]  # each token, and the offset of the one that it translates
_LONGEST_TERM = 3  # tokens, as in "pomme de terre"


class CorrectedNoun(NamedTuple):
    offset: int  # of the noun in the source
    source: str  # this and the next two in their dictionary forms
    drafted: str
    term: str


def corrected_nouns(
    source: Source, draft: Anchored, text: str, language: str, bridges: Bridges
) -> list[CorrectedNoun]:
    """The nouns of the source whose one word in the draft has given way to another in `text`.

    A changed ending, a moved word and a rewritten phrase are none.
    """
    positions = {token.start: at for at, token in enumerate(source.tokens)}
    found = []
    for (old, offset), new in _replacements(draft, tokenise(text, language), language):
        at = positions.get(offset)
        if at is None or not _is_noun(source, at, language, bridges):
            continue
        noun, is_many = _source_noun(source, at)
        drafted = _term([old], "", language, is_many)
        if (term := _term(new, text, language, is_many)) and term.lower() != drafted.lower():
            found.append(CorrectedNoun(offset, noun, drafted, term))
    return found


def counterpart(source: Source, offset: int, translation: Anchored, language: str) -> str:
    """The dictionary form of a source noun's one word in a translation; else empty."""
    own = [t for t, anchor in translation if anchor == offset and forms_of(t.word, language)]
    at = next((at for at, token in enumerate(source.tokens) if token.start == offset), None)
    if at is None or len(own) != 1:
        return ""
    return _term(own, "", language, _source_noun(source, at)[1])


def _replacements(
    draft: Anchored, tokens: Sequence[Token], language: str
) -> Iterator[tuple[tuple[Token, int], Sequence[Token]]]:
    """Pairs a replaced content word with what took its place, articles and endings aside."""
    old = [each for each in draft if forms_of(each[0].word, language)]
    new = [at for at, token in enumerate(tokens) if forms_of(token.word, language)]
    before = [lemma(token.word.text, language) for token, _ in old]
    after = [lemma(tokens[at].word.text, language) for at in new]
    for kind, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if kind != "replace" or b - a != 1:
            continue
        is_moved = before[a] in after or not set(after[c:d]).isdisjoint(before)
        if not is_moved and new[d - 1] - new[c] < _LONGEST_TERM:
            yield old[a], tokens[new[c] : new[d - 1] + 1]


def _is_noun(source: Source, at: int, language: str, bridges: Bridges) -> bool:
    """The dictionaries know it as nothing else, or it ends a phrase that a determiner opens."""
    own, words = source.language, source.words
    entries = (e for form in forms_of(words[at], own) for e in bridges.entries(form, own, language))
    parts = {entry.part_of_speech for entry in entries} - {""}
    if not forms_of(words[at], own) or (parts and NOUN not in parts):
        return False
    if parts == {NOUN}:
        return True
    classes = word_classes(own)
    before = (word for word in reversed(words[max(0, at - _LONGEST_TERM) : at]))
    opener = next((word.key for word in before if not forms_of(word, own)), "")
    is_last = at + 1 == len(words) or not _may_go_on(words[at + 1], own)
    return is_last and opener in classes.determiners | classes.demonstratives


def _may_go_on(word: Word, language: str) -> bool:
    """Whether a noun phrase may go on with this word, which is so unless it is a verb's form."""
    is_verb = lemma(word.text, language) != word.key and not is_plural(word.text, language)
    return bool(forms_of(word, language)) and not is_verb


def _source_noun(source: Source, at: int) -> tuple[str, bool]:
    """Its dictionary form, and whether it stands in the plural."""
    is_many = is_plural(source.words[at].text, source.language)
    return _term([source.tokens[at]], "", source.language, is_many), is_many


def _term(tokens: Sequence[Token], text: str, language: str, is_many: bool) -> str:
    """Empty for what cannot be a noun. A phrase stays as `text` has it."""
    written = tokens[0].word.text
    if len(tokens) > 1:
        written = plain(text[tokens[0].start : tokens[-1].end])
    if capitalises_nouns(language):
        if not written[0].isupper():
            return ""
    elif tokens[0].start == 0 and written.istitle():
        written = written.lower()
    # A singular is left alone: the lemma of the French noun `lime` is the verb `limer`.
    if not is_many or len(tokens) > 1:
        return written
    plurals = (each.base for each in readings(written, language) if each.plural)
    base = next((each for each in plurals if is_known(each, language)), lemma(written, language))
    return base.capitalize() if written[0].isupper() else base
