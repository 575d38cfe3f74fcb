"""Writing the source's numbers, dates and marks as the target locale writes them."""

import re
from collections.abc import Iterator
from datetime import date

from babel import Locale
from babel.numbers import get_decimal_symbol, get_group_symbol

from engine.languages import language_data
from engine.languages.cldr import locale_of

DATE = re.compile(r"(?<![\w./-])(?:\d\d?/\d\d?/|\d\d?\.\d\d?\.)[12]\d{3}(?![\w/-]|\.\d)")
_NUMBER = re.compile(r"(?<![\w.,:/=])\d+(?:[.,\xa0\u202f]\d+)+(?![.,]?\d|[/(])")
# After a name or one of these words, "2.1" is a label and no quantity.
_LABEL = re.compile(
    r"""(?: (?i:\b(?:versions?|v|releases?|sections?|chapters?|figures?|fig|tables?|articles?|items?
        |paragraphs?|clauses?|steps?|no|§)\.?) | §
        | \w\W*\ (?![A-Z]{3}\b)[^\W\da-z]\w* | [a-z][A-Z]\w*
    )\s$ | [=(;]\S*[(;]\s?$""",
    re.VERBOSE,
)
_HEADING = re.compile(r"\.?\s+[^\W\da-z][a-z]|\.$")
_TIME = re.compile(r"\s?[ap]\.?m\b", re.IGNORECASE)


def local_numbers(
    source: str, text: str, source_language: str, target_language: str
) -> Iterator[tuple[int, int, str]]:
    """The spans of a translation to rewrite, last first: quantities are localised, labels not."""
    wanted = {}
    for found in _NUMBER.finditer(source):
        before, after = source[: found.start()][-40:], source[found.end() :]
        is_label = _LABEL.search(before) or (not before.strip() and _HEADING.match(after))
        local = _local_number(found[0], source_language, target_language)
        if not _TIME.match(after):
            wanted[_digits(found[0])] = found[0] if is_label or not local else local
    for found in reversed(list(_NUMBER.finditer(text))):
        if (local := wanted.get(_digits(found[0]), found[0])) != found[0]:
            yield *found.span(), local


def local_spaces(text: str, language: str) -> Iterator[tuple[int, int, str]]:
    """The gaps before marks that must be no-break spaces, last first. No model can write those."""
    by_region = language_data(language, "text").get("space_before", {})
    if marks := by_region.get(_locale(language).territory, by_region.get("usual")):
        gaps = re.finditer(rf"(?<=[\w»)]) ?(?=[{marks}]+(?:\s|$))", text)
        yield from ((*gap.span(), "\xa0") for gap in reversed(list(gaps)))


def local_date(text: str, source_language: str, target_language: str) -> str:
    """A date in figures. One that may be read in two ways stays, for a person to settle."""
    first, second, year = map(int, re.findall(r"\d+", text))
    source, readings = _locale(source_language), set()
    pattern = source.date_formats["short"].pattern
    own = (second, first) if pattern.find("d") < pattern.find("M") else (first, second)
    # English with no region is written both ways.
    is_open = source.language == "en" and not source.territory
    for month, day in [(first, second), (second, first)] if is_open else [own]:
        try:
            readings.add(date(year, month, day))
        except ValueError:
            continue
    if len(readings) != 1:
        return text
    day_meant = readings.pop()
    fields = {"y": day_meant.year, "M": day_meant.month, "d": day_meant.day}
    return re.sub(
        r"y+|M+|d+|'[^']*'",
        lambda field: f"{fields.get(field[0][0], field[0][1:-1]):0>{min(len(field[0]), 2)}}",
        _locale(target_language).date_formats["short"].pattern,
    )


def _local_number(number: str, source_language: str, target_language: str) -> str | None:
    """None for what is no number of the source locale, such as 2.1.3."""
    source, target = _locale(source_language), _locale(target_language)
    group, point = get_group_symbol(source), get_decimal_symbol(source)
    groups = r"\s" if group.isspace() else re.escape(group)
    if not re.fullmatch(
        rf"(?:\d+|\d{{1,3}}(?:{groups}\d{{3}})+)(?:{re.escape(point)}\d+)?", number
    ):
        return None
    symbols = {True: get_decimal_symbol(target), False: get_group_symbol(target)}
    return re.sub(r"\D", lambda mark: symbols[mark[0] == point], number)


def _digits(number: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", number))


def _locale(language: str) -> Locale:
    return locale_of(language) or Locale("en")
