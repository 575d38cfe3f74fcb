"""What is still open about a source."""

from typing import cast

from django.db import models

from engine.chart.variables import Kind, Variable
from translation.models.document import Document, Segment
from translation.models.target import Target
from translation.models.user import User


class SharedVariable(models.Model):
    """A shared variable of a target's chart. Questions and wide decisions are found by these."""

    target = models.ForeignKey(Target, models.CASCADE, related_name="shared_variables")
    document = models.ForeignKey(Document, models.CASCADE, related_name="+", db_index=False)
    topic = models.TextField()
    name = models.TextField()
    kind = models.CharField(max_length=20)
    values = models.JSONField()
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    edits = models.FloatField(help_text="The words of the draft that an answer should change")

    class Meta:
        indexes = [models.Index(fields=["document", "topic"], name="shared_variable_topic")]

    def __str__(self) -> str:
        return self.name

    @property
    def variable(self) -> Variable:
        return Variable(self.name, cast(Kind, self.kind), tuple(self.values), self.start, self.end)


class DontKnow(models.Model):
    """Takes a question off one person's list. Others are still asked."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="dont_knows")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    topic = models.TextField()
    wording = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["document", "user", "topic"], name="one_dont_know")
        ]

    def __str__(self) -> str:
        return self.wording


class Objection(models.Model):
    """Says that a question cannot be answered as it is put. It holds for everyone."""

    class Kind(models.TextChoices):
        NEITHER = "neither", "Neither"  # no option fits, so the question is closed
        VARIES = "varies", "It varies"  # it is asked sentence by sentence

    document = models.ForeignKey(Document, models.CASCADE, related_name="objections")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    topic = models.TextField()
    segment = models.ForeignKey(
        Segment, models.CASCADE, null=True, related_name="+", help_text="None: the whole document"
    )
    variable = models.TextField(default="", help_text="Its name in that segment")
    wording = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.wording} {self.get_kind_display()}"

    def covers(self, segment: int, variable: str) -> bool:
        return self.segment_id is None or (self.segment_id, self.variable) == (segment, variable)
