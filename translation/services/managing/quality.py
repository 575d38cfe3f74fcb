"""A document's MQM score, and the sample that may stand for it."""

import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, Min, OuterRef, Q, Sum

from engine.errors import InputError
from translation.models import DONE, Cause, Document, Project, Revision, State, Target, User
from translation.models.review import PENALTIES, Category, ErrorMark, SampledTarget, Severity
from translation.services.revising import bulk
from translation.services.revising.error_marks import Revised, revised_texts

LEAST_SAMPLED = 10  # segments
_VERDICTS = (Cause.APPROVED, Cause.SENT_BACK)


@dataclass(frozen=True)
class Score:
    """With a sample, all but `words` are of the sample and of what else was reviewed."""

    words: int
    reviewed_words: int
    unreviewed: int  # segments
    errors: Counter[tuple[str, str]]  # by category and severity
    pass_mark: float
    is_sample: bool

    @property
    def penalty(self) -> int:
        return sum(PENALTIES[severity] * count for (_, severity), count in self.errors.items())

    @property
    def by_severity(self) -> list[int]:
        return [sum(self.errors[each, severity] for each in Category) for severity in Severity]

    @property
    def value(self) -> float | None:
        """100, less the penalty points for each hundred source words that were reviewed."""
        if not self.reviewed_words:
            return None
        # Rounded down, so that no score is shown as the pass mark and fails.
        return max(0, 10_000 * (self.reviewed_words - self.penalty) // self.reviewed_words) / 100

    @property
    def verdict(self) -> str:
        """`passed`, `failed`, or `open` while segments are left. One critical error fails."""
        if any(severity == Severity.CRITICAL for _, severity in self.errors):
            return "failed"
        if self.unreviewed or self.value is None:
            return "open"
        return "passed" if self.value >= self.pass_mark else "failed"


class DocumentScore(NamedTuple):
    document: Document
    language: str
    score: Score


class Correction(NamedTuple):
    target: Target
    revised: Revised


def score_of(document: Document, language: str) -> Score:
    whole = document.targets.filter(language=language)
    is_sample = whole.filter(sampled__isnull=False).exists()
    # Drawing a sample, or drawing again, must not hide an error that has been found.
    targets = whole.filter(Q(sampled__isnull=False) | _is_reviewed()) if is_sample else whole
    reviewed = targets.filter(_is_reviewed())
    marks = ErrorMark.objects.filter(target__in=targets).values_list("category", "severity")
    return Score(
        words=whole.aggregate(sum=Sum("words"))["sum"] or 0,
        reviewed_words=reviewed.aggregate(sum=Sum("words"))["sum"] or 0,
        unreviewed=targets.exclude(_is_reviewed()).exclude(state=State.APPROVED).count(),
        errors=Counter(marks),
        pass_mark=document.project.pass_mark,
        is_sample=is_sample,
    )


def scores_in(project: Project) -> list[DocumentScore]:
    """Those of the documents and languages in which anything was reviewed, the newest first."""
    reviewed = Target.objects.filter(_is_reviewed(), document__project=project)
    places = reviewed.values_list("document", "language").distinct()
    documents = project.documents.select_related("project").in_bulk()
    return [
        DocumentScore(documents[pk], language, score_of(documents[pk], language))
        for pk, language in places.order_by("-document_id", "language")
    ]


def scores_by_revisor(project: Project) -> dict[User, Score]:
    """Each over all of that person's work in the project that someone else has reviewed."""
    reviewed = Target.objects.filter(_is_reviewed(), document__project=project)
    revised = revised_texts(reviewed)
    verdicts = Revision.objects.filter(target__in=reviewed, cause__in=_VERDICTS)
    marks = ErrorMark.objects.filter(target__in=reviewed)
    judged = {
        pk
        for pk, by in (
            *verdicts.values_list("target", "author"),
            *marks.values_list("target", "reviewer"),
        )
        if pk in revised and (revisor := revised[pk].revisor) and revisor.pk != by
    }
    words: Counter[User] = Counter()
    for pk, count in reviewed.values_list("pk", "words"):
        if pk in judged and (revisor := revised[pk].revisor):
            words[revisor] += count
    errors: dict[int, Counter[tuple[str, str]]] = defaultdict(Counter)
    for by, category, severity in marks.values_list("revisor", "category", "severity"):
        errors[by][category, severity] += 1
    return {
        person: Score(words[person], words[person], 0, errors[person.pk], project.pass_mark, False)
        for person in sorted(words, key=str)
    }


def corrections_in(document: Document, language: str) -> list[Correction]:
    """The reviewed targets that were changed, marked or sent back, in order."""
    targets = document.targets.filter(_is_reviewed(), language=language)
    revised = revised_texts(targets)
    sent_back = set(targets.filter(revisions__cause=Cause.SENT_BACK).values_list("pk", flat=True))
    listed = targets.select_related("segment").prefetch_related("marks__reviewer").defer("reading")
    return [
        Correction(target, revised[target.pk])
        for target in listed.order_by("position")
        if target.pk in revised
        and (target.text != revised[target.pk].text or target.pk in sent_back or target.marks.all())
    ]


@transaction.atomic
def draw_sample(document: Document, language: str, percent: int) -> int:
    """Draws one confirmed target from each of as many equal stretches. 0% drops the sample."""
    targets = document.targets.filter(language=language)
    SampledTarget.objects.filter(target__in=targets).delete()
    if not percent:
        return 0
    if targets.exclude(state__in=DONE).exists():
        raise InputError("A sample is drawn once every segment is confirmed.")
    ids = list(
        targets.filter(state=State.CONFIRMED).order_by("position").values_list("pk", flat=True)
    )
    if not ids:
        raise InputError("Every segment is approved already.")
    size = min(len(ids), max(LEAST_SAMPLED, math.ceil(len(ids) * percent / 100)))
    stretches = (ids[len(ids) * n // size : len(ids) * (n + 1) // size] for n in range(size))
    drawn = (SampledTarget(target_id=random.choice(stretch)) for stretch in stretches)
    return len(SampledTarget.objects.bulk_create(drawn, ignore_conflicts=True))


def approve_rest(document: Document, language: str, user: User) -> int:
    """Approves what a sample that has passed stands for: all that is unchanged since the draw."""
    score = score_of(document, language)
    if not score.is_sample or score.verdict != "passed":
        raise InputError(
            "The rest is approved only once a sample has been reviewed and has passed."
        )
    targets = document.targets.filter(language=language)
    drawn_at = targets.aggregate(first=Min("sampled__drawn_at"))["first"]
    rest = targets.filter(state=State.CONFIRMED, confirmed_at__lte=drawn_at, marks=None)
    approved, after = 0, 0
    while True:
        listed = rest.filter(position__gt=after)
        batch = bulk.confirm_batch(document.project, listed, user, True, Cause.SAMPLE_PASSED)
        approved += batch.done
        if batch.last is None:
            return approved
        after = batch.last


def _is_reviewed() -> Q:
    """Approved by a person, sent back at some time, or marked."""
    own = Revision.objects.filter(target=OuterRef("pk"), cause__in=_VERDICTS)
    return Q(Exists(own) | Exists(ErrorMark.objects.filter(target=OuterRef("pk"))))
