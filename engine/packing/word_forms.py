"""Giving a word that is put into a sentence the form of the one that it replaces."""

from collections.abc import Iterator, Sequence
from itertools import product

from rapidfuzz.distance import Prefix

from engine.languages import language_data
from engine.lexicon.compound_parts import as_front, parts_of
from engine.lexicon.inflection import capitalises_nouns, may_be_verb, plural_of, plural_of_word
from engine.lexicon.word_classes import listed
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.shapes import capitalised
from engine.text.tokens import Word


def in_form_of(
    new: Sequence[Word], old: Sequence[Word], language: str, is_plural: bool
) -> list[Word]:
    """`new` is in its dictionary form. `is_plural` is what the source shows."""
    words, head = list(new), _head(language)
    model = _last_part(old[head], language)
    is_listed_form = words[head].key == lemma(words[head].text, language)
    if not is_listed_form and capitalises_nouns(language) and words[head].text[0].isupper():
        return words  # a noun that is listed in the plural
    was_plural = model.key == _plural(model, language) != lemma(model.text, language)
    is_verbal = _is_verb(model, language) and _is_verb(words[head], language)
    is_noun = (is_plural and was_plural) or (is_listed_form and not is_verbal)
    if is_noun and _needs_plural(model, language, is_plural):
        return _in_plural(words, model, language)
    words[head] = _by_analogy(words[head], model, language) or words[head]
    return words


def _in_plural(words: list[Word], model: Word, language: str) -> list[Word]:
    head = _head(language)
    if words[head].key.endswith("s") and not _has_known_plural(words[head], language):
        return words  # it has no singular, or its plural is the same
    words, ending = plural_of(words, language), model.key.removeprefix(_plural(model, language))
    is_case = ending in listed(language, "inflection", "plural_case_endings")
    if is_case and not words[head].key.endswith((ending, "s")):
        words[head] = Word.of(words[head].text + ending)  # as in German den Bildern
    return words


def is_same_class(new: Sequence[Word], old: Sequence[Word], language: str, opens: bool) -> bool:
    """False where the new words cannot take the old ones' place, as a noun cannot a verb's."""
    head = _head(language)
    if _cannot_be_conjugated(new[head], old[head], language):
        return False
    if capitalises_nouns(language):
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
    if old[0].text[0].isupper() and (opens or not capitalises_nouns(language)):
        first = first if old[0].text.isupper() and not opens else capitalised(first)
    elif old[0].text.islower() and len(words) == 1 and _is_verb(Word.of(first.key), language):
        first = first if capitalises_nouns(language) else Word.of(first.key)  # a button's label
    words = [first._replace(before=old[0].before), *words[1:]]
    return [*words[:-1], words[-1]._replace(after=old[-1].after)]


def _head(language: str) -> int:
    return -1 if language_data(language, "inflection").get("plural_of") == "last" else 0


def _is_verb(word: Word, language: str) -> bool:
    if capitalises_nouns(language) and word.text[0].isupper():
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
    return is_plural or (old.key == plural != base and not capitalises_nouns(language))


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
    if capitalises_nouns(language) and new.text[0].isupper() and not old.key.endswith("s"):
        return None  # only the genitive's ending carries over from one noun to another
    stem = Prefix.similarity(base, old.key)
    own = wanted.capitalize() if new.text[0].isupper() else wanted
    guesses = [*_conjugated(own, base, old.key, language)]
    guesses.append(own[: len(own) - len(base) + stem] + old.key[stem:])
    known = (g for g in guesses if is_known(g, language) and lemma(g, language) == wanted)
    return next((Word.of(each) for each in known if each[:2] == new.text[:2]), None)


def _conjugated(infinitive: str, base: str, form: str, language: str) -> Iterator[str]:
    """The regular forms of a verb that match this form of another verb, of any conjugation."""
    table = language_data(language, "inflection").get("conjugations", ())
    classes, *rows = [[cell.strip("-") for cell in row.split()] for row in table] or [[]]
    for (old, theirs), (new, ours) in product(enumerate(classes), repeat=2):
        if base.endswith(theirs) and infinitive.endswith(ours):
            fitting = (row for row in rows if form == base.removesuffix(theirs) + row[old])
            yield from (infinitive.removesuffix(ours) + row[new] for row in fitting)


def _cannot_be_conjugated(new: Word, old: Word, language: str) -> bool:
    are_verbs = _is_verb(new, language) and _is_verb(old, language)
    is_needed = new.key == lemma(new.text, language) and old.key != lemma(old.text, language)
    return are_verbs and is_needed and _by_analogy(new, old, language) is None
