"""A project's termbase."""

from collections.abc import Sequence
from typing import cast

from django.core.files import File
from django.db import transaction
from django.db.models import F

from engine.lexicon import termbase as lexicon
from translation.formats.options import ReadOptions
from translation.formats.termbases import read_termbase
from translation.models import Concept, Project, Term
from translation.services import storage
from translation.services.targets import want_new_drafts


def upload_termbase(project: Project, upload: File, options: ReadOptions | None = None) -> int:
    with storage.on_disk([upload]) as (path,):
        languages = [project.source_language, *project.target_languages]
        concepts = read_termbase(path, options=options, languages=languages)
    store_concepts(project, concepts)
    return len(concepts)


@transaction.atomic
def store_concepts(project: Project, concepts: Sequence[lexicon.Concept]) -> None:
    """A concept replaces the one with the same id. Untouched drafts follow."""
    Project.objects.filter(pk=project.pk).update(termbase_version=F("termbase_version") + 1)
    by_key = {concept.id: concept for concept in concepts}
    project.concepts.filter(key__in=by_key).delete()
    rows = Concept.objects.bulk_create(
        (Concept(project=project, key=key, definition=c.definition) for key, c in by_key.items()),
        2000,
    )
    terms = (
        Term(concept=row, language=term.language, text=term.text, status=term.status)
        for row in rows
        for term in by_key[row.key].terms
    )
    Term.objects.bulk_create(terms, 2000)
    want_new_drafts(project)


def load_termbase(project: Project) -> lexicon.Termbase:
    return lexicon.Termbase(map(as_concept, project.concepts.prefetch_related("terms")))


def as_concept(row: Concept) -> lexicon.Concept:
    terms = (
        lexicon.Term(term.text, term.language, cast(lexicon.Status, term.status))
        for term in row.terms.all()
    )
    return lexicon.Concept(row.key, row.definition, tuple(terms))
