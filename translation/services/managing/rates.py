"""Setting rates and weights. No change reaches work that is done, unless it is repriced."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from decimal import Decimal

from babel.numbers import is_currency
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import Project, User
from translation.models.deletion import Deletion
from translation.models.rate import PastRates, Rate
from translation.permissions import Access
from translation.services.managing.analysis import Band
from translation.services.managing.rate_cards import RateCard, rates_in
from translation.services.system import audit, trash

OWN_RATE, SHARED_RATE = "rate", "shared rate"  # as kinds of deletion


@transaction.atomic
def set_rate(
    project: Project | None,
    step: str,
    per_word: Decimal,
    language: str = "",
    person: User | None = None,
    weights: Mapping[str, int] | None = None,
    starts: date | None = None,
    currency: str = "",
) -> Rate:
    """Adds a rate, or replaces one that starts on the same day. With no project, it is for all."""
    _check_bands(weights or {})
    if not is_currency(currency := currency.upper() or usual_currency(project)):
        raise InputError(f"{currency} is not the code of a currency, such as EUR or USD.")
    keep_rates(project)
    starts = starts or timezone.localdate()
    same = {"project": project, "step": step, "language": language, "person": person}
    Rate.objects.filter(**same, starts=starts).delete()
    rate = Rate.objects.create(
        **same, starts=starts, per_word=per_word, currency=currency, weights=dict(weights or {})
    )
    where = "" if project else " in all projects"
    audit.record(
        project, f"Set the rate for {rate}{where} to {per_word} {currency}, from {starts}."
    )
    return rate


@transaction.atomic
def delete_rate(rate: Rate, user: User, project: Project) -> Deletion | None:
    """A rate for all projects can be restored from the `project` in which it was deleted."""
    keep_rates(rate.project)
    kind = OWN_RATE if rate.project else SHARED_RATE
    return trash.delete(
        project, user, kind, f"The rate for {rate}", Rate.objects.filter(pk=rate.pk)
    )


@transaction.atomic
def set_weights(project: Project, weights: Mapping[str, int]) -> None:
    """Bands that are not named keep theirs."""
    _check_bands(weights)
    keep_rates(project)
    project.weights |= weights
    project.save(update_fields=["weights"])
    listed = ", ".join(f"{Band(band).label} {percent}%" for band, percent in weights.items())
    audit.record(project, f"Set the weights of bands: {listed}.")


def keep_rates(project: Project | None) -> None:
    """Stores the rates of a project, or of all, for the work so far. Call before a change."""
    if project:
        project.lock()
    now = timezone.now()
    PastRates.objects.bulk_create(
        PastRates(project=each, until=now, rates=entries)
        for each in ([project] if project else Project.objects.filter(is_library=False))
        if (entries := RateCard.of(each).entries)
    )


@transaction.atomic
def reprice(project: Project, since: date) -> None:
    """Prices the work from a day on by the present rates and weights, to correct a mistake."""
    project.lock()
    start = datetime.combine(since, time.min, UTC)
    project.past_rates.filter(until__gt=start).update(until=start)
    audit.record(project, f"Repriced the work since {since}.")


def usual_currency(project: Project | None) -> str:
    """That of the last rate to be set, or the euro."""
    rates = rates_in(project) if project else Rate.objects.all()
    return rates.order_by("-pk").values_list("currency", flat=True).first() or "EUR"


def visible_rates(access: Access) -> QuerySet[Rate]:
    """A manager sees those that bear on the project and its members, and others their own."""
    project = access.project
    rates = rates_in(project).select_related("person")
    rates = rates.filter(Q(project=project) | Q(language__in=["", *project.target_languages]))
    if not access.can_manage:
        return rates.filter(person=access.user)
    if access.user.is_admin:
        return rates
    members = project.memberships.values("user")
    return rates.filter(Q(project=project) | Q(person=None) | Q(person__in=members))


def _check_bands(weights: Mapping[str, int]) -> None:
    if unknown := sorted(weights.keys() - set(Band.values)):
        raise InputError(
            f"There is no band {unknown[0]!r}. The bands are {', '.join(Band.values)}."
        )
