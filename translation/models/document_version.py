from django.db import models

from translation.models.document import Document, Segment
from translation.models.revision import RevisionFields
from translation.models.user import User


class DocumentVersion(models.Model):
    """The record of a file that replaced a document's original. The first upload is version 1."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    name = models.TextField()
    replaced_original = models.TextField(default="", help_text="Kept while it can be undone")
    replaced_reading = models.JSONField(default=dict, help_text="How that file had been read")
    unchanged = models.PositiveIntegerField(default=0)
    is_cleared = models.BooleanField(
        default=False, db_default=False, help_text="An admin has deleted what it replaced"
    )
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="one_version")]

    def __str__(self) -> str:
        return f"{self.name}, version {self.number}"


class ChangeKind(models.TextChoices):
    CHANGED = "changed"
    ADDED = "added"
    REMOVED = "removed"


class SourceChange(models.Model):
    """What a new version did to one segment. A split or a merge belongs to no version."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="changes")
    version = models.ForeignKey(DocumentVersion, models.CASCADE, null=True, related_name="changes")
    segment = models.ForeignKey(Segment, models.SET_NULL, null=True, related_name="changes")
    kind = models.CharField(max_length=20, choices=ChangeKind)
    old_key = models.TextField(default="", help_text="The segment's id in the old file")
    old_source = models.TextField(default="")
    old_codes = models.JSONField(default=dict)
    new_source = models.TextField(default="")
    new_codes = models.JSONField(default=dict)
    comments = models.JSONField(
        default=list, help_text="[text, author] for each, if it was removed"
    )
    comment_fields = models.JSONField(default=list, help_text="All that is needed to restore them")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.kind}: {self.new_source or self.old_source}"


class FormerTarget(models.Model):
    """A target as it stood when its source changed or went."""

    change = models.ForeignKey(SourceChange, models.CASCADE, related_name="targets")
    target_id = models.BigIntegerField(db_index=True, help_text="The target may be gone")
    language = models.CharField(max_length=35)
    plural = models.TextField(default="")
    text = models.TextField()
    state = models.CharField(max_length=20)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    history = models.JSONField(
        default=list,
        help_text="[text, author] for what people wrote earlier, if the target is gone",
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text

    @property
    def source(self) -> str:
        return self.change.old_source


class FormerRevision(RevisionFields):
    """A revision of a target that has gone, with its effort. It keeps its id, to go back under."""

    target = models.ForeignKey(FormerTarget, models.CASCADE, related_name="revisions")
