"""A project's git repository, the files that it follows there, and its webhooks to others."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from translation.models.document import Document
from translation.models.project import Project
from translation.models.user import User


class Repository(models.Model):
    project = models.OneToOneField(Project, models.CASCADE, related_name="repository")
    address = models.TextField()
    branch = models.TextField(help_text="Where the sources are read")
    own_branch = models.TextField(help_text="Where translations are pushed")
    host = models.CharField(max_length=20, default="", help_text="Where to open pull requests")
    minutes = models.PositiveIntegerField(help_text="Between syncs; 0: only when asked")
    user = models.ForeignKey(User, models.PROTECT, related_name="+", help_text="Who connected it")

    encrypted_token = models.TextField(default="")
    encrypted_private_key = models.TextField()
    encrypted_secret = models.TextField(help_text="That of the host's webhook")
    public_key = models.TextField()
    host_key = models.TextField(default="")

    proposed = models.JSONField(default=list, help_text="[source, mask] for each file not followed")
    tried_at = models.DateTimeField(null=True)
    report = models.TextField(default="", help_text="What the last sync did")
    warnings = models.JSONField(default=list)
    error = models.TextField(default="")
    pull_request = models.TextField(default="", help_text="The page of the last one opened")
    offered_commit = models.TextField(default="", help_text="The last that a pull request had")

    def __str__(self) -> str:
        return self.address


class TrackedFile(models.Model):
    """A source file of the repository. Blobs are git's ids of a file's content."""

    repository = models.ForeignKey(Repository, models.CASCADE, related_name="files")
    path = models.TextField()
    mask = models.TextField(help_text="The path of its translations, with * for the language")
    document = models.ForeignKey(Document, models.SET_NULL, null=True, related_name="+")
    blob = models.TextField(default="", help_text="The one that the document was read from")
    taken = models.JSONField(default=dict, help_text="By language and branch: the blob last read")
    written = models.JSONField(default=dict, help_text="By language: what was last found in step")

    class Meta:
        ordering = ["path"]
        constraints = [models.UniqueConstraint(fields=["repository", "path"], name="one_tracked")]

    def __str__(self) -> str:
        return self.path


class Webhook(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="webhooks")
    address = models.TextField()
    encrypted_secret = models.TextField()
    complete = ArrayField(models.CharField(max_length=35), help_text="The languages that were so")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.address


class Delivery(models.Model):
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.TextField(help_text="The same in every attempt")
    payload = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(null=True, help_text="Null once delivered or given up")
    attempts = models.JSONField(default=list, help_text="[time, what came of it] for each")
    is_delivered = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.message_id
