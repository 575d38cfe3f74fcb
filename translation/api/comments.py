"""Comments on a segment."""

from datetime import datetime

from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models.comment import Comment as CommentRow
from translation.services.revising import comments

router = Router(tags=["Review"])


class Comment(Schema):
    id: int
    author: str = Field(alias="author.username")
    text: str
    all_languages: bool = Field(description="It is about the source")
    sends_back: bool
    is_resolved: bool
    created_at: datetime

    @staticmethod
    def resolve_is_resolved(row: CommentRow) -> bool:
        return row.resolved_by_id is not None


class NewComment(Input):
    text: str = Field(description="`@name` tells that person")
    all_languages: bool = False


@router.get("segments/{int:segment}/comments", response=list[Comment])
@paginate(Paging)
def list_comments(request: Request, segment: int) -> list[CommentRow]:
    return comments.thread_of(permissions.target_access(request.auth, segment)[1])


@router.post("segments/{int:segment}/comments", response={201: Comment})
def add_comment(request: Request, segment: int, body: NewComment) -> Status:
    """Those whom it mentions, or who wrote in the same open thread, are told."""
    target = permissions.target_access(request.auth, segment)[1]
    return Status(201, comments.add_comment(target, request.auth, **body.model_dump()))
