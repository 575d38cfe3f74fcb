from django.db import models

from translation.models.project import Project
from translation.models.user import User


class AuditEntry(models.Model):
    """A change of rights, resources or settings. It is never changed or deleted."""

    user = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", help_text="Null: a command or a job"
    )
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="audit_entries")
    project_name = models.TextField(default="", help_text="As it was then")
    text = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text
