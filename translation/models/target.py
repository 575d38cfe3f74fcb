from django.db import models
from django.db.models.functions import Length

from translation.models.document import Document, Segment
from translation.models.model_version import ModelVersion
from translation.models.user import User


class State(models.TextChoices):
    EMPTY = "empty", "No draft"
    DRAFT = "draft"
    EDITED = "edited"
    CONFIRMED = "confirmed"
    APPROVED = "approved"


class FaultLevel(models.IntegerChoices):
    NONE = 0
    WARNING = 1
    ERROR = 2


UNTOUCHED = (State.EMPTY, State.DRAFT)
DONE = (State.CONFIRMED, State.APPROVED)
# A text that the memory has been rid of is not learnt from, until it is confirmed again.
NOT_RETRACTED = models.Q(retracted_at=None) | models.Q(retracted_at__lt=models.F("confirmed_at"))
# The engine's time and memory grow faster than a text. Prose is cut well below this when it is
# read; it holds for strings, which cannot be cut, and for what an earlier release stored.
MAX_DRAFTED_CHARACTERS = 5000
# One changed word is most of a short draft, but little work. So drafts are compared by their
# doubt as if each had this many more characters, all of them right.
_DOUBT_PADDING = 6
WEIGHTED_DOUBT = models.F("doubt") * Length("text") / (Length("text") + _DOUBT_PADDING)
DOUBTFUL = 0.52  # of that; about a fifth of drafts lie above


def is_too_long(source: str, text: str = "") -> bool:
    return len(source) > MAX_DRAFTED_CHARACTERS or len(text) > 2 * MAX_DRAFTED_CHARACTERS


class Target(models.Model):
    """A segment in one target language. Change it only under `locked_targets`."""

    segment = models.ForeignKey(Segment, models.CASCADE, related_name="targets", db_index=False)
    language = models.CharField(max_length=35)
    # Repeated from the segment, so that lists and totals are read from one index.
    document = models.ForeignKey(Document, models.CASCADE, related_name="targets", db_index=False)
    position = models.PositiveIntegerField()
    words = models.PositiveIntegerField()
    band = models.CharField(max_length=20, default="", help_text="As analysed before it was done")
    # What the file says about this language alone.
    plural = models.TextField(default="")
    own_codes = models.JSONField(default=dict)
    candidates = models.JSONField(default=list, help_text="[text, origin, score] for each")

    text = models.TextField(default="")
    state = models.CharField(max_length=20, choices=State, default=State.EMPTY)
    version = models.PositiveIntegerField(default=0, help_text="Grows with every visible change")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True)
    retracted_at = models.DateTimeField(
        null=True, help_text="When its pair was corrected in the memory, or deleted from it"
    )

    reading = models.JSONField(null=True, help_text="`text` with its choice points, as a Draft")
    explanation = models.TextField(default="", help_text="Why the draft is as it is")
    contradiction = models.TextField(default="", help_text="The decisions that `text` goes against")
    disputed = models.BooleanField(default=False, help_text="A conflict of decisions reaches it")
    has_question = models.BooleanField(default=False, help_text="An answer may change its draft")
    draft_wanted_at = models.DateTimeField(null=True, help_text="Set while a new chart is due")
    charted_at = models.DateTimeField(null=True, help_text="When work on its last chart began")
    doubt = models.FloatField(default=0.0, help_text="The engine's doubt of its draft, 0 to 1")
    draft = models.TextField(default="", help_text="The text that revision started from")
    origin = models.TextField(default="", help_text="Where `draft` came from")
    earlier_text = models.TextField(default="", help_text="The draft before a decision changed it")
    is_steered = models.BooleanField(
        default=False, db_default=False, help_text="Confirmed texts have changed its draft"
    )
    refuses_steering = models.BooleanField(
        default=False, db_default=False, help_text="A revisor has taken that change back"
    )

    noun_corrections = models.JSONField(
        default=list, db_default=[], help_text="The nouns of `draft` that `text` has replaced"
    )

    dismissed = models.JSONField(default=list, help_text="The keys of warnings waved through")
    # What the checks found when they last ran, kept so that lists can be filtered by it.
    faults = models.JSONField(default=list, help_text="The names of checks")
    fault_level = models.PositiveSmallIntegerField(choices=FaultLevel, default=FaultLevel.NONE)
    checked_version = models.IntegerField(default=-1)
    checked_termbase = models.IntegerField(default=-1, help_text="Its version")

    sent_back = models.TextField(default="", help_text="Who sent it back and why, until confirmed")
    comment_count = models.PositiveIntegerField(default=0, help_text="Those not yet resolved")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["segment", "language"], name="one_target")]
        indexes = [
            models.Index(fields=["document", "language", "position"], name="target_order"),
            models.Index(
                fields=["document", "language", "state"], include=["words"], name="target_totals"
            ),
            models.Index(
                fields=["position"],
                condition=models.Q(draft_wanted_at__isnull=False),
                name="target_wanted",
            ),
            models.Index(
                fields=["document", "language"],
                condition=models.Q(disputed=True),
                name="target_disputed",
            ),
            models.Index(
                fields=["document", "language"],
                condition=models.Q(has_question=True, state="draft"),
                name="target_blocked",
            ),
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def codes(self) -> dict[str, str]:
        return self.segment.codes | self.own_codes

    @property
    def is_untouched(self) -> bool:
        return self.state in UNTOUCHED

    @property
    def is_too_long(self) -> bool:
        """Whether the engine must neither draft it nor learn from it."""
        return is_too_long(self.segment.source, self.text)

    @property
    def is_doubtful(self) -> bool:
        weighted = self.doubt * len(self.text) / (len(self.text) + _DOUBT_PADDING)
        return self.state == State.DRAFT and weighted >= DOUBTFUL


class StoredChart(models.Model):
    target = models.OneToOneField(Target, models.CASCADE, primary_key=True, related_name="chart")
    data = models.BinaryField()
    model = models.ForeignKey(ModelVersion, models.SET_NULL, null=True, related_name="+")
    origin = models.CharField(max_length=40, default="", help_text="Who gave the last draft")
    evidence = models.JSONField(default=dict, help_text="The confirmed texts that steered it")
    unaided = models.TextField(default="", help_text="The draft before there was any evidence")
    previews = models.JSONField(default=dict, help_text="The draft under each answer to the facts")
    narrowed_to = models.JSONField(default=dict, help_text="The values that its search was held to")

    def __str__(self) -> str:
        return f"Chart of target {self.pk}"
