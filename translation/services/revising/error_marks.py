"""Comparing a revisor's text with the draft and with its correction, and marking its errors."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from engine.errors import InputError
from translation.language_names import language_name
from translation.models import DONE, Cause, Document, Revision, Target, User
from translation.models.review import ErrorMark
from translation.services.people.notifications import notify
from translation.services.revising import comments
from translation.services.targets import locked_target


class Revised(NamedTuple):
    """A target as its revisor handed it on."""

    draft: str
    text: str
    revisor: User | None  # None for a translation that came with the file


def revised_texts(targets: QuerySet[Target]) -> dict[int, Revised]:
    """By target. The revisor is who first finished its present source."""
    revisions = Revision.objects.filter(target__in=targets).exclude(cause=Cause.SET_ASIDE)
    ordered = revisions.select_related("author").order_by("target", "pk")
    histories = groupby(ordered.iterator(), attrgetter("target_id"))
    return {pk: revised for pk, history in histories if (revised := _revised(history))}


def mark_error(target: Target, reviewer: User, category: str, severity: str) -> ErrorMark:
    with locked_target(target) as target:
        revised = revised_texts(Target.objects.filter(pk=target.pk)).get(target.pk)
        if revised is None:
            raise InputError("Only a text that has been confirmed can have its errors marked.")
        mark = target.marks.create(
            category=category,
            severity=severity,
            text=revised.text,
            revisor=revised.revisor,
            reviewer=reviewer,
        )
        if revised.revisor != reviewer:
            tell_of_review([revised.revisor], target.document, target.language)
    return mark


def withdraw_mark(mark: ErrorMark, user: User) -> None:
    if mark.revisor == user != mark.reviewer:
        raise InputError(f"This mark is on your own work. Answer {mark.reviewer} instead.")
    mark.delete()


def answer_review(target: Target, user: User, text: str) -> None:
    """Comments on a target, and tells those who marked or finished it, on either side."""
    authors = target.revisions.filter(state__in=DONE).values("author")
    people = User.objects.filter(pk__in=authors) | User.objects.filter(
        pk__in=target.marks.values("reviewer")
    )
    comments.add_comment(target, user, text, also_for=people)


def tell_of_review(revisors: Iterable[User | None], document: Document, language: str) -> None:
    """Points revisors to the review of their work, at most once a day."""
    text = f"Your work on {document} in {language_name(language)} has been corrected in review."
    key = f"corrected {document.pk} {language} {timezone.localdate()}"
    notify(revisors, document.project, text, reverse("review", args=[document.pk, language]), key)


def _revised(history: Iterator[Revision]) -> Revised | None:
    revised = None
    for revision in history:
        if revision.state not in DONE:
            if revision.cause in (Cause.SOURCE_CHANGED, Cause.RESEGMENTED):
                revised = None
        elif revised is None:
            revisor = None if revision.cause == Cause.IMPORTED else revision.author
            revised = Revised(revision.draft if revisor else revision.text, revision.text, revisor)
        elif revised.revisor and revision.author == revised.revisor:
            revised = revised._replace(text=revision.text)
    return revised
