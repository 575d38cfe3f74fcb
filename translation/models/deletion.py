"""What was deleted lately, kept so that it can be restored."""

from datetime import datetime, timedelta

from django.db import models

from translation.models.project import Project
from translation.models.user import User

KEPT_FOR = timedelta(days=30)


class Deletion(models.Model):
    project = models.ForeignKey(
        Project, models.CASCADE, null=True, related_name="deletions", help_text="Null for a project"
    )
    kind = models.CharField(max_length=40, help_text="As people read it, such as memory entry")
    name = models.TextField()
    details = models.JSONField(default=dict, help_text="What restoring this kind needs besides")
    files = models.JSONField(default=list, help_text="The stored files that its rows name")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def kept_until(self) -> datetime:
        return self.created_at + KEPT_FOR


class DeletedRow(models.Model):
    """A deleted row, or the reference to one that another row has lost."""

    deletion = models.ForeignKey(Deletion, models.CASCADE, related_name="rows", db_index=False)
    model = models.TextField(help_text="Its label")
    row_id = models.BigIntegerField()
    column = models.TextField(help_text="That of the lost reference; empty for a whole row")
    data = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["deletion", "model", "column", "row_id"], name="one_deleted_row"
            )
        ]

    def __str__(self) -> str:
        return f"{self.model} {self.row_id}"
