from typing import TYPE_CHECKING

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from translation.language_names import language_name
from translation.models.user import User

if TYPE_CHECKING:
    from translation.models.model_version import ModelVersion


class Promotion(models.TextChoices):
    """What becomes of a newly trained model."""

    BETTER = "better", "Promote it if it scores better"
    ALWAYS = "always", "Promote it in any case"
    NEVER = "never", "Leave it for me to promote"


class Project(models.Model):
    name = models.CharField(max_length=200)
    source_language = models.CharField(max_length=35)
    target_languages = ArrayField(models.CharField(max_length=35))
    model = models.ForeignKey(
        "ModelVersion", models.RESTRICT, null=True, blank=True, related_name="used_by"
    )
    kept_models = models.JSONField(
        default=dict, help_text="By language that `model` lacks, the id of the one that stays"
    )
    is_library = models.BooleanField(default=False, help_text="It only holds resources for others")
    client = models.CharField(max_length=200, default="", help_text="Whose it is; empty: our own")
    termbase_version = models.PositiveIntegerField(default=0)
    skip_review = models.BooleanField(default=False, help_text="Confirming a segment approves it")
    weights = models.JSONField(default=dict, help_text="Percent of a new word's cost, by band")
    pass_mark = models.FloatField(default=99.0, help_text="The least MQM score that passes")
    retrain_after = models.PositiveIntegerField(null=True, help_text="Approvals; null: never")
    retrain_promotion = models.CharField(max_length=20, choices=Promotion, default=Promotion.BETTER)
    archived_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    def lock(self) -> None:
        """Reads the row again, and keeps other writers from it until the transaction ends."""
        self.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))

    @property
    def languages_without_model(self) -> list[str]:
        trained = self.models_by_language
        return [language for language in self.target_languages if language not in trained]

    @property
    def models_by_language(self) -> dict[str, "ModelVersion"]:
        """The model in use for each of its languages, and earlier ones for those that it lacks."""
        if self.model is None:
            return {}
        ids = self.kept_models.values()
        kept = type(self.model).objects.in_bulk(ids) if ids else {}
        earlier = {language: kept[pk] for language, pk in self.kept_models.items() if pk in kept}
        return earlier | dict.fromkeys(self.model.languages, self.model)


class Role(models.TextChoices):
    REVISOR = "revisor"
    REVIEWER = "reviewer"
    MANAGER = "manager"
    EXPERT = "expert", "Source expert"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    languages = ArrayField(models.CharField(max_length=35), default=list, help_text="Empty: all")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} in {self.project}"


class Step(models.TextChoices):
    REVISION = "revision"
    REVIEW = "review"


class Assignment(models.Model):
    """Who is to revise or review a document in one language, and by when. It grants no rights.

    That of the whole document covers the segments that no assignment of a range covers.
    """

    document = models.ForeignKey("Document", models.CASCADE, related_name="assignments")
    language = models.CharField(max_length=35)
    step = models.CharField(max_length=20, choices=Step, default=Step.REVISION)
    first = models.PositiveIntegerField(default=0, help_text="A position; 0: the whole document")
    last = models.PositiveIntegerField(default=0)
    assignee = models.ForeignKey(User, models.SET_NULL, null=True, related_name="assignments")
    due = models.DateField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["document", "language", "step", "first"], name="one_assignment"
            )
        ]

    def __str__(self) -> str:
        part = f", segments {self.first:,} to {self.last:,}" if self.first else ""
        return f"{self.document} in {language_name(self.language)}{part}"

    def get_absolute_url(self) -> str:
        query = {"show": "confirmed"} if self.step == Step.REVIEW else {}
        query |= {"at": str(self.first)} if self.first else {}
        return reverse("workbench", args=[self.document_id, self.language], query=query)


class Analysis(models.Model):
    """How much of a document the memories covered in one language, when it was analysed."""

    document = models.ForeignKey("Document", models.CASCADE, related_name="analyses")
    language = models.CharField(max_length=35)
    words = models.JSONField(help_text="By band")
    targets = models.JSONField(help_text="Their ids, by band")
    basis = models.JSONField(null=True, help_text="The state of the documents and memories then")
    made_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["document", "language"], name="one_analysis")
        ]

    def __str__(self) -> str:
        return f"Analysis of {self.document} in {self.language}"
