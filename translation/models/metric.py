from django.db import models


class MetricTotal(models.Model):
    """One counter for Prometheus, to which the processes of every machine add."""

    name = models.TextField()
    labels = models.JSONField()
    value = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "labels"], name="one_total")]

    def __str__(self) -> str:
        return f"{self.name} {self.labels}"
