from django.db import models

from translation.models.project import Project, Step
from translation.models.user import User


class Rate(models.Model):
    """The price of a new word. A change is a new row, so that earlier work keeps its price."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="rates")
    step = models.CharField(max_length=20, choices=Step)
    language = models.CharField(max_length=35, help_text="Empty: any")
    person = models.ForeignKey(
        User, models.CASCADE, null=True, related_name="+", help_text="Null: anyone"
    )
    per_word = models.DecimalField(max_digits=12, decimal_places=4)
    weights = models.JSONField(
        default=dict, help_text="Percent of that by band, where it has its own"
    )
    starts = models.DateField()

    class Meta:
        ordering = ["-step", "language", "person", "starts"]

    def __str__(self) -> str:
        who = f" by {self.person}" if self.person else ""
        return f"{self.step} of {self.language or 'any language'}{who}"
