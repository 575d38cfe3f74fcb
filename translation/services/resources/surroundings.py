"""Where a target stands, which tells an in-context match from an exact one."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from translation.models import Segment, Target
from translation.prepared import prepared


class Surroundings(NamedTuple):
    context: str = ""
    previous: str = ""
    following: str = ""
    plural: str = ""


NOWHERE = Surroundings()
_TIME = re.compile(r"\s*\d+:\d\d[:.,]\d")


def surroundings_of(targets: Sequence[Target]) -> dict[int, Surroundings]:
    """Returns where each target stands, by its id, with one query a document."""
    wanted = defaultdict[int, set[int]](set)
    for target in targets:
        wanted[target.document_id] |= {target.position - 1, target.position + 1}
    sources = {
        (document, position): source
        for document, positions in wanted.items()
        for position, source in _sources(document, positions)
    }
    return {
        target.pk: Surroundings(
            # A sentence's context is only a kind of place, such as "footnote".
            "" if target.segment.paragraph else target.segment.context,
            sources.get((target.document_id, target.position - 1), ""),
            sources.get((target.document_id, target.position + 1), ""),
            plural_form(target.plural),
        )
        for target in targets
    }


def has_key(segment: Segment) -> bool:
    """Whether its context is a key or a `msgctxt`, rather than a kind of place or a cue's time."""
    return not segment.paragraph and not _TIME.match(segment.context)


def plural_form(label: str) -> str:
    """`few` for `few: 2, 3, 4`."""
    return label.partition(":")[0]


@prepared
def _sources(document: int, positions: set[int]) -> QuerySet[Segment, tuple[int, str]]:
    segments = Segment.objects.filter(document=document, position__in=positions)
    return segments.values_list("position", "source")
