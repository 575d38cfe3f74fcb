from django.contrib.postgres.fields import ArrayField
from django.db import models

from translation.models.project import Project


class PastEffort(models.Model):
    """The work on a target whose source has changed or gone, as figures without any text."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    document_id = models.BigIntegerField(db_index=True, help_text="The document may be gone")
    document_name = models.TextField(default="")
    target_id = models.BigIntegerField(help_text="The target may be gone")
    language = models.CharField(max_length=35)
    turns = models.JSONField(help_text="See services.revising.turns")
    revisions = ArrayField(models.BigIntegerField(), help_text="The id of each turn's last one")
    paid_words = models.JSONField(null=True, help_text="What a split or merge carried over to it")

    def __str__(self) -> str:
        return f"Effort on target {self.target_id}"
