"""Reads the dates and times of day in a text, by CLDR's names and orders."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import regex

from engine.languages.cldr import has_spaces, locale_of

_NUMERIC = re.compile(r"(?<![\d./-])(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})(?![./-]?\d)")
_WITH_UNITS = re.compile(r"(?<!\d)(\d\d?) ?[月월] ?(?:(\d\d?) ?[日号號일])?")
_DAY_BEFORE = regex.compile(r"(?r)(?<![\d.,:])(\d\d?)(?:\.|\p{L}{0,2})\s(?:(?:de|of)\s|d['’])?")
_DAY_AFTER = regex.compile(r"\.?\s(\d\d?)(?![\d:]|[.,]\d)")
_YEAR_AFTER = regex.compile(r"\.?,?\s(?:del?\s)?\d{4}(?!\d)")
_AFTERNOON = ("pm", "afternoon", "evening", "night")


class Date(NamedTuple):
    text: str
    readings: frozenset[tuple[int, int | None]]  # each a month, and a day if one is given

    def may_be(self, other: "Date") -> bool:
        return self.text == other.text or any(
            month == other_month and (day == other_day or None in (day, other_day))
            for month, day in self.readings
            for other_month, other_day in other.readings
        )


def dates_in(text: str, language: str) -> list[Date]:
    """The text has ASCII digits. A month's name counts only beside a day or a year."""
    dates = [Date(found[0], _in_order(found, language)) for found in _NUMERIC.finditer(text)]
    for found in _WITH_UNITS.finditer(text):
        day = int(found[2]) if found[2] else None
        dates.append(Date(found[0], frozenset({(int(found[1]), day)})))
    for month, found in _months(text, language):
        before = _DAY_BEFORE.match(text, max(0, found.start() - 12), found.start())
        days = [each for each in (before, _DAY_AFTER.match(text, found.end())) if each]
        if days or _YEAR_AFTER.match(text, found.end()):
            start = min(each.start() for each in (found, *days))
            end = max(each.end() for each in (found, *days))
            numbers: list[int | None] = [int(each[1]) for each in days]
            dates.append(Date(text[start:end], frozenset((month, n) for n in numbers or [None])))
    return [date for date in dates if date.readings]


def months_in(text: str, language: str) -> set[int]:
    return {month for month, _ in _months(text, language)}


def names_afternoon(text: str, language: str) -> bool:
    """Whether it has a word such as `p.m.`, so that its 3 may be 15."""
    return bool(_afternoon_pattern(language).search(text))


def _in_order(found: re.Match[str], language: str) -> frozenset[tuple[int, int | None]]:
    """In the region's order if that gives a date. English without a region has both orders."""
    first, second, third = (int(found[group]) for group in (1, 3, 4))
    if len(found[1]) == 4:
        readings = [(second, third)]
    elif len(found[4]) == 4 or (found[2] == "/" and len(found[4]) == 2):
        readings = [(second, first), (first, second)]
    else:
        return frozenset()  # such as a version number
    locale = locale_of(language)
    order = re.sub("[^yMd]", "", locale.date_formats["short"].pattern) if locale else "y"
    readings = readings[::-1] if order[0] == "M" else readings
    valid = [(month, day) for month, day in readings if 1 <= month <= 12 and 1 <= day <= 31]
    if order[0] == "y" and len(found[4]) == 2:
        valid.append((second, third))
    return frozenset(valid if language == "en" or order[0] == "y" else valid[:1])


def _months(text: str, language: str) -> Iterator[tuple[int, regex.Match[str]]]:
    for found in _month_pattern(language).finditer(text):
        yield int(found.lastgroup[1:]), found


@lru_cache(maxsize=128)
def _month_pattern(language: str) -> regex.Pattern[str]:
    """A long name may take a short ending. One that CLDR capitalises needs its capital."""
    locale, names = locale_of(language), set[tuple[str, int, bool]]()
    for widths in locale.months.values() if locale else ():
        for width in ("wide", "abbreviated"):
            found = widths[width].items()
            names |= {(name.rstrip("."), month, width == "wide") for month, name in found}
    start, end = (r"(?<![\p{L}\p{M}])", r"(?![\p{L}\p{M}])") if has_spaces(language) else ("", "")
    patterns = []
    for name, month, is_whole in sorted(names, key=lambda each: (-len(each[0]), each)):
        name = regex.sub(r"^d(?:e |['’])", "", name)
        first = regex.escape(name[0]) if name[0].isupper() else f"(?i:{regex.escape(name[0])})"
        rest, ending = (
            (name[1:-1], r"[\p{L}\p{M}]{0,4}") if is_whole and len(name) > 5 else (name[1:], "")
        )
        if not regex.search(r"\d", name):
            patterns.append(f"(?P<m{month}>{first}(?i:{regex.escape(rest)}){ending})")
    return regex.compile(f"{start}(?:{'|'.join(patterns) or '(?!)'}){end}")


@lru_cache(maxsize=128)
def _afternoon_pattern(language: str) -> regex.Pattern[str]:
    locale = locale_of(language)
    names = {
        regex.escape(name).replace("\\\xa0", r"\s?").replace("\\\u202f", r"\s?")
        for widths in (locale.day_periods.values() if locale else ())
        for width in ("wide", "abbreviated")
        for period, name in widths.get(width, {}).items()
        if period.startswith(_AFTERNOON)
    }
    start = r"(?<!\p{L})" if has_spaces(language) else ""
    choices = "|".join([r"p\.?\s?m\b", "오후", "午後", "下午", *sorted(names)])
    return regex.compile(f"{start}(?:{choices})", regex.IGNORECASE)
