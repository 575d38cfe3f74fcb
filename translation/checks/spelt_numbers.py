"""Whether a text has a number in words or in Roman numerals, by CLDR's spell-out rules."""

import re
from contextlib import suppress
from functools import lru_cache

import regex
from unicode_rbnf import FormatPurpose, RbnfEngine
from unicode_rbnf.engine import RbnfError

from engine.languages import base_language
from engine.languages.cldr import has_spaces, script_of
from translation.checks.conventions import conventions_of

_LARGEST = 10**12
_NUMERALS = ("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I")
_ROMAN = dict(zip(_NUMERALS, (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), strict=True))


def is_spelt(number: int, text: str, language: str) -> bool:
    if not 0 <= number <= _LARGEST:
        return False
    return bool(_words_for(number, language).search(_folded(text))) or _is_roman(number, text)


def has_minus_word(text: str, language: str) -> bool:
    """By how the language's "minus one" differs from its "one"."""
    plain = " ".join(_spellings(1, language)).split()
    words = {word for each in _spellings(-1, language) for word in each.split()} - set(plain)
    return any(word[:4] in _folded(text) for word in words)


def _is_roman(number: int, text: str) -> bool:
    """Alone, a letter is a numeral only with an ordinal's ending, as in `Ve siècle`."""
    numeral = ""
    for letters, value in _ROMAN.items() if number < 4000 else ():
        times, number = divmod(number, value)
        numeral += letters * times
    ending = "(?:e|er|ème|º)" + ("?" if len(numeral) > 1 else "")
    return bool(numeral and re.search(rf"\b{numeral}{ending}\b", text))


@lru_cache(maxsize=4096)
def _words_for(number: int, language: str) -> regex.Pattern[str]:
    """A longer word is known by its stem, so that it may be inflected or begin a compound."""
    beginnings = conventions_of(language).number_words.get(str(number), "").split()
    patterns = [regex.escape(beginning) for beginning in beginnings]
    is_spaced = has_spaces(language) and script_of(language) != "Kore"
    for word in _spellings(number, language):
        stem = word[:-1] if len(word) > 4 and is_spaced else word
        patterns.append(regex.escape(stem) + (r"\b" if len(word) < 4 and is_spaced else ""))
    start = r"\b" if has_spaces(language) and script_of(language) not in ("Arab", "Hebr") else ""
    return regex.compile(f"{start}(?:{'|'.join(patterns) or '(?!)'})")


def _spellings(number: int, language: str) -> set[str]:
    words: set[str] = set()
    if engine := _engine(language):
        for purpose in (FormatPurpose.CARDINAL, FormatPurpose.ORDINAL):
            with suppress(RbnfError, ValueError):  # not every language has ordinals
                words.update(engine.format_number(number, purpose).text_by_ruleset.values())
    return {_folded(word) for word in words if word and not re.search(r"\d", word)}


@lru_cache(maxsize=128)
def _engine(language: str) -> RbnfEngine | None:
    base = base_language(language)
    names = (
        language.replace("-", "_"),
        f"{base}_{script_of(language)}",
        {"nb": "no"}.get(base, base),
    )
    known = RbnfEngine.get_supported_languages()
    return next((RbnfEngine.for_language(name) for name in names if name in known), None)


def _folded(text: str) -> str:
    return re.sub(r"[\s-]+", " ", re.sub("[_\xad\u200b]", "", text.lower())).replace("ё", "е")
