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
    tuned_from = models.JSONField(
        default=dict,
        db_default={},
        help_text="By language with a fine-tuned model: the {name, revision} of its base",
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_number")]

    def __str__(self) -> str:
        return f"{self.project}, model {self.number}"

    def name_in(self, project: Project) -> str:
        """Names its own project only to another."""
        return f"model {self.number}" if self.project_id == project.pk else str(self)


class Comparison(models.Model):
    """Two models' scores on a project's approved segments that neither has learnt from.

    With no rival, the version was scored beside the stock neural models, where there are any.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="comparisons")
    version = models.ForeignKey(ModelVersion, models.CASCADE, related_name="+")
    rival = models.ForeignKey(ModelVersion, models.CASCADE, null=True, related_name="+")
    results = models.JSONField(help_text="By language; each pair in it is [version's, rival's]")
    interval = ArrayField(
        models.FloatField(), null=True, help_text="Of the version's gain in chrF, in all languages"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.version} beside {self.rival}"


class TuningCurve(models.Model):
    """How far a running job has come in fine-tuning one language's neural model."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="curves", db_index=False)
    language = models.CharField(max_length=35)
    points = models.JSONField(help_text="[seconds, passes, loss, accuracy] on held-out text")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["job", "language"], name="one_curve")]

    def __str__(self) -> str:
        return f"Curve of job {self.job_id} in {self.language}"
