"""What a reviewer does: approve a segment, or send it back."""

from engine.errors import InputError
from translation.models import DONE, Cause, State, Target, User
from translation.services.decisions import inference
from translation.services.revising import comments, editing
from translation.services.targets import locked_target, save_target


def approve(target: Target, user: User) -> Target:
    """Approves the text that the caller has read; raises `SavedMeanwhile` if it has changed."""
    return editing.save_text(target, user, target.text, target.version, approve=True)


def send_back(target: Target, user: User, reason: str) -> Target:
    """Reopens the segment, and tells whoever confirmed it why."""
    project = target.document.project
    if not reason.strip():
        raise InputError("Say why the segment goes back.")
    with locked_target(target) as current:
        if current.state not in DONE:
            raise InputError("Only a confirmed or approved segment can be sent back.")
        finished = current.revisions.filter(state__in=DONE).exclude(author=None)
        authors = [revision.author for revision in finished.select_related("author")[:2]]
        comment = comments.add_comment(
            target, user, reason, sends_back=True, also_for=filter(None, authors)
        )
        current.refresh_from_db(fields=["version", "comment_count"])
        current.sent_back = f"Sent back by {user}: {comment.text}"
        save_target(current, current.text, State.EDITED, Cause.SENT_BACK, user)
        inference.texts_changed(project, [current])
    return current
