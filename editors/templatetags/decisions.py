"""Decisions in words, and what the pages of other areas show of them."""

from django import template
from django.utils.safestring import SafeString

from editors.highlights import marked
from translation.models import Decision
from translation.services.decisions import conflicts, deciding, decision_wording
from translation.services.decisions.decision_lists import Inference
from translation.services.decisions.questions import Place

register = template.Library()
register.filter("statement", decision_wording.statement)
register.filter("credit", decision_wording.credit)
register.filter("can_change", deciding.can_change)
register.filter("conflict_count", conflicts.count_in)


@register.filter
def percent_sure(decision: Decision) -> int | None:
    return None if decision.stated else Inference([decision]).percent


@register.filter
def in_sentence(place: Place | Decision) -> SafeString:
    """The source, with the words in question marked."""
    if isinstance(place, Place):
        return marked(place.segment.source, place.spans, place.segment.codes)
    spans = [(place.start, place.end)] if place.end else []
    return marked(place.source, spans, place.segment.codes if place.segment else None)
