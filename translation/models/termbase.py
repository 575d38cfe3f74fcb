from django.db import models

from translation.models.project import Project


class Concept(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="concepts")
    key = models.TextField(help_text="The id by which charts and decisions name it")
    definition = models.TextField(default="")
    notes = models.JSONField(default=list, help_text="[label, text] for each further field")
    heading = models.TextField(default="", help_text="Its source term, folded for sorting")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_concept")]

    def __str__(self) -> str:
        return self.definition or self.key


class Term(models.Model):
    class Status(models.TextChoices):
        PREFERRED = "preferred"
        ALLOWED = "allowed"
        FORBIDDEN = "forbidden"

    concept = models.ForeignKey(Concept, models.CASCADE, related_name="terms")
    language = models.CharField(max_length=35)
    text = models.TextField()
    folded = models.TextField(default="", help_text="Without case and accents, for searching")
    status = models.CharField(max_length=20, choices=Status, default=Status.PREFERRED)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
