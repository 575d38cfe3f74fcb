"""Who has a document open, and where."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F, IntegerField, QuerySet
from django.db.models.functions import Abs
from django.utils import timezone

from translation.models import Document, User
from translation.models.presence import Presence
from translation.prepared import prepared
from translation.services.people.names import told_apart

# A page reports every ten seconds.
LASTS = timedelta(seconds=22)
MOST_SHOWN = 8

_REPORT = """INSERT INTO translation_presence (document_id, user_id, language, position, seen_at)
    VALUES (%s, %s, %s, %s, %s) ON CONFLICT (document_id, user_id, language)
    DO UPDATE SET position = excluded.position, seen_at = excluded.seen_at"""


class Visitor(NamedTuple):
    name: str
    language: str
    position: int


def report(document: Document, language: str, user: User, position: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_REPORT, [document.pk, user.pk, language, position, timezone.now()])


def others_near(document: Document, user: int, position: int) -> list[Visitor]:
    """Returns the nearest few people, in an order that does not change as they move."""
    near = sorted(_nearest(document, user, position, timezone.now() - LASTS))
    names = told_apart({username: name or username for _, name, username, *_ in near})
    return [Visitor(names[username], *place) for _, _, username, *place in near]


@prepared
def _nearest(
    document: Document, user: int, position: int, since: datetime
) -> QuerySet[Presence, Any]:
    others = Presence.objects.filter(document=document, seen_at__gt=since).exclude(user=user)
    distance = Abs(F("position") - position, output_field=IntegerField())
    shown = others.values_list("pk", "user__first_name", "user__username", "language", "position")
    return shown.order_by(distance, "pk")[:MOST_SHOWN]
