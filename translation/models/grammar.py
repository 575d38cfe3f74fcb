"""A project's grammars, written or learnt."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from translation.models.job import Job
from translation.models.project import Project


class StoredGrammar(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="grammars")
    language = models.CharField(max_length=35)
    name = models.CharField(max_length=100)
    text = models.TextField(default="", help_text="Empty while it is being learnt")
    version = models.PositiveIntegerField(default=0, help_text="Grows with every edit")
    is_on = models.BooleanField(default=False)
    changed_at = models.DateTimeField(auto_now=True)

    # Of a learnt grammar only.
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="+")
    curve = ArrayField(models.FloatField(), default=list, help_text="Errors per 100 words")
    report = models.JSONField(null=True, help_text="How it was learnt, and its held-out score")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "language"], condition=models.Q(is_on=True), name="one_grammar"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("grammar", args=[self.project_id, self.pk])
