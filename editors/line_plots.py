"""The geometry of line plots, in percent of their size. `templates/plots/lines.html` draws them."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from engine.neural.tuning.task import Point, best_of
from translation.services.managing.effort import Effort
from translation.services.managing.model_effort import ModelEffort

MOST_PERIODS = 30


class Dot(NamedTuple):
    x: float
    y: float
    title: str
    label: str = ""  # shown beside it


class Lines(NamedTuple):
    title: str
    description: str  # for those who cannot see it
    bottom: str
    top: str
    left: str
    right: str
    lines: list[list[Dot]]


def tuning_curve(title: str, curve: Sequence[Point]) -> Lines:
    """The held-out loss over time. Its lowest point is the checkpoint that is kept."""
    # A run that has diverged would flatten all the rest.
    losses = [min(point.loss, 2 * curve[0].loss) for point in curve]
    bottom, top = math.floor(10 * min(losses)) / 10, math.floor(10 * max(losses) + 1) / 10
    best, seconds = best_of(list(curve)), max(curve[-1].seconds, 1)
    labels = {best: f"Best: {losses[best]:.2f}", 0: f"Stock: {losses[0]:.2f}"}
    dots = [
        Dot(
            100 * point.seconds / seconds,
            100 * (top - losses[index]) / (top - bottom),
            f"After {_time(point.seconds)} and {point.passes:.1f} passes: loss {point.loss:.4g}, "
            f"{point.accuracy:.1%} of the word pieces right",
            labels.get(index, ""),
        )
        for index, point in enumerate(curve)
    ]
    description = f"{title}: {losses[0]:.2f} at first, {losses[best]:.2f} at best"
    return Lines(title, description, f"{bottom:.1f}", f"{top:.1f}", "0", _time(seconds), [dots])


def edits_over_time(models: Sequence[ModelEffort]) -> Lines:
    """A line for each model. A dot is a day, or as many weeks as keep their number readable."""
    days = [day for model in models for day in model.by_day]
    first, last = min(days), max(days)
    length = (last - first).days + 1
    span = 1 if length <= MOST_PERIODS else 7 * math.ceil(length / (7 * MOST_PERIODS))
    series: list[dict[int, Effort]] = []
    for model in models:
        series.append({})
        for day, effort in sorted(model.by_day.items()):
            series[-1].setdefault((day - first).days // span, Effort()).add(effort)
    top = 10 * (int(max(e.distance for periods in series for e in periods.values())) // 10 + 1)
    lines = []
    for model, periods in zip(models, series, strict=True):
        name = model.name[0].upper() + model.name[1:]
        dots = [
            Dot(
                100 * (period + 0.5) / math.ceil(length / span),
                100 - 100 * effort.distance / top,
                f"{name}, {'from ' * (span > 1)}{_day(first + timedelta(period * span))}: "
                f"{effort.distance:.1f}, on {effort.length:,} words",
            )
            for period, effort in periods.items()
        ]
        lines.append([dots[0]._replace(label=name), *dots[1:]])
    title = "Edits per 100 words"
    figures = ", ".join(f"{model.name} {model.total.distance:.1f}" for model in models)
    return Lines(title, f"{title}: {figures}", "0", str(top), _day(first), _day(last), lines)


def _time(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
