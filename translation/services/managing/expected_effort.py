"""How much revising a document will take, for a manager who is about to assign it."""

from typing import NamedTuple

from django.db.models import Case, F, FloatField, Sum, When
from django.db.models.functions import Least

from engine.selection.history import edit_ratio
from translation.models import DONE, Document, State
from translation.services.revising.habits import habits_of


class ExpectedEffort(NamedTuple):
    """In words of the source."""

    left: int  # in the segments that are not confirmed
    to_change: int


def expected_effort(document: Document) -> dict[str, ExpectedEffort]:
    """By language. A text's doubt is the share of it that will change; no text means all."""
    project = document.project
    # Each language's revisors have so far edited more, or less, than was expected.
    rates = [
        When(language=code, then=Least(F("doubt") * edit_ratio(habits_of(project, code)), 1.0))
        for code in project.target_languages
    ]
    share = Case(When(state=State.EMPTY, then=1.0), *rates, output_field=FloatField())
    totals = (
        document.targets.exclude(state__in=DONE)
        .values_list("language")
        .annotate(left=Sum("words"), to_change=Sum(F("words") * share))
        .order_by()
    )
    found = {language: ExpectedEffort(left, round(edits or 0)) for language, left, edits in totals}
    return dict.fromkeys(project.target_languages, ExpectedEffort(0, 0)) | found
