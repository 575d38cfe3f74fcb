"""Reads the numbers that a text writes in digits, by its language's marks and scale words."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import regex

from engine.languages.cldr import has_spaces, locale_of
from translation.checks.conventions import conventions_of

_GROUPING_ONLY = " \xa0\u202f\u2009'’٬"
_NUMBER = re.compile(
    rf"\d{{1,3}}(?:[{_GROUPING_ONLY}]\d{{3}}(?!\d))+(?:[.,٫]\d+)?"
    r"|\d\d?(?::\d\d){1,2}(?!\d)|\d+(?:[.,٫．]\d+)*"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}")  # the second is Indian
_MOST_DIGITS = 100  # a longer run is compared as text


class Number(NamedTuple):
    text: str
    start: int
    end: int
    parts: tuple[str, ...]  # its runs of digits, in ASCII and without leading zeros
    values: frozenset[Decimal]  # empty for a version, a list or a date; two if ambiguous
    exponent: int = 0  # of the scale word after it: 6 for "million"

    @property
    def amounts(self) -> set[Decimal]:
        return {value.scaleb(self.exponent) for value in self.values}

    @property
    def is_compound(self) -> bool:
        """Whether its parts may be numbers of their own, as in a time or a list."""
        return not self.values or any(mark in self.text for mark in ": ")


def ascii_digits(text: str) -> str:
    return text if text.isascii() else re.sub(r"\d", lambda d: str(unicodedata.digit(d[0])), text)


def numbers_in(text: str, language: str) -> list[Number]:
    numbers = []
    for found in _NUMBER.finditer(text):
        written = ascii_digits(found[0])
        parts = tuple(run.lstrip("0") or "0" for run in re.findall(r"\d+", written))
        values = frozenset(_values(written, language) if len(written) < _MOST_DIGITS else ())
        scale = _scale_pattern(language).match(text, found.end())
        exponent = scales_of(language)[scale[1].lower()].exponent if scale else 0
        numbers.append(Number(found[0], *found.span(), parts, values, exponent))
    return numbers


def sums_in(text: str, numbers: list[Number]) -> Iterator[tuple[Decimal, list[Number]]]:
    """Amounts that are written in steps, such as `1億5000万`, each with its steps."""
    steps: list[Number] = []
    for number in numbers:
        last = steps[-1] if steps else None
        goes_on = last and last.exponent > number.exponent and number.start - last.end <= 3
        steps = [*steps, number] if goes_on and number.values else [number] * bool(number.values)
        if len(steps) > 1:
            yield sum((max(step.amounts) for step in steps), Decimal()), steps


def _values(written: str, language: str) -> Iterator[Decimal]:
    if ":" in written:  # 3:30 is 3.30 in some languages
        yield Decimal(".".join(written.split(":")[:2]))
        return
    written = re.sub(f"[{_GROUPING_ONLY}]", "_", written).replace("．", ".")
    decimal, group = _marks(language)
    own = _parse(written.replace("٫", decimal), decimal, group)
    if own is not None:
        yield own
        return
    # Foreign marks are often kept, in version numbers above all.
    for marks in (".,", ",."):
        if (value := _parse(written, *marks)) is not None:
            yield value


def _parse(written: str, decimal: str, group: str) -> Decimal | None:
    whole, _, fraction = written.partition(decimal)
    whole = whole.replace(group, "_")
    if (whole.isdecimal() or _GROUPED.fullmatch(whole)) and (fraction or "0").isdecimal():
        return Decimal(f"{whole}.{fraction or 0}")
    return None


@lru_cache(maxsize=512)
def _marks(language: str) -> tuple[str, str]:
    """The decimal mark and the mark between thousands."""
    locale = locale_of(language)
    symbols = locale.number_symbols["latn"] if locale else {"decimal": ".", "group": ","}
    return symbols["decimal"], symbols["group"]


class Scale(NamedTuple):
    exponent: int
    is_certain: bool  # "million" is; "M" may be a unit


@lru_cache(maxsize=512)
def scales_of(language: str) -> dict[str, Scale]:
    """The words for powers of ten, in lower case."""
    scales: dict[str, Scale] = {}
    locale = locale_of(language)
    for width, by_plural in locale.compact_decimal_formats.items() if locale else ():
        for size, form in (each for forms in by_plural.values() for each in forms.items()):
            pattern = form.pattern.split(";")[0]  # such as "00 million"
            word = " ".join(pattern.lstrip("0").replace("'", "").split()).rstrip(".").lower()
            if word and pattern.startswith("0") and (width == "long" or word not in scales):
                scales[word] = Scale(len(size) - pattern.count("0"), width == "long")
    own = conventions_of(language).scale_words
    return scales | {word: Scale(exponent, False) for word, exponent in own.items()}


def scale_words_in(text: str, language: str) -> list[Scale]:
    found = _scale_pattern(language).finditer(text)
    return [scales_of(language)[each[1].lower()] for each in found]


@lru_cache(maxsize=512)
def _scale_pattern(language: str) -> regex.Pattern[str]:
    """A long word may take an ending, as `Milliarden` and `миллионах` do."""
    words = sorted(scales_of(language), key=len, reverse=True)
    endings = [
        regex.escape(word, literal_spaces=True)
        + (r"(?![\p{Latin}\p{Cyrillic}\p{Greek}])" if len(word) < 6 else "")
        for word in words
    ]
    start = r"(?<!\p{L})" if has_spaces(language) else ""
    return regex.compile(rf"[\s-]?{start}({'|'.join(endings) or '(?!)'})", regex.IGNORECASE)
