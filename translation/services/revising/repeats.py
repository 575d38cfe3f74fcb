"""Filling in a confirmed translation wherever its document repeats the source.

Under another key or context the same words may mean something else, so there it is only offered.
"""

from django.db.models import F, Q, QuerySet

from translation.models import (
    DONE,
    UNTOUCHED,
    Cause,
    Job,
    Project,
    Segment,
    State,
    Target,
    User,
)
from translation.prepared import prepared
from translation.services.decisions import inference
from translation.services.resources.memory import Match
from translation.services.resources.surroundings import has_key
from translation.services.revising.text_rules import clean_text
from translation.services.system import jobs
from translation.services.system.job_arguments import FillRepeats
from translation.services.targets import locked_targets, save_remarks, save_targets

ORIGIN = "repeat"
AT_ONCE = 50
A_TURN = 1000
FILLABLE = Q(state__in=UNTOUCHED) | Q(
    state=State.EDITED, origin=ORIGIN, text=F("draft"), sent_back=""
)


def spread(project: Project, confirmed: Target, user: User, most: int = AT_ONCE) -> None:
    """Fills in up to `most` repeats, and leaves the rest to a job. Call without holding a lock."""
    if not _same_source(confirmed.document_id, confirmed.segment.source, confirmed.segment_id):
        return
    repeats = repeats_of(confirmed)
    others = repeats.exclude(text=confirmed.text, state__in=[State.EDITED, *DONE])
    alike = Q(segment__context=confirmed.segment.context) if has_key(confirmed.segment) else Q()
    ids = list(
        others.filter(FILLABLE, alike).order_by("position").values_list("pk", flat=True)[:most]
    )
    # These rows must be drawn again: a warning that the two differ comes, or goes.
    was_corrected = confirmed.revisions.filter(state__in=DONE).exclude(text=confirmed.text).exists()
    touched = (repeats if was_corrected else others).exclude(FILLABLE)
    redrawn = list(touched.values_list("pk", flat=True)[:most])
    if not ids and not redrawn:
        return
    with locked_targets([*ids, *redrawn]) as targets:
        untouched = set(repeats.filter(FILLABLE, pk__in=ids).values_list("pk", flat=True))
        _fill(project, [t for t in targets if t.pk in untouched], confirmed.text, user)
        save_remarks([target for target in targets if target.pk not in untouched])
    if len(ids) == most:
        jobs.enqueue(project, FillRepeats(target=confirmed.pk, user=user.pk))


def spread_further(job: Job) -> None:
    given = FillRepeats.of(job)
    if confirmed := Target.objects.filter(pk=given.target, state__in=DONE).first():
        spread(job.project, confirmed, User.objects.get(pk=given.user), A_TURN)


def suggestions(target: Target, most: int) -> list[Match]:
    """Returns the translations that are confirmed for the same source under other keys."""
    segment = target.segment
    if not (has_key(segment) and _same_source(target.document_id, segment.source, segment.pk)):
        return []
    others = repeats_of(target).filter(state__in=DONE).exclude(segment__context=segment.context)
    rows = others.order_by("text", "position").distinct("text")
    return [
        Match(0, segment.source, text, 100, False, [], _place(position, key), target.codes)
        for text, position, key in rows.values_list("text", "position", "segment__context")[:most]
    ]


def _place(position: int, key: str) -> str:
    return f"Segment {position}, {key}" if key else f"Segment {position}"


def repeats_of(target: Target) -> QuerySet[Target]:
    """The targets of the document that have the same source, and the same codes to use."""
    return Target.objects.filter(
        document=target.document_id,
        language=target.language,
        segment__source=target.segment.source,
        plural=target.plural,
        own_codes=target.own_codes,
    ).exclude(pk=target.pk)


@prepared
def _same_source(document: int, source: str, segment: int) -> QuerySet[Segment, tuple[int]]:
    others = Segment.objects.filter(document=document, source=source).exclude(pk=segment)
    return others.values_list("pk")[:1]


def _fill(project: Project, targets: list[Target], text: str, user: User) -> None:
    for target in targets:
        target.draft, target.origin = clean_text(target, text), ORIGIN
    save_targets([(t, t.draft, State.EDITED) for t in targets], Cause.REPEATED, user)
    inference.texts_changed(project, targets)


def is_filled_in(target: Target) -> bool:
    return (target.state, target.origin, target.text) == (State.EDITED, ORIGIN, target.draft)
