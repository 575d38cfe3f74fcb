"""Outside engines: their settings, the projects that use them, and what they answered."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from translation.models.project import Project
from translation.models.target import Target


class OutsideEngine(models.Model):
    name = models.CharField(max_length=40, unique=True)
    kind = models.CharField(max_length=20)
    settings = models.JSONField(default=dict, help_text="All but the key")
    encrypted_key = models.TextField(default="")
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class EngineUse(models.Model):
    """An engine that is switched on for a project. No other gets any of its text."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="engine_uses")
    engine = models.ForeignKey(OutsideEngine, models.CASCADE, related_name="uses")
    rank = models.PositiveIntegerField()
    languages = ArrayField(models.CharField(max_length=35))
    characters = models.PositiveBigIntegerField(default=0, help_text="Sent since switching on")

    class Meta:
        ordering = ["rank", "pk"]
        constraints = [models.UniqueConstraint(fields=["project", "engine"], name="one_use")]

    def __str__(self) -> str:
        return f"{self.engine} in {self.project}"


class AnswerState(models.TextChoices):
    WAITING = "waiting"
    ANSWERED = "answered"
    REFUSED = "refused", "The engine had no translation of this segment"
    HALTED = "halted", "The engine could not be used"


FAILED = (AnswerState.REFUSED, AnswerState.HALTED)


class EngineAnswer(models.Model):
    """What an engine made of a target. It outlives the chart, so that a new one costs nothing."""

    target = models.ForeignKey(Target, models.CASCADE, related_name="+", db_index=False)
    engine = models.ForeignKey(OutsideEngine, models.CASCADE, related_name="answers")
    # Repeated from the target, so that totals need no join.
    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    language = models.CharField(max_length=35)

    source = models.TextField(default="", help_text="The segment as it was when this was asked")
    state = models.CharField(max_length=20, choices=AnswerState, default=AnswerState.WAITING)
    texts = ArrayField(models.TextField(), default=list, help_text="Its variants, best first")
    scores = ArrayField(models.FloatField(), default=list, help_text="Theirs, if it gave any")
    message = models.TextField(default="", help_text="Why it failed, or a warning on the best")
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["target", "engine"], name="one_answer")]
        indexes = [
            models.Index(fields=["project", "state", "engine", "language"], name="answer_totals"),
            models.Index(
                fields=["engine", "id"], condition=models.Q(state="waiting"), name="answer_waiting"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.engine} on target {self.target_id}"


class CachedReply(models.Model):
    """An engine's reply by a digest of the request, for the same text anywhere else."""

    engine = models.ForeignKey(OutsideEngine, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64)
    texts = ArrayField(models.TextField())
    scores = ArrayField(models.FloatField(), default=list, help_text="Theirs, if it gave any")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["engine", "key"], name="one_reply")]

    def __str__(self) -> str:
        return self.key


class KeptWords(models.Model):
    """How many words of a confirmed target one engine, the model or the file had right."""

    target = models.ForeignKey(Target, models.CASCADE, related_name="+", db_index=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    language = models.CharField(max_length=35)
    origin = models.CharField(max_length=40)
    kept = models.PositiveIntegerField()
    words = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["target", "origin"], name="one_tally")]

    def __str__(self) -> str:
        return f"{self.origin}: {self.kept} of {self.words}"
