from django.db import models

from translation.models.project import Project


class Dictionary(models.Model):
    """A dictionary between two of a project's languages. Its stored file never changes."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="dictionaries")
    name = models.TextField()
    source_language = models.CharField(max_length=35)
    target_language = models.CharField(max_length=35)
    folder = models.TextField(help_text="Its folder in the storage")
    entries = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
