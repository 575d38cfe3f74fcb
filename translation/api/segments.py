"""Segments with their choice points, and what revisors and reviewers do to them."""

from typing import Any

from django.db.models import QuerySet
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models import Cause, State, Target
from translation.services.revising import checking, editing, listing, project_listing, review
from translation.services.revising.choices import Outdated

router = Router(tags=["Segments"])


class Option(Schema):
    text: str = Field(description="It replaces the choice point's span")
    origins: list[str]
    ruled_out: bool = Field(description="By a decision, which picking it would contradict")


class ChoicePoint(Schema):
    start: int = Field(description="An offset into `text`, in Unicode code points")
    end: int
    shared: bool = Field(description="Whether a pick here carries over to other languages")
    options: list[Option] = Field(description="Best first, without the current wording")


class Segment(Schema):
    id: int = Field(description="A segment has one id for each language")
    document: int = Field(alias="document_id")
    position: int
    key: str = Field(alias="segment.key", description="Its id in the file")
    language: str
    source: str = Field(alias="segment.source")
    text: str = Field(description="Inline codes appear as <g1>…</g1> and <x2/>; & as &amp;")
    codes: dict[str, str] = Field(description="The markup behind each code")
    notes: list[str] = Field(alias="segment.notes", description="The file's comments")
    max_length: int | None = Field(alias="segment.max_length")
    plural: str = Field(
        description="Its form, with numbers that take it, if it is part of a plural"
    )
    state: State
    version: int = Field(description="Grows with every change")
    choices: list[ChoicePoint]
    explanation: str = Field(description="The decisions that shaped the draft")
    contradiction: str = Field(description="The decisions that the text goes against")

    @staticmethod
    def resolve_choices(target: Target) -> list[dict[str, Any]]:
        return target.reading["choices"] if target.reading else []


class Edit(Input):
    version: int = Field(ge=0, lt=2**31, description="The version that the edit starts from")
    text: str | None = Field(None, description="Left out, the text stays")
    confirm: bool = False


class Pick(Input):
    shown: str = Field(description="The segment's `text`, to which the offsets refer")
    start: int
    end: int
    option: str = Field(description="An option's text, or the current wording to settle on that")


class Approval(Input):
    version: int = Field(ge=0, lt=2**31, description="The version that was read")


class Reason(Input):
    reason: str = Field(max_length=2000)
    version: int | None = Field(None, ge=0, lt=2**31, description="The version that was read")


@router.get("documents/{int:document}/segments", response=list[Segment])
@paginate(Paging)
def list_segments(
    request: Request, document: int, language: str, show: str = "", q: str = ""
) -> QuerySet[Target]:
    """`show` is a state, or another of the workbench's filters, such as `open`. `q` finds text."""
    access, row = permissions.document_access(request.auth, document)
    if show and show not in listing.FILTERS:
        raise InputError(f"`show` must be one of: {', '.join(listing.FILTERS)}.")
    if listing.needs_checks(show):
        checking.catch_up(row, access.find_language(language))
    return listing.targets_of(row, access.find_language(language), show, q).order_by("position")


@router.get("projects/{int:project}/segments", response=list[Segment])
@paginate(Paging)
def list_project_segments(
    request: Request, project: int, language: str, show: str = "", q: str = ""
) -> QuerySet[Target]:
    """The same for all documents that are not archived, but with no filter by check or doubt."""
    access = permissions.project_access(request.auth, project)
    if show and show not in project_listing.FILTERS:
        raise InputError(f"`show` must be one of: {', '.join(project_listing.FILTERS)}.")
    targets = project_listing.targets_of(access.project, access.find_language(language), show, q)
    return targets.order_by("rank")


@router.get("segments/{int:segment}", response=Segment)
def get_segment(request: Request, segment: int) -> Target:
    return permissions.target_access(request.auth, segment)[1]


@router.patch("segments/{int:segment}", response=Segment)
def edit_segment(request: Request, segment: int, body: Edit) -> Target:
    """For revisors. If someone else has saved since `version`, the answer is 409."""
    target = _revised(request, segment)
    if body.text is None:
        _require_same_text(target, body.version)
    text = target.text if body.text is None else body.text
    return editing.save_text(target, request.auth, text, body.version, confirm=body.confirm)


@router.post("segments/{int:segment}/picks", response=Segment)
def pick_option(request: Request, segment: int, body: Pick) -> Target:
    """For revisors. The rest of the sentence follows, and soon the other languages' drafts."""
    span = (body.start, body.end)
    return editing.pick(_revised(request, segment), request.auth, body.shown, span, body.option)


@router.post("segments/{int:segment}/approval", response=Segment)
def approve_segment(request: Request, segment: int, body: Approval) -> Target:
    """For reviewers. If its text is no longer the one that was read, the answer is 409."""
    target = _reviewed(request, segment)
    _require_same_text(target, body.version)
    return review.approve(target, request.auth)


@router.post("segments/{int:segment}/rejection", response=Segment)
def send_segment_back(request: Request, segment: int, body: Reason) -> Target:
    """For reviewers. If its text is no longer that of `version`, the answer is 409."""
    return review.send_back(_reviewed(request, segment), request.auth, body.reason, body.version)


def _revised(request: Request, segment: int) -> Target:
    access, target = permissions.target_access(request.auth, segment)
    access.require_revise(target.language)
    return target


def _reviewed(request: Request, segment: int) -> Target:
    access, target = permissions.target_access(request.auth, segment)
    access.require_review(target.language)
    return target


def _require_same_text(target: Target, version: int) -> None:
    newer = target.revisions.filter(version__gt=version).exclude(cause=Cause.SET_ASIDE)
    read = target.revisions.filter(version__lte=version).exclude(cause=Cause.SET_ASIDE).first()
    if newer.exists() and (read is None or read.text != target.text):
        raise Outdated
