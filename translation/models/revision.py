from django.db import models

from translation.models.target import State, Target
from translation.models.user import User


class Cause(models.TextChoices):
    IMPORTED = "imported", "Came with the file"
    DRAFTED = "drafted", "Drafted"
    PROPAGATED = "propagated", "Followed a decision"
    ADAPTED = "adapted", "Learnt from confirmed segments"
    PICKED = "picked", "Picked an option"
    TYPED = "typed", "Typed"
    CONFIRMED = "confirmed", "Confirmed"
    APPROVED = "approved", "Approved"
    SAMPLE_PASSED = "sample_passed", "Approved on the strength of a sample"
    SENT_BACK = "sent_back", "Sent back"
    RESTORED = "restored", "Restored an earlier text"
    REPLACED = "replaced", "Found and replaced"
    REPEATED = "repeated", "Filled in from a repetition"
    SOURCE_CHANGED = "source_changed", "The source changed"
    RESEGMENTED = "resegmented", "Split or merged"
    SET_ASIDE = "set_aside", "Set aside for another text"


class RevisionFields(models.Model):
    version = models.PositiveIntegerField()
    text = models.TextField()
    state = models.CharField(max_length=20, choices=State)
    cause = models.CharField(max_length=20, choices=Cause)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    # The effort since the revision before.
    seconds = models.FloatField(default=0.0)
    picks = models.PositiveIntegerField(default=0)
    typed = models.PositiveIntegerField(default=0, help_text="Characters")
    # What its author started from.
    draft = models.TextField(default="")
    origin = models.TextField(default="")
    drafted_by = models.BigIntegerField(
        null=True,
        help_text="In a person's first revision: the id of the model version that made the draft, "
        "which may be gone, or 0 if none was in use",
    )

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text


class Revision(RevisionFields):
    """A text that a target has held, or that was offered for it. Never changed."""

    target = models.ForeignKey(Target, models.CASCADE, related_name="revisions")
