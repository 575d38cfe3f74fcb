"""The geometry of plots, in percent of their size. `templates/plots/` draws them as SVG."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

MOST_COLUMNS = 92


class Piece(NamedTuple):
    start: float
    size: float
    title: str


class Bar(NamedTuple):
    label: str
    caption: str
    pieces: list[Piece]


class Bars(NamedTuple):
    title: str
    series: Sequence[str]
    bars: list[Bar]


class Column(NamedTuple):
    x: float
    width: float
    y: float
    height: float
    title: str


class Columns(NamedTuple):
    title: str
    peak: int
    first: date
    last: date
    columns: list[Column]


def stacked_bars(title: str, series: Sequence[str], rows: Sequence[tuple[str, list[int]]]) -> Bars:
    """Each row has a label and a value for each series."""
    scale = 100 / max(1, *(sum(values) for _, values in rows))
    bars = []
    for label, values in rows:
        pieces = [
            Piece(scale * sum(values[:index]), scale * value, f"{series[index]}: {value:,}")
            for index, value in enumerate(values)
        ]
        bars.append(Bar(label, " / ".join(f"{value:,}" for value in values), pieces))
    return Bars(title, series, bars)


def columns_by_day(title: str, values: Mapping[date, int], last: date) -> Columns:
    """A column is a day, or as many weeks as keep their number readable."""
    days = max((last - min(values)).days + 1, 14)
    span = 1 if days <= MOST_COLUMNS else 7 * -(-days // (7 * MOST_COLUMNS))
    sums = [0] * -(-days // span)
    first = last - timedelta(days=span * len(sums) - 1)
    for day, value in values.items():
        sums[(day - first).days // span] += value
    peak, step = max(1, *sums), 100 / len(sums)
    columns = []
    for index, value in enumerate(sums):
        day, height = first + timedelta(days=span * index), 100 * value / peak
        caption = f"{'From ' * (span > 1)}{day.day} {day:%b}: {value:,}"
        columns.append(Column(step * (index + 0.15), step * 0.7, 100 - height, height, caption))
    unit = "a day" if span == 1 else f"in {span} days"
    return Columns(f"{title} {unit}", peak, first, last, columns)
