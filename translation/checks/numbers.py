"""Compares the values of numbers and dates, however each language writes them."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from translation.checks.case import Case, Finding
from translation.checks.codes import PLACEHOLDER
from translation.checks.conventions import conventions_of
from translation.checks.dates import Date, dates_in, months_in, names_afternoon
from translation.checks.spelt_numbers import has_minus_word, is_spelt
from translation.checks.written_numbers import (
    Number,
    ascii_digits,
    numbers_in,
    scale_words_in,
    sums_in,
)
from translation.language_names import language_name

_NEGATIVE = re.compile(r"(?:^|[\s(=])[-−]$")
_DASHES = "-−–‐‑－"
_SHORTEST_IDENTIFIER = 6  # digits of a telephone or account number, which may be grouped anew


def check_numbers(case: Case) -> Iterator[Finding]:
    if not any(map(str.isdecimal, case.source_text + case.text)):
        return
    source = _Side(case.source_text, case.source_language)
    target = _Side(case.text, case.language)
    missing, extra = source.lacking_in(target), target.lacking_in(source)
    if misread := [number for number in missing if number in extra]:
        name = language_name(case.language)
        yield Finding(f"In {name}, {misread[0]} is another value than the source's {misread[0]}.")
    elif missing:
        instead = f"; the translation has {', '.join(extra)}" if extra else ""
        yield Finding(f"The source's {', '.join(missing)} is missing{instead}.")
    elif extra:
        yield Finding(f"The number {', '.join(extra)} is not in the source.")
    elif (date := source.date_lacking_in(target)) and (other := target.date_lacking_in(source)):
        yield Finding(f"The source's date is {date.text}; the translation has {other.text}.")
    elif lost := source.negatives_lacking_in(target):
        yield Finding(f"The source's -{lost[0]} has lost its minus sign.")


class _Side:
    """The numbers of one of the two texts."""

    def __init__(self, text: str, language: str) -> None:
        self.text, self.language = PLACEHOLDER.sub(" ", text), language
        self.numbers = numbers_in(self.text, language)
        self.values = {value for number in self.numbers for value in number.values}
        self.sums = list(sums_in(self.text, self.numbers))
        self.amounts = {amount for number in self.numbers for amount in number.amounts}
        self.amounts.update(amount for amount, _ in self.sums)
        self.parts = [part for number in self.numbers for part in number.parts]

    @cached_property
    def dates(self) -> list[Date]:
        return dates_in(ascii_digits(self.text), self.language)

    def lacking_in(self, other: "_Side") -> list[str]:
        summed = {n for amount, steps in self.sums if amount in other.amounts for n in steps}
        lacking = (
            number
            for number in self.numbers
            if number not in summed and not self._is_in(number, other)
        )
        return list(dict.fromkeys(map(self._shown, lacking)))

    def date_lacking_in(self, other: "_Side") -> Date | None:
        return next((d for d in self.dates if not any(map(d.may_be, other.dates))), None)

    def negatives_lacking_in(self, other: "_Side") -> list[str]:
        """A sign may follow its number, be any dash, or be a word."""
        if any(sign in other.text for sign in _DASHES):
            return []
        return [
            number.text
            for number in self.numbers
            if _NEGATIVE.search(self.text[: number.start][-2:]) and number.values & other.values
            if not has_minus_word(other.text, other.language)
        ]

    def _shown(self, number: Number) -> str:
        word = re.match(r"\s?[^\W\d]{1,12}", self.text[number.end :]) if number.exponent else None
        return number.text + (word[0] if word else "")

    def _is_in(self, number: Number, other: "_Side") -> bool:
        if number.amounts & other.amounts:
            return True
        if number.values & other.values:
            return self._has_like_scale(number, other)
        if self._is_regrouped(number, other) or self._is_time_in(number, other):
            return True
        wholes = (int(each) for each in number.amounts | number.values if each == int(each))
        if any(other.has_whole(whole, self) for whole in wholes):
            return True
        if number.is_compound or self._is_day_and_month(number, other):
            return all(self._is_part_in(part, other) for part in number.parts)
        return False

    def _has_like_scale(self, number: Number, other: "_Side") -> bool:
        """2 billion is not `2 Billionen`, but `2 to 3 million` names its scale once."""
        own, others = (scale_words_in(side.text, side.language) for side in (self, other))
        if not any(s.is_certain and s.exponent == number.exponent for s in own):
            return True
        return any(scale.exponent == number.exponent for scale in others)

    def _is_regrouped(self, number: Number, other: "_Side") -> bool:
        """The same digits with other marks between them: a list, `3 h 30`, a telephone number."""
        size = len(number.parts)
        for at in range(len(other.numbers)) if size > 1 else ():
            if tuple(n.parts for n in other.numbers[at : at + size]) == tuple(zip(number.parts)):
                return True
        digits = re.sub(r"\D", "", ascii_digits(number.text))
        return any(digits in run and run in other.identifiers for run in self.identifiers)

    @cached_property
    def identifiers(self) -> set[str]:
        runs = re.findall(r"\d(?:[ \xa0()./-]{0,2}\d)*", ascii_digits(self.text))
        plain = (run for run in runs if not re.fullmatch(r"\d+\.\d+", run))
        digits = (re.sub(r"\D", "", run) for run in plain)
        return {each for each in digits if len(each) >= _SHORTEST_IDENTIFIER}

    def _is_time_in(self, number: Number, other: "_Side") -> bool:
        """3.30 p.m. is 15:30, and 12 a.m. is 0:00."""
        for value in (value for value in number.values if value < 25):
            hours = {value + 12} if names_afternoon(self.text, self.language) else set()
            hours |= {value - 12} if names_afternoon(other.text, other.language) else set()
            is_clock = ":" in self.text + other.text or "00" in self.text + other.text
            hours |= {(value + 12) % 24} if is_clock and int(value) in (0, 12) else set()
            if hours & other.values:
                return True
        return False

    def _is_day_and_month(self, number: Number, other: "_Side") -> bool:
        return len(number.parts) == 2 and any(
            set(map(str, reading)) == set(number.parts)
            for date in other.dates
            for reading in date.readings
        )

    def _is_part_in(self, part: str, other: "_Side") -> bool:
        if part == "0" or part in other.parts:
            return True
        if len(part) > 4:
            return False
        value = Decimal(part)
        is_year = any(len(each) == 4 and each[2:].lstrip("0") == part for each in other.parts)
        is_year |= len(part) == 4 and part[2:].lstrip("0") in other.parts
        is_time = self._is_time_in(Number(part, 0, 0, (part,), frozenset({value})), other)
        return is_year or is_time or other.has_whole(int(part), self)

    def has_whole(self, value: int, asking: "_Side") -> bool:
        """Whether this text has a whole number in some other way than by writing just that."""
        for number in self.numbers:
            is_open = number.is_compound or self._is_day_and_month(number, asking)
            if str(value) in number.parts and (is_open or self._is_regrouped(number, asking)):
                return True
        hours = {int(n.parts[0]) for n in self.numbers if ":" in n.text}
        if value + 12 in hours and names_afternoon(asking.text, asking.language):
            return True
        if value - 12 in hours and names_afternoon(self.text, self.language):
            return True
        return (
            value in months_in(self.text, self.language)
            or self._has_year(value, asking)
            or str(value) in self._raised_digits()
            or is_spelt(value, self.text, self.language)
        )

    def _has_year(self, value: int, asking: "_Side") -> bool:
        """In another calendar, or a decade without its century."""
        years = {
            value + offset for offset in conventions_of(self.language).year_offsets if value > 1900
        }
        years |= {value - offset for offset in conventions_of(asking.language).year_offsets}
        years = {year for year in years if 1900 < max(year, value) < 2700}
        if value % 10 == 0 and re.search(r"0['’]?s\b|0-?er", f"{self.text} {asking.text}"):
            years |= {value + 1900, value - 1900}
        return any(year in self.values for year in years)

    def _raised_digits(self) -> list[str]:
        """Those of `m²` and `½`."""
        signs = (sign for sign in self.text if unicodedata.category(sign) in ("No", "Nl"))
        return re.findall(r"\d+", " ".join(unicodedata.normalize("NFKC", s) for s in signs))
