"""How much revising a document will take, for a manager who is about to assign it."""

from typing import NamedTuple

from django.db.models import Case, F, FloatField, Sum, When

from translation.models import DONE, Document, State


class ExpectedEffort(NamedTuple):
    """In words of the source."""

    left: int  # in the segments that are not confirmed
    to_change: int


def expected_effort(document: Document) -> dict[str, ExpectedEffort]:
    """By language. A text's doubt is the share of it that will change; no text means all."""
    share = Case(When(state=State.EMPTY, then=1.0), default=F("doubt"), output_field=FloatField())
    totals = (
        document.targets.exclude(state__in=DONE)
        .values_list("language")
        .annotate(left=Sum("words"), to_change=Sum(F("words") * share))
        .order_by()
    )
    found = {language: ExpectedEffort(left, round(edits)) for language, left, edits in totals}
    return dict.fromkeys(document.project.target_languages, ExpectedEffort(0, 0)) | found
