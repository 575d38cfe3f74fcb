"""Who has a document open, and where."""

from datetime import datetime, timedelta

from django.db.models import F, IntegerField, QuerySet
from django.db.models.functions import Abs
from django.utils import timezone

from translation.models import Document, User
from translation.models.presence import Presence
from translation.prepared import prepared

# A page reports every five seconds.
LASTS = timedelta(seconds=12)
MOST_SHOWN = 8


def report(document: Document, language: str, user: User, position: int) -> None:
    here = Presence(
        document=document,
        user=user,
        language=language,
        position=position,
        seen_at=timezone.now(),
    )
    Presence.objects.bulk_create(
        [here],
        update_conflicts=True,
        unique_fields=["document", "user", "language"],
        update_fields=["position", "seen_at"],
    )


def others_near(document: Document, user: User, position: int) -> list[Presence]:
    """The nearest few, in an order that does not change as they move."""
    near = _nearest(document, user.pk, position, timezone.now() - LASTS)
    return sorted(near, key=lambda other: other.pk)


@prepared
def _nearest(document: Document, user: int, position: int, since: datetime) -> QuerySet[Presence]:
    others = Presence.objects.filter(document=document, seen_at__gt=since).exclude(user=user)
    names = [f"user__{name}" for name in ("username", "first_name", "last_name")]
    distance = Abs(F("position") - position, output_field=IntegerField())
    shown = others.select_related("user").only("language", "position", *names)
    return shown.order_by(distance, "pk")[:MOST_SHOWN]
