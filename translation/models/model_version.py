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
    held_out = ArrayField(
        models.BigIntegerField(), default=list, help_text="Targets confirmed earlier, yet not in it"
    )
    data = models.JSONField(default=list, help_text="{name, language, pairs} for all that it read")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_number")]

    def __str__(self) -> str:
        return f"{self.project}, model {self.number}"


class Comparison(models.Model):
    """Two models' scores on a project's approved segments that neither has learnt from."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="comparisons")
    version = models.ForeignKey(ModelVersion, models.CASCADE, related_name="+")
    rival = models.ForeignKey(ModelVersion, models.CASCADE, null=True, related_name="+")
    results = models.JSONField(help_text="By language; each pair in it is [version's, rival's]")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.version} beside {self.rival}"
