"""Questions about the source, the decisions that answer them, and conflicts between those."""

from datetime import datetime
from typing import Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models import Decision as DecisionRow
from translation.models import Document, Scope
from translation.models.question import Objection as ObjectionRow
from translation.services.decisions import conflicts, deciding, decision_lists, questions

router = Router(tags=["Questions and decisions"])

MOST_QUESTIONS = 100


class PossibleAnswer(Schema):
    value: str
    meaning: str


class Question(Schema):
    id: str
    wording: str
    subject: str = Field(description="The source words that it is about")
    source: str = Field(alias="segment.source")
    answers: list[PossibleAnswer]
    places: int = Field(description="How often the document raises it")
    languages: list[str]
    edits: float = Field(description="The word edits that an answer is expected to save")
    scope: Scope = Field(description="What an answer holds for, unless it says otherwise")
    varies: bool = Field(description="Someone said so, and it is asked sentence by sentence")

    @staticmethod
    def resolve_answers(question: questions.Question) -> list[dict[str, str]]:
        return [{"value": value, "meaning": meaning} for value, meaning in question.options]


class Answer(Input):
    question: str = Field(description="A question's id")
    value: str | None = Field(description="null means “Don't know”")
    scope: Scope | None = None


class NewObjection(Input):
    question: str = Field(description="A question's id")
    kind: ObjectionRow.Kind
    scope: Literal["place", "document"] | None = Field(None, description="Of “neither”")


class Objection(Schema):
    id: int
    kind: ObjectionRow.Kind
    wording: str = Field(description="The question's")
    segment: int | None = Field(alias="segment_id", description="null: the whole document")
    author: str = Field(alias="user.username")


class Decision(Schema):
    id: int
    document: int | None = Field(alias="document_id")
    subject: str
    value: str
    meaning: str
    scope: Scope
    stated: bool = Field(description="Picked or answered, not inferred from confirmed text")
    ruling: bool = Field(description="A manager's, which ends a conflict")
    confidence: float
    language: str = Field(description="Empty for an answer or a ruling")
    author: str | None
    created_at: datetime
    withdrawn_at: datetime | None

    @staticmethod
    def resolve_author(decision: DecisionRow) -> str | None:
        return decision.author.username if decision.author else None


class Conflict(Schema):
    subject: str
    scope: Scope
    decisions: list[Decision]


class NewScope(Input):
    scope: Scope


@router.get("documents/{int:document}/questions", response=list[Question])
@paginate(Paging)
def list_questions(request: Request, document: int) -> list[questions.Question]:
    """The hundred that would settle most, best first."""
    row = permissions.document_access(request.auth, document)[1]
    return questions.of_document(row, request.auth, MOST_QUESTIONS)


@router.post("documents/{int:document}/answers", response={201: Decision, 204: None})
def answer_question(request: Request, document: int, body: Answer) -> Status:
    """For any member. Untouched drafts follow in the background."""
    row = permissions.document_access(request.auth, document)[1]
    decision = questions.answer(row, request.auth, body.question, body.value, body.scope)
    return Status(201 if decision else 204, decision)


@router.get("documents/{int:document}/objections", response=list[Objection])
@paginate(Paging)
def list_objections(request: Request, document: int) -> QuerySet[ObjectionRow]:
    row = permissions.document_access(request.auth, document)[1]
    return row.objections.select_related("user").order_by("pk")


@router.post("documents/{int:document}/objections", response={201: Objection})
def object_to_question(request: Request, document: int, body: NewObjection) -> Status:
    """For any member. “neither” closes a question; “varies” has it asked sentence by sentence."""
    row = permissions.document_access(request.auth, document)[1]
    return Status(201, questions.object_to(row, request.auth, body.question, body.kind, body.scope))


@router.delete("documents/{int:document}/objections/{int:objection}", response={204: None})
def withdraw_objection(request: Request, document: int, objection: int) -> Status:
    """For its author or a manager."""
    access, row = permissions.document_access(request.auth, document)
    found = get_object_or_404(row.objections, pk=objection)
    if found.user_id != request.auth.pk:
        access.require_manage()
    questions.withdraw_objection(row, found)
    return Status(204, None)


@router.get("projects/{int:project}/decisions", response=list[Decision])
@paginate(Paging)
def list_decisions(
    request: Request,
    project: int,
    document: int | None = None,
    view: Literal["stated", "inferred", "past"] = "stated",
    q: str = "",
) -> QuerySet[DecisionRow]:
    """The newest first."""
    access = permissions.project_access(request.auth, project)
    row = None if document is None else access.find(Document, document)
    return decision_lists.listed(access.project, row, view, q)


@router.patch("projects/{int:project}/decisions/{int:decision}", response=Decision)
def change_scope(request: Request, project: int, decision: int, body: NewScope) -> DecisionRow:
    """For its author, a reviewer of its language, or a manager."""
    access = permissions.project_access(request.auth, project)
    return deciding.rescope(access, access.find(DecisionRow, decision), body.scope)


@router.delete("projects/{int:project}/decisions/{int:decision}", response={204: None})
def undo_decision(request: Request, project: int, decision: int) -> Status:
    """For its author, a reviewer of its language, or a manager."""
    access = permissions.project_access(request.auth, project)
    deciding.undo(access, access.find(DecisionRow, decision))
    return Status(204, None)


@router.get("projects/{int:project}/conflicts", response=list[Conflict])
@paginate(Paging)
def list_conflicts(request: Request, project: int) -> list[conflicts.Conflict]:
    return conflicts.of_project(permissions.project_access(request.auth, project).project)


@router.post("projects/{int:project}/decisions/{int:decision}/ruling", response={201: Decision})
def settle_conflict(request: Request, project: int, decision: int) -> Status:
    """For managers. Rules for this decision's side."""
    access = permissions.project_access(request.auth, project)
    return Status(201, deciding.settle(access, access.find(DecisionRow, decision)))
