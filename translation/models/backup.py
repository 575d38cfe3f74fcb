"""The backups that the installation takes by itself."""

from django.db import models
from django.utils import timezone


class Frequency(models.TextChoices):
    NEVER = "never", "Only when I ask"
    DAILY = "daily", "Every day"
    WEEKLY = "weekly", "Every week"


class BackupSchedule(models.Model):
    """There is one row, or none."""

    frequency = models.CharField(max_length=20, choices=Frequency, default=Frequency.NEVER)
    hour = models.PositiveSmallIntegerField(default=2, help_text="In UTC")
    keep = models.PositiveSmallIntegerField(default=7, help_text="How many of the latest stay")

    def __str__(self) -> str:
        return self.get_frequency_display()


class Backup(models.Model):
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    place = models.TextField(default="", help_text="Its path, or its address in a bucket")
    size = models.PositiveBigIntegerField(default=0, help_text="In bytes")
    error = models.TextField(default="")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"manyways-{self.created_at:%Y%m%d-%H%M%S}-{self.pk}.zip"

    @property
    def state(self) -> str:
        if self.finished_at is None:
            return "running" if self.attempts else "queued"
        return "failed" if self.error else "done"
