from django.db import models
from django.utils import timezone

from translation.models.project import Project


class Queue(models.TextChoices):
    """Work of different urgency has different workers, so that slow work delays no revisor."""

    EDITS = "edits"
    DRAFTS = "drafts"
    TRAINING = "training"
    ENGINES = "engines"  # waits on other services, so its worker runs several jobs at once


class JobKind(models.TextChoices):
    PROPAGATE = "propagate", "Applying a decision"
    FOLLOW = "follow", "Updating the other languages"
    CHECK = "check", "Checking"
    REPEAT = "repeat", "Filling in repetitions"
    DRAFT = "draft", "Drafting"
    ADAPT = "adapt", "Learning from a confirmed segment"
    READ = "read", "Reading a document"
    LOAD = "load", "Reading a large file"
    OPERATE = "operate", "Exporting, deleting or restoring"
    IMPORT = "import", "Importing a file"
    TERMS = "terms", "Applying a changed term"
    TRAIN = "train", "Training"
    COMPARE = "compare", "Scoring a model"
    ANALYSE = "analyse", "Analysing"
    ASK = "ask", "Asking an engine"
    FETCH = "fetch", "Fetching a corpus"
    REVERSE = "reverse", "Reversing a memory"
    INDUCE = "induce", "Learning a grammar"
    INSTALL = "install", "Installing a neural model"
    ENCODER = "encoder", "Installing the encoder"
    MEASURE = "measure", "Comparing the trained model with the neural one"
    FREEDICT = "freedict", "Installing dictionaries"
    SYNC = "sync", "Syncing with the repository"
    WEBHOOK = "webhook", "Calling webhooks"


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


QUEUES: dict[str, Queue] = {
    JobKind.PROPAGATE: Queue.EDITS,
    JobKind.DRAFT: Queue.DRAFTS,
    JobKind.FOLLOW: Queue.DRAFTS,
    JobKind.CHECK: Queue.DRAFTS,
    JobKind.REPEAT: Queue.DRAFTS,
    JobKind.ADAPT: Queue.DRAFTS,
    JobKind.READ: Queue.DRAFTS,
    JobKind.LOAD: Queue.ENGINES,
    JobKind.OPERATE: Queue.ENGINES,
    JobKind.IMPORT: Queue.TRAINING,
    JobKind.TERMS: Queue.DRAFTS,
    JobKind.TRAIN: Queue.TRAINING,
    JobKind.COMPARE: Queue.TRAINING,
    JobKind.ANALYSE: Queue.ENGINES,  # which runs several at once, so that a quote never waits
    JobKind.ASK: Queue.ENGINES,
    JobKind.FETCH: Queue.ENGINES,
    JobKind.REVERSE: Queue.ENGINES,
    JobKind.INDUCE: Queue.TRAINING,
    JobKind.SYNC: Queue.ENGINES,
    JobKind.WEBHOOK: Queue.ENGINES,
    JobKind.INSTALL: Queue.ENGINES,
    JobKind.ENCODER: Queue.ENGINES,
    JobKind.MEASURE: Queue.TRAINING,
    JobKind.FREEDICT: Queue.TRAINING,
}


class Job(models.Model):
    """The record of a piece of background work. The broker carries only its id."""

    OPEN = (JobState.QUEUED, JobState.RUNNING)

    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=20, choices=JobKind)
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=20, choices=JobState, default=JobState.QUEUED)
    progress = models.FloatField(default=0.0)
    message = models.TextField(default="", help_text="The step under way, or why it failed")
    losses = models.PositiveIntegerField(default=0, help_text="How often its worker died")
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["state", "project"], name="job_state")]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def queue(self) -> Queue:
        return QUEUES[self.kind]

    @property
    def percent(self) -> int:
        return int(self.progress * 100)


class Worker(models.Model):
    name = models.TextField(unique=True)
    queue = models.CharField(max_length=20, choices=Queue)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
