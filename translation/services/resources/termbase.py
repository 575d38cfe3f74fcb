"""A project's termbase. Every change to it queues a job that takes it to the drafts."""

import uuid
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import cast

from django.db import transaction
from django.db.models import F, Q, QuerySet

from engine.errors import InputError
from engine.lexicon import termbase as lexicon
from engine.memory.concordance import fold_query
from engine.text.counted import counted
from translation import parsing
from translation.formats.documents.segments import printable
from translation.formats.options import ReadOptions
from translation.formats.termbases import read_termbase
from translation.language_names import language_name
from translation.models import Concept, Project, Term, User
from translation.models.attachment import ResourceKind
from translation.models.deletion import Deletion
from translation.services.resources.attached import attachments_of, users_of
from translation.services.resources.concept_merging import (
    Merged,
    merge_edits,
    merge_import,
)
from translation.services.resources.termbase_cache import read_concepts, termbase_at
from translation.services.system import audit, jobs, trash
from translation.services.system.consent import require_consent
from translation.services.system.job_arguments import FollowTerms

BATCH = 2000
LONGEST_TERM = 300
REPLACEMENTS_SHOWN = 50


def termbase_of(project: Project) -> lexicon.Termbase:
    """The project's own concepts, and those of the termbases that are attached to it."""
    return termbase_at(project, project.termbase_version)


def load_termbase(project: Project) -> lexicon.Termbase:
    """Reads a project's own termbase from the database."""
    return lexicon.Termbase(read_concepts(project.concepts.all()).values())


def term_places(project: Project, source: str) -> list[lexicon.TermPlace]:
    return termbase_of(project).places(source, project.source_language)


def as_concept(row: Concept) -> lexicon.Concept:
    terms = (
        lexicon.Term(term.text, term.language, cast(lexicon.Status, term.status))
        for term in row.terms.all()
    )
    return lexicon.Concept(row.key, row.definition, tuple(terms), tuple(map(tuple, row.notes)))


def search_concepts(
    project: Project, query: str = "", status: str = "", *, attached: bool = False
) -> QuerySet[Concept]:
    """Finds concepts by a term in any language, whatever its case and accents, or by definition."""
    libraries = attachments_of(project, ResourceKind.TERMBASE) if attached else []
    owners, query = [project, *(each.library for each in libraries)], printable(query).strip()
    concepts = Concept.objects.filter(project__in=owners).prefetch_related("terms", "project")
    terms = Term.objects.filter(concept__project__in=owners)
    if query:
        named = terms.filter(folded__contains=fold_query(query)).values("concept")
        concepts = concepts.filter(Q(pk__in=named) | Q(definition__icontains=query))
    if status in Term.Status:
        concepts = concepts.filter(pk__in=terms.filter(status=status).values("concept"))
    return concepts.order_by("heading", "pk")


@transaction.atomic
def import_termbase(
    project: Project,
    path: Path,
    options: ReadOptions | None = None,
    *,
    user: User | None = None,
    agreed_to: str | None = None,
    keep_both: bool = False,
) -> list[Merged]:
    """Merges a file into the termbase. Asks before it replaces terms, which go to the trash."""
    languages = [project.source_language, *project.target_languages]
    concepts = parsing.run(path.name, read_termbase, path, options=options, languages=languages)
    if not any(concept.terms_in(project.source_language) for concept in concepts):
        raise InputError(f"{path.name} has no terms in {language_name(project.source_language)}.")
    _next_version(project)  # which also keeps other writers out
    stored = load_termbase(project).concepts
    merged = merge_import(stored, concepts, project.source_language, keep_both=keep_both)
    if replaced := [line for each in merged for line in each.replaced]:
        shown, rest = replaced[:REPLACEMENTS_SHOWN], len(replaced) - REPLACEMENTS_SHOWN
        lines = [f"{path.name} would replace", *shown, *([f"and {rest:,} more"] * (rest > 0))]
        require_consent("\n".join(lines), agreed_to)
    changed = [each for each in merged if each.concept != each.stored]
    _delete_dropped(project, user, [each.concept for each in changed if each.replaced], path.name)
    store_concepts(project, [each.concept for each in changed])
    return merged


@transaction.atomic
def store_concepts(project: Project, concepts: Sequence[lexicon.Concept]) -> None:
    """Stores concepts, each in place of the one with the same id."""
    _next_version(project)
    _write(project, concepts)
    _follow(project)


@transaction.atomic
def save_concept(
    project: Project,
    definition: str,
    terms: Iterable[lexicon.Term],
    row: Concept | None = None,
    *,
    notes: Iterable[tuple[str, str]] | None = None,
    seen: lexicon.Concept | None = None,
) -> Concept:
    """Stores a concept. A changed one keeps its id, by which decisions name it.

    `seen` is what its editor started from. What others have changed since then stays.
    """
    _next_version(project)  # which also keeps other writers out
    current = as_concept(row) if row and (row := _read_again(row)) else None
    notes = (current.notes if current else ()) if notes is None else notes
    key = row.key if row else f"c{uuid.uuid4().hex[:12]}"
    concept = lexicon.Concept(key, printable(definition).strip(), _checked(terms), tuple(notes))
    if seen and current:
        concept = merge_edits(seen, concept, current)
    if not concept.terms_in(project.source_language):
        raise InputError(f"A concept needs a term in {language_name(project.source_language)}.")
    _follow(project, [concept, *([current] if current else [])])
    terms_named = " / ".join(term.text for term in concept.terms)
    audit.record(project, f"{'Changed' if current else 'Added'} the concept {terms_named}.")
    return _write(project, [concept])[0]


@transaction.atomic
def add_term(
    project: Project,
    source_term: str,
    language: str,
    target_term: str,
    definition: str = "",
    status: str = "preferred",
) -> Concept:
    """Adds a pair of terms to the termbase.

    Joins the source term's concept if it has just one that the definition does not rule out.
    """
    if status not in Term.Status or language not in project.target_languages:
        raise InputError("A term needs one of the project's target languages, and a status.")
    if not source_term.strip() or not target_term.strip():
        raise InputError("Give both the term and its translation.")
    source = lexicon.Term(_tidy(source_term), project.source_language)
    new = lexicon.Term(_tidy(target_term), language, cast(lexicon.Status, status))
    # A concept of the project's own would outrank the library's, so that is where its terms go.
    if not project.concepts.filter(terms__folded=fold_query(source.text)).exists():
        attached = attachments_of(project, ResourceKind.TERMBASE)
        project = next((each.library for each in attached if each.writes), project)
    Project.objects.select_for_update(no_key=True).get(pk=project.pk)  # one addition at a time
    row = _concept_of(project, source, new, definition.strip())
    if row is None:
        return save_concept(project, definition, [source, new])
    others = [t for t in as_concept(row).terms if (t.text, t.language) != (new.text, language)]
    terms = [*(_giving_way(term, new) for term in others), new]
    return save_concept(project, row.definition or definition, terms, row)


@transaction.atomic
def delete_concept(row: Concept, user: User | None = None) -> Deletion | None:
    _next_version(row.project)
    _follow(row.project, [concept := as_concept(row)])
    name = next((term.text for term in concept.terms), row.key)
    return trash.delete(
        row.project, user, "concept", f"“{name}”", Concept.objects.filter(pk=row.pk)
    )


@transaction.atomic
def follow_all(project: Project) -> None:
    """Takes the whole termbase to the drafts, after it has changed by other means than these."""
    _next_version(project)
    _follow(project)


def _read_again(row: Concept) -> Concept:
    if current := Concept.objects.filter(pk=row.pk).first():
        return current
    raise InputError("This concept has been deleted.")


def _delete_dropped(
    project: Project, user: User | None, concepts: Sequence[lexicon.Concept], by: str
) -> None:
    """Moves to the trash the stored terms that these concepts no longer have."""
    kept = {(c.id, term.language, term.text) for c in concepts for term in c.terms}
    terms = Term.objects.filter(concept__project=project, concept__key__in=[c.id for c in concepts])
    rows = terms.values_list("pk", "concept__key", "language", "text")
    if dropped := [row[0] for row in rows if row[1:] not in kept]:
        name = f"{counted(len(dropped), 'term')} replaced by {by}"
        trash.delete(project, user, "term", name, Term.objects.filter(pk__in=dropped))


def _concept_of(
    project: Project, source: lexicon.Term, new: lexicon.Term, definition: str
) -> Concept | None:
    named = project.concepts.filter(terms__folded=fold_query(source.text)).distinct()
    fitting = {
        row: concept
        for row in named.prefetch_related("terms")
        if _has(concept := as_concept(row), source)
        and (not definition or row.definition == definition)
    }
    known = [row for row, concept in fitting.items() if _has(concept, new)]
    if known or len(fitting) < 2:
        return next(iter(known or fitting), None)
    senses = "; ".join(f"“{row.definition}”" for row in fitting if row.definition)
    raise InputError(
        f"“{source.text}” has {len(fitting)} senses in the termbase. Give the definition of the "
        f"one that you mean{f' ({senses})' if senses else ''}, or a new one."
    )


def _has(concept: lexicon.Concept, term: lexicon.Term) -> bool:
    return any(t.text.casefold() == term.text.casefold() for t in concept.terms_in(term.language))


def _giving_way(term: lexicon.Term, new: lexicon.Term) -> lexicon.Term:
    both_preferred = term.language == new.language and term.status == new.status == "preferred"
    return lexicon.Term(term.text, term.language, "allowed") if both_preferred else term


def _checked(terms: Iterable[lexicon.Term]) -> tuple[lexicon.Term, ...]:
    checked: dict[tuple[str, str], lexicon.Term] = {}
    for term in terms:
        text = _tidy(term.text)
        if len(text) > LONGEST_TERM:
            raise InputError(f"A term may have at most {LONGEST_TERM} characters.")
        tidied = lexicon.Term(text, term.language, term.status)
        if text and (first := checked.setdefault((text, term.language), tidied)) != tidied:
            raise InputError(f"“{text}” cannot be both {first.status} and {term.status}.")
    return tuple(checked.values())


def _tidy(text: str) -> str:
    return " ".join(printable(text).split())


def _next_version(project: Project) -> None:
    for each in (project, *users_of(project, ResourceKind.TERMBASE)):
        Project.objects.filter(pk=each.pk).update(termbase_version=F("termbase_version") + 1)
    project.refresh_from_db(fields=["termbase_version"])


def _follow(project: Project, concepts: Sequence[lexicon.Concept] | None = None) -> None:
    for each in (project, *users_of(project, ResourceKind.TERMBASE)):
        terms = {term.text for c in concepts or () for term in c.terms_in(each.source_language)}
        jobs.enqueue(each, FollowTerms(terms=None if concepts is None else sorted(terms)))


def _write(project: Project, concepts: Sequence[lexicon.Concept]) -> list[Concept]:
    by_key = {concept.id: concept for concept in concepts}
    rows = Concept.objects.bulk_create(
        (
            Concept(
                project=project,
                key=key,
                definition=c.definition,
                notes=c.notes,
                heading=_heading(project, c),
            )
            for key, c in by_key.items()
        ),
        BATCH,
        update_conflicts=True,
        unique_fields=["project", "key"],
        update_fields=["definition", "notes", "heading"],
    )
    Term.objects.filter(concept__in=rows).delete()
    terms = (
        Term(
            concept=row,
            language=t.language,
            text=t.text,
            status=t.status,
            folded=fold_query(t.text),
        )
        for row in rows
        for t in by_key[row.key].terms
    )
    Term.objects.bulk_create(terms, BATCH)
    return rows


def _heading(project: Project, concept: lexicon.Concept) -> str:
    terms = [*concept.usable_in(project.source_language), *concept.terms]
    return fold_query(terms[0].text) if terms else ""
