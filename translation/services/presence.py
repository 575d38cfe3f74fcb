"""Who has a document open, and where."""

from datetime import timedelta

from django.utils import timezone

from translation.models import Document, User
from translation.models.presence import Presence

# A page reports every five seconds.
LASTS = timedelta(seconds=12)


def report(document: Document, language: str, user: User, position: int) -> None:
    here = Presence(
        document=document,
        user=user,
        language=language,
        position=min(position, document.segment_count),
        seen_at=timezone.now(),
    )
    Presence.objects.bulk_create(
        [here],
        update_conflicts=True,
        unique_fields=["document", "user", "language"],
        update_fields=["position", "seen_at"],
    )


def others_in(document: Document, user: User) -> list[Presence]:
    recent = Presence.objects.filter(document=document, seen_at__gt=timezone.now() - LASTS)
    return list(recent.exclude(user=user).select_related("user").order_by("pk"))
