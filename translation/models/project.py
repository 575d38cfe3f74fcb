from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from translation.models.user import User


class Project(models.Model):
    name = models.CharField(max_length=200)
    source_language = models.CharField(max_length=35)
    target_languages = ArrayField(models.CharField(max_length=35))
    model = models.ForeignKey(
        "ModelVersion", models.RESTRICT, null=True, blank=True, related_name="used_by"
    )
    termbase_version = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def languages_without_model(self) -> list[str]:
        trained = self.model.languages if self.model else []
        return [language for language in self.target_languages if language not in trained]


class Role(models.TextChoices):
    REVISOR = "revisor"
    MANAGER = "manager"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    languages = ArrayField(models.CharField(max_length=35), default=list, help_text="Empty: all")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} in {self.project}"
