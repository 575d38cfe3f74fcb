"""What a word costs today, and what it cost when some work was done."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple, Self

from babel.numbers import get_currency_precision
from django.db.models import F, Q, QuerySet

from translation.models import Project
from translation.models.project import Step
from translation.models.rate import Rate
from translation.services.managing.analysis import Band, weighted, weights_of


class Price(NamedTuple):
    per_word: Decimal
    currency: str
    weights: tuple[tuple[str, int], ...]  # percent, for every band

    def weighted(self, words: Mapping[str, int]) -> Decimal:
        return Decimal(f"{weighted(words, dict(self.weights)):.2f}")

    def amount(self, words: Mapping[str, int]) -> Decimal:
        smallest = Decimal(10) ** -get_currency_precision(self.currency)
        return (self.per_word * self.weighted(words)).quantize(smallest, ROUND_HALF_UP)


class RateCard:
    """The rates that hold in a project. `entries` is their stored form, the earliest first."""

    def __init__(self, entries: Iterable[dict[str, Any]]) -> None:
        self.entries = list(entries)
        self._prices: dict[tuple[str, int | None, str, bool], list[tuple[date, Price]]] = {}
        for each in self.entries:
            weights = tuple((band, each["weights"][band]) for band in Band.values)
            price = Price(Decimal(each["per_word"]), each["currency"], weights)
            key = each["step"], each["person"], each["language"], each["is_own"]
            self._prices.setdefault(key, []).append((date.fromisoformat(each["starts"]), price))

    @classmethod
    def of(cls, project: Project) -> Self:
        return cls(_entry(project, rate) for rate in rates_in(project).order_by("starts", "pk"))

    def price_on(self, day: date, step: str, language: str, person: int | None) -> Price | None:
        """Returns the closest that has started, or else the closest to come.

        A person's goes before a language's, and then the project's before the installation's.
        """
        keys = [
            (step, who, code, is_own)
            for who in (person, None)
            for code in (language, "")
            for is_own in (True, False)
        ]
        fitting = [self._prices[key] for key in keys if key in self._prices]
        started = (price for own in fitting for starts, price in reversed(own) if starts <= day)
        return next(started, fitting[0][0][1] if fitting else None)


class RateHistory:
    """Every rate card that a project has had."""

    def __init__(self, project: Project) -> None:
        past = list(project.past_rates.all())
        self._ends = [each.until for each in past]
        self._cards = [*(RateCard(each.rates) for each in past), RateCard.of(project)]

    def price_at(self, time: datetime, step: str, language: str, person: int) -> Price | None:
        """Work that had no rate when it was done takes the first that was set for it."""
        cards = self._cards[bisect_right(self._ends, time) :]
        prices = (card.price_on(time.date(), step, language, person) for card in cards)
        return next(filter(None, prices), None)


def rates_in(project: Project) -> QuerySet[Rate]:
    """The project's own rates and the installation's."""
    rates = Rate.objects.filter(Q(project=project) | Q(project=None))
    return rates.order_by("-step", "language", F("person").asc(nulls_first=True), "starts")


def _entry(project: Project, rate: Rate) -> dict[str, Any]:
    # A reviewer reads every word, so review has no weights but its rate's own.
    usual = weights_of(project) if rate.step == Step.REVISION else dict.fromkeys(Band.values, 100)
    return {
        "step": rate.step,
        "language": rate.language,
        "person": rate.person_id,
        "is_own": rate.project_id is not None,
        "starts": rate.starts.isoformat(),
        "per_word": str(rate.per_word),
        "currency": rate.currency,
        "weights": usual | rate.weights,
    }
