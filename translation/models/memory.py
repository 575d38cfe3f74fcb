from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex, HashIndex
from django.db import models
from django.utils import timezone

from translation.models.project import Project
from translation.models.target import Target


class Memory(models.Model):
    """A project's own memory, the shared one of a source language, or another's reversed copy."""

    project = models.OneToOneField(Project, models.CASCADE, null=True, related_name="memory")
    reverses = models.ForeignKey("self", models.CASCADE, null=True, related_name="reversals")
    source_language = models.CharField(max_length=35)
    is_shared = models.BooleanField(
        default=False, help_text="Whether all projects with this source language may read it"
    )
    reads_shared = models.BooleanField(
        default=True, help_text="Whether its project takes matches from shared memories"
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["source_language"],
                condition=models.Q(project=None, reverses=None),
                name="one_shared_memory",
            ),
            models.UniqueConstraint(fields=["reverses", "source_language"], name="one_reversal"),
        ]

    def __str__(self) -> str:
        if self.reverses:
            return f"{self.reverses}, reversed"
        return f"Memory of {self.project}" if self.project else "Shared memory"


class MemoryFile(models.Model):
    """One import into a memory. Two may have the same name, or some of the same units."""

    memory = models.ForeignKey(Memory, models.CASCADE, related_name="files")
    name = models.TextField()
    upload_id = models.BigIntegerField(null=True, help_text="Lets a job that runs again find it")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class MemoryUnit(models.Model):
    """A source and its translation. Build one with `services.resources.memory.indexed`."""

    memory = models.ForeignKey(Memory, models.CASCADE, related_name="units", db_index=False)
    language = models.CharField(max_length=35)
    source = models.TextField()
    target = models.TextField()
    codes = models.JSONField(default=dict, help_text="Each code's tag, and the markup behind it")
    plural = models.TextField(default="", help_text="The name of the plural form, such as few")
    context = models.TextField(default="", help_text="The string's key")
    previous = models.TextField(default="")
    following = models.TextField(default="")
    notes = models.JSONField(default=list)
    properties = models.JSONField(default=list, help_text="[name, value] for each TMX property")

    origin = models.TextField(help_text="The name of the document or file that it came from")
    author = models.TextField(default="")
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)
    approved = models.OneToOneField(Target, models.SET_NULL, null=True, related_name="memory_unit")
    file = models.ForeignKey(MemoryFile, models.CASCADE, null=True, related_name="units")
    also_in = models.ManyToManyField(MemoryFile, related_name="repeated_units")
    copy_of = models.ForeignKey(
        "self", models.SET_NULL, null=True, related_name="copies", db_index=False
    )
    reverses = models.ForeignKey(
        "self", models.CASCADE, null=True, related_name="reversals", db_index=False
    )
    fingerprint = models.BigIntegerField(null=True, help_text="Only imported units have one")

    keys = ArrayField(models.IntegerField(), help_text="See engine.memory.keys")
    folded_source = models.TextField()
    folded_target = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["memory", "fingerprint"], name="one_unit"),
            models.UniqueConstraint(fields=["copy_of", "memory"], name="one_copy"),
            models.UniqueConstraint(fields=["reverses", "memory"], name="one_reversed_unit"),
        ]
        indexes = [
            GinIndex(fields=["keys"], fastupdate=False, name="unit_keys"),
            HashIndex(fields=["source"], name="unit_source"),
            models.Index(fields=["memory", "language"], name="unit_language"),
        ]

    def __str__(self) -> str:
        return self.source
