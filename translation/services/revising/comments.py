"""Comments on segments, and the inbox of those whom they concern."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.db.models import Q, QuerySet

from engine.errors import InputError
from translation.formats.safe_xml import ILLEGAL_IN_XML
from translation.models import Project, Target, User
from translation.models.comment import Comment, Notification
from translation.permissions import visible_projects
from translation.prepared import prepared, prepared_objects
from translation.services.targets import locked_target, locked_targets, save_remarks

MAX_CHARACTERS = 5000
MENTION = re.compile(r"(?<![\w@])@([\w.@+-]{0,149}\w)")


def comments_on(target: Target) -> QuerySet[Comment]:
    return _comments(target.segment_id, target.language)


def thread_of(target: Target) -> list[Comment]:
    return _with_people(target.segment_id, target.language)


def people_of(project: Project) -> QuerySet[User]:
    """Returns the people who can be mentioned in a project."""
    members = Q(pk__in=project.memberships.values("user")) | Q(is_superuser=True)
    return User.objects.filter(members, is_active=True).order_by("username")


def add_comment(
    target: Target,
    user: User,
    text: str,
    *,
    all_languages: bool = False,
    sends_back: bool = False,
    also_for: Iterable[User] = (),
) -> Comment:
    """Stores a comment, and tells those whom it mentions or who wrote in the same open thread."""
    text = ILLEGAL_IN_XML.sub("", text).strip()
    if not 0 < len(text) <= MAX_CHARACTERS:
        raise InputError(f"A comment must have between 1 and {MAX_CHARACTERS:,} characters.")
    concerned = Q(pk__in=[person.pk for person in also_for])
    concerned |= Q(pk__in=comments_on(target).filter(resolved_by=None).values("author"))
    for name in set(MENTION.findall(text)):
        concerned |= Q(username__iexact=name)
    with _recounting(target):
        readers = list(people_of(target.document.project).filter(concerned).exclude(pk=user.pk))
        comment = Comment.objects.create(
            segment_id=target.segment_id,
            language=target.language,
            all_languages=all_languages,
            sends_back=sends_back,
            text=text,
            author=user,
        )
        Notification.objects.bulk_create(
            Notification(user=r, comment=comment, project=target.document.project) for r in readers
        )
    return comment


def set_resolved(target: Target, user: User, comment_id: int, resolved: bool) -> None:
    with _recounting(target):
        comment = comments_on(target).filter(pk=comment_id)
        if not comment.update(resolved_by=user if resolved else None):
            raise InputError("This segment has no such comment.")


def inbox_of(user: User) -> QuerySet[Notification]:
    """Returns a user's notifications, from the projects that they are still in."""
    return Notification.objects.filter(user=user, project__in=visible_projects(user))


def unread_count(user: User) -> int:
    return inbox_of(user).filter(is_read=False).count() if _any_unread(user.pk) else 0


def mark_read(user: User, target: Target | None = None) -> None:
    """Marks as read all of a user's notifications, or those about one target."""
    unread = Notification.objects.filter(user=user, is_read=False)
    (unread.filter(comment__in=comments_on(target)) if target else unread).update(is_read=True)


@contextmanager
def _recounting(target: Target) -> Iterator[None]:
    with locked_target(target):
        yield
        recount(target.segment_id)


def recount(segment: int) -> None:
    """Updates the number of open comments that each of a segment's targets shows."""
    ids = Target.objects.filter(segment=segment).values_list("pk", flat=True)
    with locked_targets(list(ids)) as targets:
        unresolved = list(Comment.objects.filter(segment=segment, resolved_by=None))
        changed = []
        for each in targets:
            count = sum(c.all_languages or c.language == each.language for c in unresolved)
            if count != each.comment_count:
                each.comment_count = count
                changed.append(each)
        save_remarks(changed)


def _comments(segment: int, language: str) -> QuerySet[Comment]:
    return Comment.objects.filter(Q(language=language) | Q(all_languages=True), segment=segment)


@prepared_objects("author", "resolved_by")
def _with_people(segment: int, language: str) -> QuerySet[Comment]:
    return _comments(segment, language)


@prepared
def _any_unread(user: int) -> QuerySet[Notification, tuple[int]]:
    return Notification.objects.filter(user=user, is_read=False).values_list("pk").order_by()[:1]
