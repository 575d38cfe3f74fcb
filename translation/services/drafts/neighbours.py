"""The source text round a segment, which may tell the gender of a person in it."""

from collections.abc import Sequence

from django.db.models import Q

from engine.facts.told import SENTENCES_BACK, Neighbours, has_third_person
from translation.formats.documents.registry import FORMATS
from translation.models import Project, Segment, Target

# In a file of strings, the next entry is about something else.
_RUNNING_TEXT = {each.id for each in FORMATS if not (each.outline or each.is_bilingual)}


def neighbours_of(project: Project, targets: Sequence[Target]) -> dict[int, Neighbours]:
    """By target, for those whose source leaves someone's gender open."""
    needing = [t for t in targets if has_third_person(t.segment.source, project.source_language)]
    if not needing:
        return {}
    near = Q()
    for target in needing:
        at = target.segment.position
        near |= Q(document=target.document_id, position__range=(at - SENTENCES_BACK, at + 1))
    rows = Segment.objects.filter(near).values_list(
        "document", "position", "source", "paragraph", "document__format"
    )
    by_place = {(document, position): rest for document, position, *rest in rows}

    def sources(segment: Segment, *steps: int) -> tuple[str, ...]:
        found = (by_place.get((segment.document_id, segment.position + step)) for step in steps)
        return tuple(
            source
            for source, paragraph, file_format in filter(None, found)
            if file_format in _RUNNING_TEXT or (paragraph and paragraph == segment.paragraph)
        )

    back = range(-SENTENCES_BACK, 0)
    return {t.pk: Neighbours(sources(t.segment, *back), sources(t.segment, 1)) for t in needing}
