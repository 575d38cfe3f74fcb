"""Words whose full stop need not end a sentence."""

from functools import lru_cache

import regex

from engine.languages import language_data
from engine.languages.cldr import locale_of

_LAST_WORD = regex.compile(r"(?r)(?<![\p{L}\p{M}])(\p{L}[\p{L}\p{M}.-]{0,20})\.")
_INITIALS = regex.compile(r"(?:\p{L}{1,2}\.)+\p{L}{1,2}")


def last_word(text: str) -> str:
    """The word before the text's final full stop, if there is one."""
    found = _LAST_WORD.match(text[-24:])
    return found[1] if found else ""


def ends_in_abbreviation(text: str, language: str) -> bool:
    word = last_word(text)
    return word.lower() in _abbreviations(language) or bool(_INITIALS.fullmatch(word))


def leads_on(text: str, language: str) -> bool:
    """Whether it ends in an abbreviation that something must follow, such as `Dr.` or `e.g.`."""
    word, leading = last_word(text), language_data(language, "text").get("leading", "").split()
    return word in leading or word[:1].lower() + word[1:] in leading


@lru_cache(maxsize=256)
def _abbreviations(language: str) -> frozenset[str]:
    """The language's lists, and CLDR's short names of months, days and eras."""
    data, locale = language_data(language, "text"), locale_of(language)
    words = [*data.get("titles", ()), *data.get("leading", "").split()]
    words += data.get("abbreviations", "").split()
    if locale:
        for names in (locale.months["format"], locale.days["format"], locale.eras):
            short = names["abbreviated"].values()
            words += (name.split()[-1] for name in short if name.endswith("."))
    return frozenset(word.lower().removesuffix(".") for word in words)
