from django.contrib.postgres.fields import ArrayField
from django.db import models

from translation.models.project import Project, Role
from translation.models.user import User


class Invitation(models.Model):
    """A place in a project for whoever holds the link. It is deleted when it is used."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    email = models.EmailField(default="")
    role = models.CharField(max_length=20, choices=Role)
    languages = ArrayField(models.CharField(max_length=35), default=list, help_text="Empty: all")
    digest = models.CharField(max_length=64, unique=True, help_text="The secret itself is not kept")
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Invitation to {self.project}"
