from django.db import models

from translation.models.project import Project


class ResourceKind(models.TextChoices):
    TERMBASE = "termbase"
    MEMORY = "memory"
    DICTIONARIES = "dictionaries"
    MODEL = "model"


class Attachment(models.Model):
    """Lets a project use one kind of resource of a library, or of another project."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="attachments")
    library = models.ForeignKey(Project, models.CASCADE, related_name="attached_to")
    kind = models.CharField(max_length=20, choices=ResourceKind)
    rank = models.PositiveIntegerField(help_text="The lower leads, after the project's own")
    writes = models.BooleanField(default=False, help_text="New terms or approvals go there")
    penalty = models.PositiveSmallIntegerField(default=0, help_text="Points off a memory's matches")

    class Meta:
        ordering = ["rank", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "library", "kind"], name="one_attachment")
        ]

    def __str__(self) -> str:
        return f"the {self.kind} of {self.library}"
