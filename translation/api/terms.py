"""The termbase."""

from typing import Literal

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.lexicon import termbase as lexicon
from translation import permissions
from translation.api.protocol import GIVES_A_FILE, Input, Paging, Request
from translation.downloads import attachment
from translation.formats.termbases import KINDS, write_termbase
from translation.language_names import find_language
from translation.models import Concept as ConceptRow
from translation.services.resources import termbase

router = Router(tags=["Terms"])


class Term(Schema):
    language: str = Field(examples=["en"])
    text: str
    status: Literal["preferred", "allowed", "forbidden"] = "preferred"


class Concept(Schema):
    id: int
    key: str = Field(description="Its id in files, and its value in decisions")
    definition: str
    terms: list[Term]
    notes: list[list[str]] = Field(description="A label and a text for each further field")


class NewConcept(Input):
    definition: str = ""
    terms: list[Term] = Field(description="At least one must be in the source language")

    def lexicon_terms(self) -> list[lexicon.Term]:
        return [lexicon.Term(t.text, find_language(t.language), t.status) for t in self.terms]


@router.get("projects/{int:project}/terms", response=list[Concept])
@paginate(Paging)
def list_concepts(request: Request, project: int, q: str = "") -> QuerySet[ConceptRow]:
    """`q` finds a term in any language, or a definition."""
    return termbase.search_concepts(permissions.project_access(request.auth, project).project, q)


@router.post("projects/{int:project}/terms", response={201: Concept})
def add_concept(request: Request, project: int, body: NewConcept) -> Status:
    """For managers. Untouched drafts follow in the background."""
    row = permissions.managed_project(request.auth, project).project
    return Status(201, termbase.save_concept(row, body.definition, body.lexicon_terms()))


@router.put("projects/{int:project}/terms/{int:concept}", response=Concept)
def replace_concept(request: Request, project: int, concept: int, body: NewConcept) -> ConceptRow:
    """For managers."""
    access = permissions.managed_project(request.auth, project)
    row = access.find(ConceptRow, concept)
    return termbase.save_concept(access.project, body.definition, body.lexicon_terms(), row)


@router.delete("projects/{int:project}/terms/{int:concept}", response={204: None})
def delete_concept(request: Request, project: int, concept: int) -> Status:
    """For managers."""
    access = permissions.managed_project(request.auth, project)
    termbase.delete_concept(access.find(ConceptRow, concept), request.auth)
    return Status(204, None)


@router.get("projects/{int:project}/terms/export", openapi_extra=GIVES_A_FILE)
def export_terms(request: Request, project: int, kind: str = "tbx") -> StreamingHttpResponse:
    """`kind` is `tbx`, `csv` or another that the Termbase tab offers."""
    row = permissions.project_access(request.auth, project).project
    data = write_termbase(termbase.load_termbase(row).concepts, kind, row.source_language)
    return attachment(f"terms{KINDS[kind]}", [data])
