from django.db import models

from translation.models.project import Project


class RevisingHabits(models.Model):
    """What a project's revisors have made of the drafts of one language, as counts."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="habits", db_index=False)
    language = models.CharField(max_length=35)
    counts = models.JSONField(default=dict, help_text="See `engine.selection.history`")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "language"], name="one_habits")]

    def __str__(self) -> str:
        return f"Habits of project {self.project_id} in {self.language}"
