"""The whole translations that are packed into a target's chart, and how far each is trusted."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import Sum

from engine import origins
from engine.interfaces import Candidate
from engine.packing.trust import Tally, tally, trust
from translation.models import Cause, Project, Revision, Target
from translation.models.engine import EngineUse, KeptWords
from translation.services.drafts.engine_backlog import answers_to

FILE_ORIGIN = "file"
# A file's suggestion with a lower score translates some other sentence, so it must not lead.
_FULL_MATCH, _TRUST_IN_A_PARTIAL_MATCH = 95, 1 / 8


def candidates_for(
    targets: Sequence[Target], uses: Sequence[EngineUse], trusts: Mapping[str, float]
) -> dict[int, list[Candidate]]:
    """Returns whole translations by target id: the engines', then those that came in the file."""
    found: dict[int, list[Candidate]] = defaultdict(list)
    for answer in answers_to(targets, uses):
        name = answer.engine.name
        found[answer.target_id] += [Candidate(text, name, trusts[name]) for text in answer.texts]
    for target_id, text in _imported(targets).items():
        found[target_id].append(Candidate(text, FILE_ORIGIN, trusts[FILE_ORIGIN]))
    for target in targets:
        found[target.pk] += _suggested(target, trusts[FILE_ORIGIN])
    return found


def trust_in(project: Project, language: str, uses: Sequence[EngineUse]) -> dict[str, float]:
    ranked = [*(use.engine.name for use in uses), FILE_ORIGIN, origins.MODEL]
    return trust(ranked, tallies(project, language))


def tallies(project: Project, language: str) -> dict[str, Tally]:
    rows = KeptWords.objects.filter(project=project, language=language).values_list("origin")
    sums = rows.annotate(Sum("kept"), Sum("words")).order_by()
    return {origin: Tally(kept, words) for origin, kept, words in sums}


@transaction.atomic
def credit(project: Project, confirmed: Target, candidates: Sequence[Candidate]) -> None:
    """Counts what a confirmed text kept of each origin's best candidate."""
    KeptWords.objects.filter(target=confirmed).delete()
    best = {each.origin: each.text for each in reversed(candidates)}
    counted = (
        KeptWords(
            target=confirmed,
            project=project,
            language=confirmed.language,
            origin=origin,
            **tally(text, confirmed.text, confirmed.language)._asdict(),
        )
        for origin, text in best.items()
    )
    KeptWords.objects.bulk_create(counted, ignore_conflicts=True)  # another worker may be at it


def _imported(targets: Sequence[Target]) -> dict[int, str]:
    """The last translation that a file brought, unless the source has changed since."""
    causes = (Cause.IMPORTED, Cause.SOURCE_CHANGED)
    revisions = Revision.objects.filter(target__in=targets, cause__in=causes).order_by("pk")
    last = {revision.target_id: revision for revision in revisions}
    return {
        pk: each.text for pk, each in last.items() if each.cause == Cause.IMPORTED and each.text
    }


def _suggested(target: Target, full_trust: float) -> list[Candidate]:
    scored = [(_FULL_MATCH if s is None else s, text) for text, _, s in target.candidates]
    partial_trust = full_trust * _TRUST_IN_A_PARTIAL_MATCH
    return [
        Candidate(text, FILE_ORIGIN, full_trust if score >= _FULL_MATCH else partial_trust)
        for score, text in sorted(scored, key=lambda each: -each[0])
    ]
