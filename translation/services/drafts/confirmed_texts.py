"""A segment's confirmed texts, which steer the drafts in its other languages."""

import zlib
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from translation.models import DONE, Target
from translation.models.target import is_too_long
from translation.prepared import prepared


@dataclass
class ConfirmedTexts:
    texts: dict[str, str] = field(default_factory=dict)
    authors: dict[str, str] = field(default_factory=dict)

    def to_json(self) -> dict[str, dict[str, str]]:
        return {
            language: {"digest": _digest(text), "author": self.authors[language]}
            for language, text in self.texts.items()
        }

    def matches(self, stored: dict[str, dict[str, str]]) -> bool:
        digests = {language: own["digest"] for language, own in stored.items()}
        return digests == {language: _digest(text) for language, text in self.texts.items()}


def confirmed_texts_for(targets: Collection[Target]) -> dict[int, ConfirmedTexts]:
    """Returns the confirmed texts that steer each target, by its id. Only drafts have any."""
    steerable = {t.pk for t in targets if t.is_untouched and not t.refuses_steering}
    segments = {target.segment_id for target in targets if target.pk in steerable}
    by_segment: dict[int, ConfirmedTexts] = defaultdict(ConfirmedTexts)
    for segment, language, text, author in _confirmed(segments):
        if not is_too_long("", text):
            by_segment[segment].texts[language] = text
            by_segment[segment].authors[language] = author or ""
    return {
        t.pk: by_segment[t.segment_id] if t.pk in steerable else ConfirmedTexts() for t in targets
    }


@prepared
def _confirmed(segments: set[int]) -> QuerySet[Target, Any]:
    confirmed = Target.objects.filter(segment__in=segments, state__in=DONE).exclude(text="")
    texts = confirmed.values_list("segment", "language", "text", "author__username")
    return texts.order_by("language")


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"
