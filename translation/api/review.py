"""Errors marked in review, a document's score, and samples."""

from datetime import datetime
from typing import Literal

from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models import Document
from translation.models.review import Category, Severity
from translation.services.managing import quality
from translation.services.revising import error_marks

router = Router(tags=["Review"])


class NewMark(Input):
    category: Category
    severity: Severity


class Mark(Schema):
    id: int
    category: Category
    severity: Severity
    text: str = Field(description="The revisor's text, which has the error")
    reviewer: str = Field(alias="reviewer.username")
    created_at: datetime


class Correction(Schema):
    segment: int = Field(alias="target.pk")
    position: int = Field(alias="target.position")
    draft: str = Field(alias="revised.draft")
    revised: str = Field(alias="revised.text", description="As the revisor confirmed it")
    text: str = Field(alias="target.text")
    marks: list[Mark] = Field(alias="target.marks")


class Score(Schema):
    score: float | None = Field(alias="value", description="Null until something is reviewed")
    pass_mark: float
    verdict: Literal["open", "passed", "failed"]
    penalty: int
    words: int
    reviewed_words: int
    unreviewed: int = Field(description="Segments, of the sample if there is one")
    is_sample: bool


class DocumentScore(Schema):
    document: int = Field(alias="document.pk")
    language: str
    score: Score


class RevisorScore(Schema):
    revisor: str = Field(description="A username")
    score: Score


class Quality(Schema):
    documents: list[DocumentScore]
    revisors: list[RevisorScore]


class NewSample(Input):
    percent: int = Field(ge=0, le=100, description="0 drops the sample")


class ReviewAnswer(Input):
    text: str


@router.post("segments/{int:segment}/marks", response={201: Mark})
def mark_error(request: Request, segment: int, body: NewMark) -> Status:
    """For reviewers. Marks one error in the text that the revisor confirmed."""
    access, target = permissions.target_access(request.auth, segment)
    access.require_review(target.language)
    return Status(201, error_marks.mark_error(target, request.auth, body.category, body.severity))


@router.delete("segments/{int:segment}/marks/{int:mark}", response={204: None})
def withdraw_mark(request: Request, segment: int, mark: int) -> Status:
    """For reviewers."""
    access, target = permissions.target_access(request.auth, segment)
    access.require_review(target.language)
    error_marks.withdraw_mark(get_object_or_404(target.marks, pk=mark), request.auth)
    return Status(204, None)


@router.post("segments/{int:segment}/answers", response={204: None})
def answer_review(request: Request, segment: int, body: ReviewAnswer) -> Status:
    """For revisors. A comment that reaches the segment's revisor and its reviewer."""
    access, target = permissions.target_access(request.auth, segment)
    access.require_revise(target.language)
    error_marks.answer_review(target, request.auth, body.text)
    return Status(204, None)


@router.get("documents/{int:document}/review/{language}", response=Score)
def get_score(request: Request, document: int, language: str) -> quality.Score:
    """For revisors of the language."""
    access, row = permissions.document_access(request.auth, document)
    access.require_revise(access.find_language(language))
    return quality.score_of(row, language)


@router.get("documents/{int:document}/review/{language}/corrections", response=list[Correction])
@paginate(Paging)
def list_corrections(request: Request, document: int, language: str) -> list[quality.Correction]:
    """For a reviewer all of them, and for a revisor those of their own work."""
    access, row = permissions.document_access(request.auth, document)
    access.require_revise(access.find_language(language))
    found = quality.corrections_in(row, language)
    return [c for c in found if access.can_review(language) or c.revised.revisor == request.auth]


@router.put("documents/{int:document}/review/{language}/sample", response=Score)
def draw_sample(request: Request, document: int, language: str, body: NewSample) -> quality.Score:
    """For reviewers. List its segments with `show=sample`."""
    row = _reviewed(request, document, language)
    quality.draw_sample(row, language, body.percent)
    return quality.score_of(row, language)


@router.post("documents/{int:document}/review/{language}/approval", response=Score)
def approve_rest(request: Request, document: int, language: str) -> quality.Score:
    """For reviewers. Approves what a sample that has passed stands for."""
    row = _reviewed(request, document, language)
    quality.approve_rest(row, language, request.auth)
    return quality.score_of(row, language)


@router.get("projects/{int:project}/quality", response=Quality)
def get_quality(request: Request, project: int) -> dict[str, object]:
    """For managers. The score of each reviewed document and language, and of each revisor."""
    row = permissions.managed_project(request.auth, project).project
    revisors = quality.scores_by_revisor(row).items()
    return {
        "documents": quality.scores_in(row),
        "revisors": [{"revisor": person.username, "score": score} for person, score in revisors],
    }


def _reviewed(request: Request, document: int, language: str) -> Document:
    access, row = permissions.document_access(request.auth, document)
    access.require_review(access.find_language(language))
    return row
