from django.contrib.postgres.fields import ArrayField
from django.db import models

from translation.models.corpus import Corpus
from translation.models.job import Job
from translation.models.project import Project


class ModelVersion(models.Model):
    """The outcome of a training run that succeeded: an immutable folder in the storage."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="model_versions")
    number = models.PositiveIntegerField()
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="model_version")
    languages = ArrayField(models.CharField(max_length=35))
    folder = models.TextField()
    files = ArrayField(models.TextField())
    corpora = models.ManyToManyField(Corpus, related_name="+")
    reports = models.JSONField(help_text="The engine's training report for each language")
    data_until = models.DateTimeField(help_text="Segments confirmed later are not in it")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_number")]

    def __str__(self) -> str:
        return f"{self.project}, model {self.number}"
