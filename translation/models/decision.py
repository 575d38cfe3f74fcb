from django.db import models

from translation.models.document import Document, Segment
from translation.models.project import Project
from translation.models.user import User

FACT = "fact"


class Scope(models.TextChoices):
    """From the narrowest, which wins, to the widest."""

    PLACE = "place", "This place"
    DOCUMENT = "document", "This document"
    PROJECT = "project", "The whole project"


class Decision(models.Model):
    """What someone settled about the source. It is never deleted, only withdrawn."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="decisions")
    scope = models.CharField(max_length=20, choices=Scope, default=Scope.PLACE)
    about = models.TextField(default="", help_text="Equal for decisions that compete; see `aim`")

    # Where it was made. A wide decision outlives that place.
    document = models.ForeignKey(Document, models.SET_NULL, null=True, related_name="decisions")
    segment = models.ForeignKey(Segment, models.SET_NULL, null=True, related_name="decisions")
    source = models.TextField(default="", help_text="The text that the offsets refer to")
    start = models.PositiveIntegerField(default=0)
    end = models.PositiveIntegerField(default=0)

    variable = models.TextField()
    kind = models.CharField(max_length=20, default="sense")
    topic = models.TextField(default="", help_text="The same wherever the same thing is asked")
    value = models.TextField()
    shared = models.BooleanField(help_text="Whether it holds for the other languages too")
    stated = models.BooleanField(help_text="Picked or answered, not inferred from confirmed text")
    ruling = models.BooleanField(default=False, help_text="A manager's, which ends a conflict")
    confidence = models.FloatField(default=1.0)
    subject = models.TextField(help_text="The source words that it is about")
    meaning = models.TextField(help_text="The value in a revisor's words")

    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    language = models.CharField(max_length=35, help_text="Empty for an answer or a ruling")
    picked_from = models.PositiveIntegerField(null=True, help_text="The version of the target")
    created_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True)
    replaced_by = models.ForeignKey("self", models.SET_NULL, null=True, related_name="replaced")

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(
                fields=["project", "about"],
                condition=models.Q(withdrawn_at=None, stated=True),
                name="decision_about",
            ),
            models.Index(
                fields=["project", "topic"],
                condition=models.Q(withdrawn_at=None) & ~models.Q(scope="place"),
                name="decision_wide",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.variable} = {self.value}"

    def aim(self) -> None:
        """Call after setting the scope or the place."""
        if self.scope == Scope.PROJECT:
            self.about = f"project {self.topic}"
        elif self.scope == Scope.DOCUMENT:
            self.about = f"document {self.document_id} {self.topic}"
        else:
            own = "" if self.shared else f" {self.language}"
            self.about = f"place {self.segment_id} {self.variable}{own}"

    @property
    def possible_scopes(self) -> list[Scope]:
        if self.ruling or not (self.stated and self.shared):
            return []
        anchors = (self.segment_id, self.document_id, self.project_id)
        return [scope for scope, anchor in zip(Scope, anchors, strict=True) if anchor]


ACTIVE = models.Q(withdrawn_at=None) & (
    models.Q(segment__isnull=False)
    | models.Q(scope=Scope.DOCUMENT, document__isnull=False)
    | models.Q(scope=Scope.PROJECT)
)
