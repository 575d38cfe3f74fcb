from typing import Self

from django.db import models

from translation.models.document import Segment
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
    """A comment in someone's inbox."""

    user = models.ForeignKey(User, models.CASCADE, related_name="notifications")
    comment = models.ForeignKey(Comment, models.CASCADE, related_name="notifications")
    is_read = models.BooleanField(default=False)

    objects = Notifications.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.comment} for {self.user}"
