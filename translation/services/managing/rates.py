"""What a word costs, by step, language, person, day and match band."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import Project, User
from translation.models.deletion import Deletion
from translation.models.project import Step
from translation.models.rate import Rate
from translation.permissions import Access
from translation.services.managing.analysis import Band, weights_of
from translation.services.system import audit, trash


class RateCard:
    """A project's rates, read once."""

    def __init__(self, project: Project) -> None:
        self._weights = weights_of(project)
        self._rates: dict[tuple[str, int | None, str], list[Rate]] = {}
        for rate in project.rates.order_by("starts"):
            self._rates.setdefault((rate.step, rate.person_id, rate.language), []).append(rate)

    def rate_for(self, step: str, language: str, person: int | None, day: date) -> Rate | None:
        """The closest that has started: a person's before a language's. Else the first to start."""
        keys = [(step, who, code) for who in (person, None) for code in (language, "")]
        fitting = [self._rates[key] for key in keys if key in self._rates]
        started = (rate for own in fitting for rate in reversed(own) if rate.starts <= day)
        return next(started, fitting[0][0] if fitting else None)

    def price(self, rate: Rate, band: str) -> Decimal:
        """Of one word. A reviewer reads every word, so review has no weights but its rate's own."""
        usual = self._weights[band] if rate.step == Step.REVISION else 100
        return rate.per_word * rate.weights.get(band, usual) / 100


@transaction.atomic
def set_rate(
    project: Project,
    step: str,
    per_word: Decimal,
    language: str = "",
    person: User | None = None,
    weights: Mapping[str, int] | None = None,
    starts: date | None = None,
) -> Rate:
    """Adds a rate, or corrects the one that starts on the same day."""
    if unknown := sorted((weights or {}).keys() - set(Band.values)):
        raise InputError(
            f"There is no band {unknown[0]!r}. The bands are {', '.join(Band.values)}."
        )
    project.lock()
    rate, _ = project.rates.update_or_create(
        step=step,
        language=language,
        person=person,
        starts=starts or timezone.localdate(),
        defaults={"per_word": per_word, "weights": dict(weights or {})},
    )
    audit.record(project, f"Set the rate for {rate} to {per_word}, from {rate.starts}.")
    return rate


def delete_rate(rate: Rate, user: User) -> Deletion | None:
    return trash.delete(
        rate.project, user, "rate", f"The rate for {rate}", Rate.objects.filter(pk=rate.pk)
    )


def visible_rates(access: Access) -> QuerySet[Rate]:
    """Only a manager sees more than their own."""
    rates = access.project.rates.select_related("person")
    return rates if access.can_manage else rates.filter(person=access.user)
