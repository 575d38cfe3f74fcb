"""What reviewers found, by the categories and severities of MQM (themqm.org)."""

from django.db import models

from translation.models.target import Target
from translation.models.user import User


class Category(models.TextChoices):
    ACCURACY = "accuracy"
    TERMINOLOGY = "terminology"
    LINGUISTIC = "linguistic", "Linguistic conventions"
    STYLE = "style"
    LOCALE = "locale", "Locale conventions"
    AUDIENCE = "audience", "Audience appropriateness"
    MARKUP = "markup", "Design and markup"


class Severity(models.TextChoices):
    NEUTRAL = "neutral"
    MINOR = "minor"
    MAJOR = "major"
    CRITICAL = "critical"


PENALTIES: dict[str, int] = dict(zip(Severity.values, (0, 1, 5, 25), strict=True))


class ErrorMark(models.Model):
    """One error that a reviewer found in a revisor's text."""

    target = models.ForeignKey(Target, models.CASCADE, related_name="marks")
    category = models.CharField(max_length=20, choices=Category)
    severity = models.CharField(max_length=20, choices=Severity)
    text = models.TextField(help_text="The text that has the error")
    revisor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_category_display()}, {self.severity}"


class SampledTarget(models.Model):
    """A target that was drawn, with others, to stand for its document in review."""

    target = models.OneToOneField(Target, models.CASCADE, primary_key=True, related_name="sampled")
    drawn_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Sampled target {self.pk}"
