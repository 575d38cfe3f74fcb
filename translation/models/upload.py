from django.db import models

from translation.models.job import Job, JobState
from translation.models.project import Project
from translation.models.user import User

CONSENT = "consent"
NAMES_SHOWN = 8


class UploadKind(models.TextChoices):
    DOCUMENT = "document"
    VERSION = "version"
    HANDOFF = "handoff"
    TERMBASE = "termbase"
    MEMORY = "memory"
    DICTIONARY = "dictionary"
    CORPUS = "corpus"
    MODEL = "model"
    FILES = "files"  # a folder, a zip, or sources with their translations
    TRANSLATIONS = "translations"


class Upload(models.Model):
    """Files that are being read or wait for an answer, and then the report on how they read."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    kind = models.CharField(max_length=20, choices=UploadKind)
    files = models.JSONField(help_text="[the user's name, the name in the storage] for each")
    options = models.JSONField(help_text="The ReadOptions to read them with")
    arguments = models.JSONField(default=dict, help_text="What this kind of upload needs besides")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    result = models.TextField(default="", help_text="What came of it, once it has been read")
    warnings = models.JSONField(default=list)
    error = models.TextField(default="")
    asks = models.CharField(max_length=20, default="", help_text="The option that would help")
    choices = models.JSONField(default=list, help_text="The likely values of that option")
    agreed_to = models.TextField(default="", help_text="The consequence that its user accepted")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        names = [name for name, _ in self.files]
        return ", ".join(names) if len(names) <= NAMES_SHOWN else f"{len(names):,} files"

    @property
    def is_busy(self) -> bool:
        return not self.result and self.job is not None and self.job.state in Job.OPEN

    @property
    def needs_consent(self) -> bool:
        """Its `error` then says what reading it would remove or replace."""
        return self.asks == CONSENT

    @property
    def problem(self) -> str:
        failed = self.job is not None and self.job.state == JobState.FAILED
        return self.error or (self.job.message if self.job and failed else "")
