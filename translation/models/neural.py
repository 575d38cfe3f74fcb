"""Pretrained neural models: those installed, the projects that use them, and what they made."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from translation.models.job import Job
from translation.models.model_version import ModelVersion
from translation.models.project import Project


class StoredModel(models.Model):
    """One revision of a model, converted for CTranslate2. All projects share its folder."""

    name = models.TextField(help_text="On the hub, or that of its folder or archive")
    revision = models.TextField(help_text="The hub's commit, or a digest of the files")
    licence = models.TextField(default="")
    from_hub = models.BooleanField()
    folder = models.TextField(help_text="Its folder in the storage")
    files = ArrayField(models.TextField())
    size = models.PositiveBigIntegerField(help_text="In bytes")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class PretrainedModel(StoredModel):
    """A model that translates."""

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["name", "revision"], name="one_revision")]


class Checkpoint(models.Model):
    """A pretrained model's files before conversion, from which fine-tuning starts."""

    model = models.OneToOneField(PretrainedModel, models.CASCADE, related_name="+")
    folder = models.TextField(help_text="Its folder in the storage")
    files = ArrayField(models.TextField())
    size = models.PositiveBigIntegerField(help_text="In bytes")

    def __str__(self) -> str:
        return f"Checkpoint of {self.model}"


class PretrainedEncoder(StoredModel):
    """The model that links words to their translations, in every project. There is one at most."""


class NeuralUse(models.Model):
    """The pretrained model that drafts one of a project's languages, or the wish for one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="neural_uses")
    language = models.CharField(max_length=35)
    model = models.ForeignKey(PretrainedModel, models.RESTRICT, null=True, related_name="uses")
    into_english = models.ForeignKey(
        PretrainedModel,
        models.RESTRICT,
        null=True,
        related_name="+",
        help_text="If the pair goes through English, this runs first, and `model` goes on",
    )
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    passed_over = models.TextField(default="", help_text="Why better models could not be had")
    install_error = models.TextField(default="", help_text="Why the last job gave no model")
    run_error = models.TextField(default="", help_text="Why the model rests, until tried again")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "language"], name="one_neural_use")
        ]

    def __str__(self) -> str:
        names = " and ".join(map(str, self.route))
        return f"{names}, through English" if self.into_english else names

    @property
    def route(self) -> list[PretrainedModel]:
        """Its models in the order that they run; none until they are installed."""
        return [each for each in (self.into_english, self.model) if each]

    @property
    def is_installing(self) -> bool:
        return self.job is not None and self.job.state in Job.OPEN


class Generation(models.Model):
    """What the model made of one text. It outlives charts, so that a new one costs no run."""

    use = models.ForeignKey(NeuralUse, models.CASCADE, related_name="generations", db_index=False)
    version = models.ForeignKey(
        ModelVersion, models.CASCADE, null=True, related_name="+", help_text="If it is fine-tuned"
    )
    digest = models.CharField(max_length=64, help_text="Of the models and the request")
    answer = models.JSONField(help_text="Its candidates with their scores, or its word scores")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["use", "digest"], name="one_generation")]

    def __str__(self) -> str:
        return self.digest
