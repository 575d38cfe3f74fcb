"""A long request that a job carries out, and what came of it."""

from datetime import timedelta

from django.db import models

from translation.models.deletion import Deletion
from translation.models.job import Job, JobState
from translation.models.project import Project
from translation.models.user import User

KEPT_FOR = timedelta(days=1)


class OperationKind(models.TextChoices):
    EXPORT = "export"
    EXPORT_TREE = "export_tree"
    HAND_OFF = "hand_off"
    UNDO_VERSION = "undo_version"
    ADD_LANGUAGE = "add_language"
    REMOVE_LANGUAGE = "remove_language"
    DELETE_DOCUMENT = "delete_document"
    DELETE_PROJECT = "delete_project"
    RESTORE = "restore"


class Operation(models.Model):
    """It is its user's alone, and outlives both its job and its project."""

    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="operations")
    user = models.ForeignKey(User, models.CASCADE, related_name="operations")
    kind = models.CharField(max_length=20, choices=OperationKind)
    title = models.TextField(help_text="Such as: Exporting guide.docx")
    arguments = models.JSONField(default=dict)
    by_script = models.BooleanField(default=False, help_text="If so, no page shows it")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    result = models.TextField(default="", help_text="A sentence on what came of it")
    warnings = models.JSONField(default=list)
    error = models.TextField(default="")
    file = models.TextField(default="", help_text="An export's name in the storage")
    file_name = models.TextField(default="", help_text="The name that it is downloaded under")
    deletion = models.ForeignKey(Deletion, models.CASCADE, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_busy(self) -> bool:
        has_ended = self.result or self.error
        return not has_ended and self.job is not None and self.job.state in Job.OPEN

    @property
    def problem(self) -> str:
        if self.result or self.is_busy:
            return ""
        failed = self.job is not None and self.job.state == JobState.FAILED
        return self.error or (self.job.message if self.job and failed else "It was stopped.")
