"""Making the plural of a term that no model has seen, by rules that simplemma checks."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from engine.languages import language_data
from engine.lexicon.word_classes import is_capitals, listed
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.tokens import Word

_SHORTEST_PART = 4


def plural_of(words: Sequence[Word], language: str) -> list[Word]:
    """The plural of a noun phrase. It stays as it is in a language without rules."""
    data, texts = language_data(language, "inflection"), [word.text for word in words]
    stops = listed(language, "inflection", "phrase_ends_at")
    end = next((at for at, word in enumerate(words) if at and word.key in stops), len(words))
    head = 0
    while head + 1 < end:
        agreeing = _as_modifier(texts[head], data)
        if agreeing is None and data.get("plural_of") != "last":
            break
        texts[head] = agreeing or texts[head]
        head += 1
    for at in range(head, end if data.get("plural_of") == "all" else min(head + 1, end)):
        texts[at] = plural_of_word(texts[at], language)
    return [Word.of(text, w.before, w.after) for text, w in zip(texts, words, strict=True)]


@lru_cache(maxsize=50_000)
def plural_of_word(word: str, language: str) -> str:
    """By the first row that is regular, or that gives a known form of the same lemma."""
    data = language_data(language, "inflection")
    if "plural" not in data or len(word) < 3 or not word.isalpha() or is_capitals(word):
        return word
    if "compound_links" in data and not is_known(word, language):
        for cut in range(3, len(word) - _SHORTEST_PART + 1):
            if is_known(last := word[cut:].capitalize(), language):
                return word[:cut] + plural_of_word(last, language).lower()
    for row in data["plural"]:
        form, applied = re.subn(row["from"] + "$", row["to"], word, count=1)
        if applied and (row.get("regular") or _is_attested(form, word, row, language)):
            return form
    return word


def capitalises_nouns(language: str) -> bool:
    return bool(language_data(language, "inflection").get("capitalises_nouns"))


def may_be_verb(translation: str, language: str) -> bool:
    """False only where the language's infinitives have a shape, and this has another."""
    return bool(re.search(language_data(language, "inflection").get("infinitive", ""), translation))


def compound_links(language: str) -> list[str]:
    """What may join the parts of a compound; nothing if the language writes them apart."""
    links = language_data(language, "inflection").get("compound_links", [])
    return links if links and has_lemmas(language) else []


def _as_modifier(word: str, data: dict[str, Any]) -> str | None:
    for row in data.get("modifiers", ()):
        form, applied = re.subn(row["from"] + "$", row["to"], word, count=1)
        if applied:
            return form
    return None


def _is_attested(form: str, word: str, row: dict[str, Any], language: str) -> bool:
    def is_form(text: str) -> bool:
        return is_known(text, language) and lemma(text, language) == lemma(word, language)

    return is_form(form) and not ("unless" in row and is_form(word + row["unless"]))
