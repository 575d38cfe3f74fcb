"""Telling people what concerns them: in their inbox, and by mail as each prefers."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from engine.text.codes import plain
from engine.text.counted import counted
from translation.language_names import language_name
from translation.models import Project, User
from translation.models.comment import Notification
from translation.models.user import Mailing
from translation.permissions import visible_projects
from translation.prepared import prepared
from translation.services.people import mail

DIGEST_HOUR = 6  # in UTC
STALE_AFTER = timedelta(days=3)
MOST_IN_A_MAIL = 50
LONGEST_SUBJECT = 120


def notify(
    people: Iterable[User | None], project: Project, text: str, address: str, key: str | None = None
) -> None:
    """Puts news in each active person's inbox, unless they have had it under this key."""
    Notification.objects.bulk_create(
        (
            Notification(user=person, project=project, text=text, address=address, key=key)
            for person in set(people)
            if person and person.is_active
        ),
        ignore_conflicts=True,
    )


def mark_seen(user: User, address: str) -> None:
    """Marks as read the news that leads to the page that someone has opened."""
    user.notifications.filter(address=address, is_read=False).update(is_read=True)


def set_mailing(user: User, mailing: str) -> None:
    user.mailing = mailing
    user.save(update_fields=["mailing"])


def send_mail() -> bool:
    """Sends each person one mail of what is due. Returns whether the mail server took them all."""
    if not _any_unmailed():
        return True
    now, waiting = timezone.now(), Notification.objects.filter(is_mailed=False)
    morning = (now - timedelta(hours=DIGEST_HOUR)).replace(hour=DIGEST_HOUR, minute=0, second=0)
    unwanted = Q(user__mailing=Mailing.NEVER) | Q(user__email="") | Q(user__is_active=False)
    unwanted |= Q(created_at__lt=now - STALE_AFTER) | Q(is_read=True, user__mailing=Mailing.DIGEST)
    waiting.filter(unwanted).update(is_mailed=True)
    due = waiting.filter(Q(user__mailing=Mailing.AT_ONCE) | Q(created_at__lt=morning))
    people = User.objects.filter(pk__in=due.values("user")) if mail.can_send() else []
    return all([_send_to(person) for person in people])  # noqa: C419  # all are to be tried


@prepared
def _any_unmailed() -> QuerySet[Notification, tuple[int]]:
    return Notification.objects.filter(is_mailed=False).values_list("pk").order_by()[:1]


@transaction.atomic
def _send_to(user: User) -> bool:
    """Rows stay locked while the mail is on its way, so that no other worker sends it too."""
    waiting = user.notifications.filter(is_mailed=False)
    ids = list(waiting.select_for_update(skip_locked=True).values_list("pk", flat=True))
    own = waiting.filter(pk__in=ids, project__in=visible_projects(user)).order_by("pk")
    if news := list(own.select_related("project", "comment__author", "comment__segment__document")):
        items = [_item(each) for each in news[:MOST_IN_A_MAIL]]
        subject = f"{counted(len(news), 'notification')} from Manyways"
        if len(news) == 1:
            subject = items[0].splitlines()[0][:LONGEST_SUBJECT]
        if len(news) > len(items):
            items.append(f"The rest are in your inbox:\n{settings.PUBLIC_URL}{reverse('inbox')}")
        footer = f"-- \nChoose how often to get mail: {settings.PUBLIC_URL}{reverse('account')}\n"
        if not mail.send(user.email, subject, "\n\n".join([*items, footer])):
            return False
    Notification.objects.filter(pk__in=ids).update(is_mailed=True)
    return True


def sentence_of(notification: Notification) -> str:
    if (comment := notification.comment) is None:
        return notification.text
    segment, verb = comment.segment, "sent back" if comment.sends_back else "commented on"
    place = f"segment {segment.position} of {segment.document} in {language_name(comment.language)}"
    return f"{comment.author} {verb} {place}.\n“{plain(segment.source)}”\n{comment.text}"


def address_of(notification: Notification) -> str:
    if (comment := notification.comment) is None:
        return notification.address
    arguments, at = [comment.segment.document_id, comment.language], comment.segment.position
    return reverse("workbench", args=arguments, query={"at": at}, fragment="comments")


def _item(notification: Notification) -> str:
    link = settings.PUBLIC_URL + address_of(notification)
    return f"{notification.project}: {sentence_of(notification)}\n{link}"
