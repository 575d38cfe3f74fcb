"""What a reviewer does: approve a segment, or send it back."""

from engine.errors import InputError
from translation.models import DONE, Cause, State, Target, User
from translation.services.decisions import inference
from translation.services.revising import comments, editing
from translation.services.targets import locked_target, save_target


class CorrectedMeanwhile(InputError):
    def __init__(self, target: Target) -> None:
        who = target.author or "Someone"
        super().__init__(f"{who} has changed this segment meanwhile. Read the new text first.")


def approve(target: Target, user: User) -> Target:
    """Approves the text that the caller has read; raises `SavedMeanwhile` if it has changed."""
    return editing.save_text(target, user, target.text, target.version, approve=True)


def send_back(target: Target, user: User, reason: str, base: int | None = None) -> Target:
    """Reopens the segment, and tells whoever confirmed it why.

    `base` is the version that the reviewer read, if that is not the one of `target`.
    """
    project = target.document.project
    if not reason.strip():
        raise InputError("Say why the segment goes back.")
    with locked_target(target) as current:
        held = current.revisions.exclude(cause=Cause.SET_ASIDE)
        read = target if base is None else held.filter(version__lte=base).first()
        if read is None or read.text != current.text:
            raise CorrectedMeanwhile(current)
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
