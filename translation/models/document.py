from django.contrib.postgres.indexes import HashIndex
from django.db import models
from django.urls import reverse

from translation.models.project import Project
from translation.models.user import User


class Document(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="documents")
    name = models.TextField()
    path = models.TextField(default="", help_text="Its name with its folders: docs/guide.md")
    format = models.CharField(max_length=40, default="", help_text="The id of its format")
    reader_version = models.PositiveSmallIntegerField(default=1)
    original = models.FileField()
    options = models.JSONField(default=dict, help_text="The ReadOptions that it was read with")
    existing_language = models.CharField(
        max_length=35, help_text="The language of translations that the file does not label"
    )
    joined = models.JSONField(default=list, help_text="Sentences merged with the one before, by id")
    cuts = models.JSONField(
        default=dict, help_text="The offsets at which segments were split, by id"
    )
    instructions = models.TextField(default="", db_default="", help_text="For its assignees")
    segment_count = models.PositiveIntegerField()
    words = models.PositiveIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    archived_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.pk])

    @property
    def folder(self) -> str:
        return self.path.rpartition("/")[0]


class Segment(models.Model):
    """A piece of source text. Its row is the lock on its targets and decisions."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="segments")
    position = models.PositiveIntegerField(help_text="From 1")
    key = models.TextField(help_text="Its id in the file")
    source = models.TextField()
    codes = models.JSONField(default=dict, help_text="Each code's tag, and the markup behind it")
    context = models.TextField(default="")
    notes = models.JSONField(default=list)
    max_length = models.PositiveIntegerField(null=True)
    paragraph = models.TextField(default="")

    class Meta:
        constraints = [
            # Deferred, because a new version hands the same keys to other segments.
            models.UniqueConstraint(
                fields=["document", "key"],
                name="one_segment",
                deferrable=models.Deferrable.DEFERRED,
            )
        ]
        indexes = [
            HashIndex(fields=["source"], name="segment_source"),
            models.Index(fields=["document", "position"], name="segment_order"),
        ]

    def __str__(self) -> str:
        return self.source
