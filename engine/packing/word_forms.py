"""Giving a word that is put into a sentence the form of the one that it replaces."""

from collections.abc import Sequence

from rapidfuzz.distance import Prefix

from engine.languages import language_data
from engine.lexicon.compound_parts import as_front, parts_of
from engine.lexicon.inflection import may_be_verb, plural_of, plural_of_word
from engine.lexicon.word_classes import listed
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.shapes import capitalised
from engine.text.tokens import Word

_LONGEST_STEM_CHANGE = 3  # letters that two conjugations may differ in, before their endings


def in_form_of(
    new: Sequence[Word], old: Sequence[Word], language: str, is_plural: bool
) -> list[Word]:
    """`new` is in its dictionary form. `is_plural` is what the source shows."""
    words, head = list(new), _head(language)
    model = _last_part(old[head], language)
    is_verbal = _is_verb(model, language) and _is_verb(words[head], language)
    is_listed_form = words[head].key == lemma(words[head].text, language)
    if not is_listed_form and _capitalises_nouns(language) and words[head].text[0].isupper():
        return words  # a noun that is listed in the plural
    if is_verbal or not is_listed_form or not _needs_plural(model, language, is_plural):
        words[head] = _by_analogy(words[head], model, language) or words[head]
        return words
    if words[head].key.endswith("s") and not _has_known_plural(words[head], language):
        return words  # it has no singular, or its plural is the same
    words, ending = plural_of(words, language), model.key.removeprefix(_plural(model, language))
    if ending in listed(language, "inflection", "plural_case_endings") and not words[
        head
    ].key.endswith((ending, "s")):
        words[head] = Word.of(words[head].text + ending)  # a case's, as in German den Bildern
    return words


def is_same_class(new: Sequence[Word], old: Sequence[Word], language: str, opens: bool) -> bool:
    """False where one is clearly a noun and the other is not. `opens` a sentence, if it does."""
    head = _head(language)
    if _capitalises_nouns(language):
        is_noun, was_noun = (each[head].text[0].isupper() for each in (new, old))
        return is_noun == was_noun or (opens and len(old) == 1 and not is_noun)
    is_infinitive = _is_verb(new[0], language) and new[0].key == lemma(new[0].text, language)
    return not is_infinitive or _is_verb(old[0], language)


def in_compound(
    words: Sequence[Word], front: str, end: str, language: str, is_foreign: bool
) -> list[Word]:
    """The words as the middle of a compound. Several words, or a foreign one, take hyphens."""
    if not front and not end:
        return list(words)
    texts = [word.text for word in words if word.text != "-"]
    if is_foreign or len(texts) > 1 or not texts[0][1:].islower():
        parts = [front, *texts, end.capitalize()]
        hyphen = Word.of("-", "", "")
        return [each for text in parts if text for each in (hyphen, Word.of(text))][1:]
    middle = as_front(texts[0], language) if end else texts[0]
    return [Word.of(front + (middle.lower() if front else middle) + end)]


def cased_like(words: list[Word], old: Sequence[Word], language: str, opens: bool) -> list[Word]:
    """With the old words' spacing, and their capital where it is not a noun's."""
    first = words[0]
    if old[0].text[0].isupper() and (opens or not _capitalises_nouns(language)):
        first = first if old[0].text.isupper() and not opens else capitalised(first)
    elif old[0].text.islower() and len(words) == 1 and _is_verb(Word.of(first.key), language):
        first = first if _capitalises_nouns(language) else Word.of(first.key)  # a button's label
    words = [first._replace(before=old[0].before), *words[1:]]
    return [*words[:-1], words[-1]._replace(after=old[-1].after)]


def _head(language: str) -> int:
    return -1 if language_data(language, "inflection").get("plural_of") == "last" else 0


def _capitalises_nouns(language: str) -> bool:
    return bool(language_data(language, "inflection").get("capitalises_nouns"))


def _is_verb(word: Word, language: str) -> bool:
    if _capitalises_nouns(language) and word.text[0].isupper():
        return False
    has_shape = "infinitive" in language_data(language, "inflection")
    return has_shape and may_be_verb(lemma(word.text, language), language)


def _last_part(word: Word, language: str) -> Word:
    """Of a compound that no word list has."""
    if not has_lemmas(language) or is_known(word.text, language):
        return word
    parts = parts_of(word.text, language)
    return Word.of(parts[-1].capitalize()) if len(parts) > 1 else word


def _needs_plural(old: Word, language: str, is_plural: bool) -> bool:
    """The words round the old one agree with it, so its own number counts where it shows one."""
    base, plural = lemma(old.text, language), _plural(old, language)
    if old.key == base and base != plural and has_lemmas(language) and is_known(base, language):
        return False
    # Where nouns have cases, a singular may look like the plural.
    return is_plural or (old.key == plural != base and not _capitalises_nouns(language))


def _has_known_plural(word: Word, language: str) -> bool:
    return has_lemmas(language) and is_known(plural_of_word(word.text, language), language)


def _plural(word: Word, language: str) -> str:
    base = lemma(word.text, language)
    return plural_of_word(base.capitalize() if word.text[0].isupper() else base, language).lower()


def _by_analogy(new: Word, old: Word, language: str) -> Word | None:
    """As `old` is to its lemma. The result must be a known form of the new word's lemma."""
    base, wanted = lemma(old.text, language), lemma(new.text, language)
    if old.key == base or not has_lemmas(language):
        return None
    if _capitalises_nouns(language) and new.text[0].isupper() and not old.key.endswith("s"):
        return None  # only the genitive's ending carries over from one noun to another
    stem = Prefix.similarity(base, old.key)
    endings = [old.key[at:] for at in range(max(1, stem - 2), min(stem + 2, len(old.key)) + 1)]
    cut = len(base) - stem
    own = wanted.capitalize() if new.text[0].isupper() else wanted
    guesses = [own[: len(own) - cut] + old.key[stem:]]
    guesses += [
        own[: len(own) - dropped] + ending
        for ending in endings
        for dropped in range(_LONGEST_STEM_CHANGE + 1)
        if ending and _is_verb(new, language)
    ]
    known = (g for g in guesses if is_known(g, language) and lemma(g, language) == wanted)
    return next((Word.of(each) for each in known if each[:2] == new.text[:2]), None)
