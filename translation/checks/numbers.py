"""Numbers, whatever their digits and separators, and whether or not they are spelt out."""

import re
import unicodedata
from collections.abc import Iterator

from translation.checks.case import Case, Finding
from translation.checks.codes import PLACEHOLDER
from translation.checks.conventions import conventions_of

# Groups of thousands, or digits with any one separator between them.
NUMBER = re.compile(
    r"\d{1,3}(?:[ \xa0\u202f\u2009]\d{3}(?!\d))+(?:[.,]\d+)?|\d+(?:[.,:'’/٫٬-]\d+)*"
)
DIGITS = re.compile(r"\d+")
AFTERNOON = re.compile(r"(?<!\d)(\d\d?)(?:[:.]\d\d){0,2} ?p\.?m\b", re.IGNORECASE)
WORD = re.compile(r"[^\W\d]+")


def check_numbers(case: Case) -> Iterator[Finding]:
    source, text = (PLACEHOLDER.sub(" ", each) for each in (case.source_text, case.text))
    extra = _unmatched(text, source, case.source_language)
    if missing := _unmatched(source, text, case.language):
        instead = f"; the translation has {', '.join(extra)}" if extra else ""
        yield Finding(f"The source's {', '.join(missing)} is missing{instead}.")
    elif extra:
        yield Finding(f"The number {', '.join(extra)} is not in the source.")


def _unmatched(text: str, other: str, other_language: str) -> list[str]:
    """The numbers of a text that the other has in no form."""
    numbers = NUMBER.findall(text)
    if not numbers:
        return []
    others = [_parts(number) for number in NUMBER.findall(other)]
    wholes = {_whole(parts) for parts in others}
    known = {_whole([part]) for parts in others for part in parts} | _spelt(other, other_language)
    known |= _hours(text, other)
    return [
        number
        for number in dict.fromkeys(numbers)
        if _whole(_parts(number)) not in wholes and not _is_rearranged(number, known)
    ]


def _is_rearranged(number: str, known: set[str]) -> bool:
    """A date in another order, a list, or a time or price without its zeros."""
    first, *rest = (_whole([part]) for part in _parts(number))
    is_round = re.fullmatch(r"\d+[.,:]\d\d?", number) is not None
    return first in known and all(part in known or (is_round and part == "0") for part in rest)


def _parts(number: str) -> list[str]:
    return ["".join(str(unicodedata.digit(d)) for d in run) for run in DIGITS.findall(number)]


def _whole(parts: list[str]) -> str:
    return "".join(parts).lstrip("0") or "0"


def _spelt(text: str, language: str) -> set[str]:
    words = WORD.findall(text.lower())
    return {
        str(number)
        for number, beginnings in enumerate(conventions_of(language).number_words)
        if any(word.startswith(tuple(beginnings.split())) for word in words)
    }


def _hours(text: str, other: str) -> set[str]:
    """3 p.m. is 15 o'clock."""
    numbers = {_whole([part]) for part in _parts(other)}
    own = {hour for hour in map(int, AFTERNOON.findall(text)) if str(hour + 12) in numbers}
    return {str(hour) for hour in own | {int(hour) + 12 for hour in AFTERNOON.findall(other)}}
