"""The termbase that a process holds for a project. After a change, only that is read again."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import cast

from django.db.models import Count, Max, QuerySet

from engine.lexicon import termbase as lexicon
from translation.models import Concept, Project, Term
from translation.models.attachment import ResourceKind
from translation.services.resources.attached import attachments_of
from translation.services.resources.concept_merging import layered

_READ_ALL_FROM = 2000  # changed concepts

# A concept's id, its last term's, and the number of its terms. Saving a concept writes its terms
# anew, so this changes whenever it does.
_Stamp = tuple[int, int | None, int]


@dataclass
class _Held:
    termbase: lexicon.Termbase = field(default_factory=lexicon.Termbase)
    concepts: dict[int, dict[_Stamp, lexicon.Concept]] = field(default_factory=dict)  # by owner


@lru_cache(maxsize=8)
def termbase_at(project: Project, version: int) -> lexicon.Termbase:
    """The project's own concepts, and those of the termbases that are attached to it."""
    held = _held(project.pk)
    owned = {project.pk: _refreshed(project.pk, "", held)}
    concepts = list(owned[project.pk].values())
    for each in attachments_of(project, ResourceKind.TERMBASE):
        theirs = _refreshed(each.library_id, f"library{each.library_id}-", held)
        owned[each.library_id] = theirs
        concepts = layered(concepts, theirs.values(), project.source_language)
    termbase = held.termbase.changed_to(concepts)
    held.termbase, held.concepts = termbase, owned
    return termbase


def read_concepts(rows: QuerySet[Concept], prefix: str = "") -> dict[int, lexicon.Concept]:
    """Reads concepts by their rows' ids, without model objects. `prefix` leads each one's id."""
    terms = defaultdict(list)
    found = Term.objects.filter(concept__in=rows)
    for pk, text, language, status in found.values_list("concept", "text", "language", "status"):
        terms[pk].append(lexicon.Term(text, language, cast(lexicon.Status, status)))
    return {
        pk: lexicon.Concept(prefix + key, definition, tuple(terms[pk]), tuple(map(tuple, notes)))
        for pk, key, definition, notes in rows.values_list("pk", "key", "definition", "notes")
    }


@lru_cache(maxsize=8)
def _held(project: int) -> _Held:
    return _Held()


def _refreshed(owner: int, prefix: str, held: _Held) -> dict[_Stamp, lexicon.Concept]:
    known, terms = held.concepts.get(owner, {}), Term.objects.filter(concept__project=owner)
    stamps = list(terms.values_list("concept").annotate(Max("pk"), Count("pk")).order_by("concept"))
    changed = [stamp[0] for stamp in stamps if stamp not in known]
    rows = Concept.objects.filter(project=owner)
    fresh = read_concepts(rows if changed[_READ_ALL_FROM:] else rows.filter(pk__in=changed), prefix)
    return {stamp: found for stamp in stamps if (found := known.get(stamp) or fresh.get(stamp[0]))}
