from django.db import models

from translation.models.project import Project


class Corpus(models.Model):
    """Pairs from the project's source language into one target language."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="corpora")
    name = models.TextField()
    language = models.CharField(max_length=35)
    file = models.FileField(help_text="Gzipped lines, each a JSON pair of coded texts")
    pairs = models.PositiveIntegerField()
    digest = models.CharField(max_length=64, default="", help_text="Of its pairs")
    for_tuning = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
