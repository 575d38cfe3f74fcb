"""The ways in which a neural model fails on a sentence, however sure it is."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum

import regex

from engine.text.lemmas import has_lemmas, is_known
from engine.text.untranslated import is_mostly_untranslated

_WIDE = regex.compile(r"[\p{Han}\p{Hangul}\p{Hiragana}\p{Katakana}]")
_REPEATED = re.compile(r"(.{2,60}?)\1{2,}")
_SHORT_WORD = re.compile(r"\b[^\W\d_]{2,7}\b(?!['’])")
_ORDINARY_RUN = re.compile(r"(?=\b((?:[a-z]+ ){5}[a-z]+)\b)")  # six words in lower case
_LONG_NUMBER = re.compile(r"\d{3,}")
_SHORTEST, _LONGEST = 0.68, 2.2  # times the source's length
_SLACK = 12  # characters added to both lengths, so that short texts may vary more


class Fault(IntEnum):
    """From the least grave to the most."""

    NONE = 0
    SLIP = 1  # in a number or a mark
    LOST_PLACEHOLDER = 2
    PARTLY_UNTRANSLATED = 3
    CUT_SHORT = 4
    OTHER_LANGUAGE = 5
    UNTRANSLATED = 6
    LOOP = 7


def find_fault(
    source: str,
    text: str,
    languages: tuple[str, str],
    *,
    keeps_placeholders: bool = True,
    other_languages: Sequence[str] = (),
) -> Fault:
    """The gravest. `other_languages` are those that the model can also write."""
    ratio = (length(text) + _SLACK) / (length(source) + _SLACK)
    if ratio > _LONGEST or (_loops(text) and not _loops(source)):
        return Fault.LOOP
    if is_mostly_untranslated(source, text, *languages):
        return Fault.UNTRANSLATED
    if _is_foreign(source, text, languages[1], other_languages):
        return Fault.OTHER_LANGUAGE
    if ratio < _SHORTEST or not text.strip():
        return Fault.CUT_SHORT
    if any(run in text for run in _ORDINARY_RUN.findall(source)):
        return Fault.PARTLY_UNTRANSLATED
    if not keeps_placeholders:
        return Fault.LOST_PLACEHOLDER
    digits = re.sub(r"\D", "", text)
    is_lost = any(number not in digits for number in _LONG_NUMBER.findall(source))
    is_lopsided = text.count("(") - text.count(")") != source.count("(") - source.count(")")
    has_new_dash = text.startswith("-") and not source.startswith("-")
    return Fault.SLIP if is_lost or is_lopsided or has_new_dash else Fault.NONE


def length(text: str) -> float:
    """In letters of an alphabet, to compare across scripts."""
    return len(text) + 1.8 * len(_WIDE.findall(text))


def _is_foreign(source: str, text: str, language: str, others: Sequence[str]) -> bool:
    """A model of several languages may slip into another. Long words may be new compounds."""
    if not others or not has_lemmas(language):
        return False
    new = set(_SHORT_WORD.findall(text.lower())) - set(_SHORT_WORD.findall(source.lower()))
    known = sum(is_known(word, language) for word in new)
    return len(new) - known > max(1, len(new) / 3) and any(
        sum(is_known(word, other) for word in new) > known for other in others if has_lemmas(other)
    )


def _loops(text: str) -> bool:
    """Whether something is said three times running, or a long phrase four times."""
    words = text.lower().split()
    phrases = Counter(zip(words, words[1:], words[2:], words[3:], strict=False))
    return max(phrases.values(), default=0) > 3 or any(
        len(found[0]) >= 12 and any(map(str.isalpha, found[1]))
        for found in _REPEATED.finditer(f"{text.lower()} ")
    )
