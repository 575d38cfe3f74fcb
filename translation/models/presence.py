from django.db import models

from translation.models.document import Document
from translation.models.user import User


class Presence(models.Model):
    """Where someone last had a document open."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="presences", db_index=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    language = models.CharField(max_length=35)
    position = models.PositiveIntegerField(help_text="Of the open segment; 0 if there is none")
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["document", "user", "language"], name="one_presence")
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.position}"
