"""Segments of the workbench as HTML, the same in a page, an update and the answer to a save."""

import json
from collections.abc import Sequence
from enum import IntEnum

from django.http import HttpRequest
from django.template.loader import get_template

from editors.highlights import compared
from editors.markup import render_choices, render_terms
from engine.selection.doubt import doubtful_words
from translation.models import Project, State, Target
from translation.services.resources.termbase import term_places
from translation.services.revising import habits, repeats, term_proposals
from translation.services.revising.checking import faults_of

REPEATED = "Filled in from a segment with the same source"


class Level(IntEnum):
    """Melby's three levels of help. The browser keeps the revisor's choice in a cookie."""

    DICTIONARY = 1
    SUGGESTIONS = 2
    DRAFTS = 3

    @classmethod
    def of(cls, request: HttpRequest) -> "Level":
        return {str(each.value): each for each in cls}.get(
            request.COOKIES.get("level", ""), cls.DRAFTS
        )

    def hides(self, target: Target) -> bool:
        return self < Level.DRAFTS and target.state == State.DRAFT


def render_rows(targets: Sequence[Target], project: Project, level: Level) -> list[str]:
    """For targets of one document and language."""
    if not targets:
        return []
    template, faults = get_template("workbench/_row.html"), faults_of(project, targets)
    rows = []
    for target in targets:
        source, codes = target.segment.source, target.codes
        context: dict[str, object] = {
            "target": target,
            "source_language": project.source_language,
            "source": render_terms(source, codes, term_places(project, source)),
            # In running text the context only names the kind of paragraph.
            "key": "" if target.segment.paragraph else target.segment.context,
            "state": "To do" if level.hides(target) else target.get_state_display(),
        }
        if not level.hides(target):
            reading = habits.reading_for_revisor(project, target) if level > 1 else None
            context |= {
                "text": render_choices(target.text, codes, reading.choices if reading else ()),
                "change": target.earlier_text
                and compared(target.earlier_text, target.text, codes, codes),
                "steering": _steering(target),
                "term_offers": term_proposals.offers_in(project, target),
                "faults": faults[target.pk],
                "is_doubtful": target.is_doubtful,
                "doubts": _doubts(target),
                "warnings": " ".join(f["message"] for f in faults[target.pk] if not f["is_error"]),
                "reasons": target.explanation.splitlines()
                + [REPEATED] * repeats.is_filled_in(target),
            }
        rows.append(template.render(context))
    return rows


def _doubts(target: Target) -> str:
    """The spans of a draft's most doubtful words, as JSON."""
    if target.state != State.DRAFT or not target.reading:
        return ""
    doubts = target.reading.get("word_doubts", ())
    return json.dumps(doubtful_words(target.text, doubts, target.language))


def _steering(target: Target) -> str:
    if target.state != State.DRAFT:
        return ""
    return "refused" if target.refuses_steering else "followed" if target.is_steered else ""
