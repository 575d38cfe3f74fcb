from django.db import models

from translation.language_names import language_name
from translation.models.project import Project, Step
from translation.models.user import User


class Rate(models.Model):
    """The price of a new word, from a day on."""

    project = models.ForeignKey(
        Project, models.CASCADE, null=True, related_name="rates", help_text="Null: every project"
    )
    step = models.CharField(max_length=20, choices=Step)
    language = models.CharField(max_length=35, help_text="Empty: any")
    person = models.ForeignKey(
        User, models.CASCADE, null=True, related_name="+", help_text="Null: anyone"
    )
    per_word = models.DecimalField(max_digits=12, decimal_places=4)
    currency = models.CharField(max_length=3, default="EUR")
    weights = models.JSONField(
        default=dict, help_text="Percent of that by band, where it has its own"
    )
    starts = models.DateField()

    class Meta:
        ordering = ["-step", "language", "person", "starts"]

    def __str__(self) -> str:
        language = language_name(self.language) if self.language else "any language"
        return f"{self.step} of {language}" + (f" by {self.person}" if self.person else "")


class PastRates(models.Model):
    """A project's rates and weights as they were until a change. They price the work before it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="past_rates")
    until = models.DateTimeField()
    rates = models.JSONField(help_text="See services.managing.rate_cards")

    class Meta:
        ordering = ["until", "pk"]

    def __str__(self) -> str:
        return f"Rates until {self.until}"
