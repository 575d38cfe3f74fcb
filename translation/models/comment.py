from typing import Self

from django.db import models
from django.utils import timezone

from translation.models.document import Segment
from translation.models.project import Project
from translation.models.user import User


class Comment(models.Model):
    segment = models.ForeignKey(Segment, models.CASCADE, related_name="comments")
    language = models.CharField(max_length=35, help_text="The language that its author had open")
    all_languages = models.BooleanField(default=False, help_text="It is about the source")
    sends_back = models.BooleanField(default=False)
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Notifications(models.QuerySet["Notification"]):
    def unread(self) -> Self:
        return self.filter(is_read=False)


class Notification(models.Model):
    """A comment, or a sentence of news about a project, in someone's inbox."""

    user = models.ForeignKey(User, models.CASCADE, related_name="notifications")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")
    comment = models.ForeignKey(Comment, models.CASCADE, null=True, related_name="notifications")
    text = models.TextField(default="")
    address = models.TextField(default="", help_text="The path of the page that it is about")
    key = models.TextField(null=True, help_text="Nobody is told twice under one key")  # noqa: DJ001
    is_read = models.BooleanField(default=False)
    is_mailed = models.BooleanField(default=False, help_text="Also if no mail is to be sent")
    created_at = models.DateTimeField(default=timezone.now)

    objects = Notifications.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_notification")]
        indexes = [
            models.Index(fields=["user"], condition=models.Q(is_mailed=False), name="to_be_mailed")
        ]

    def __str__(self) -> str:
        return f"{self.comment or self.text} for {self.user}"
