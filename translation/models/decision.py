from django.db import models

from translation.models.document import Segment
from translation.models.project import Project
from translation.models.user import User


class Scope(models.TextChoices):
    PLACE = "place", "This place"
    DOCUMENT = "document"
    PROJECT = "project"


class Decision(models.Model):
    """What someone settled about the source. It is never deleted, only withdrawn."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="decisions")
    segment = models.ForeignKey(Segment, models.CASCADE, related_name="decisions")
    scope = models.CharField(max_length=20, choices=Scope, default=Scope.PLACE)
    variable = models.TextField()
    value = models.TextField()
    shared = models.BooleanField(help_text="Whether it holds for the other languages too")
    stated = models.BooleanField(help_text="Picked or answered, not inferred from typed text")
    confidence = models.FloatField(default=1.0)
    subject = models.TextField(help_text="The source words that it is about")
    meaning = models.TextField(help_text="The value in a revisor's words")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    language = models.CharField(max_length=35)
    created_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.variable} = {self.value}"
