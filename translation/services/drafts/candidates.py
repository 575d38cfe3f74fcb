"""The whole translations that are packed into a target's chart, and how far each is trusted."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from django.db import transaction
from django.db.models import QuerySet, Sum

from engine import origins
from engine.interfaces import Candidate
from engine.packing.trust import Tally, tally, trust
from translation.models import Cause, Project, Revision, Target
from translation.models.engine import EngineUse, KeptWords
from translation.services.drafts.engine_backlog import answers_to
from translation.services.resources.neural import neural_use

FILE_ORIGIN = "file"
# A file's suggestion with a lower score translates some other sentence, so it must not lead.
_FULL_MATCH, _TRUST_IN_A_PARTIAL_MATCH = 95, 1 / 8
WORDS_TO_LEAD, _TRUST_UNTIL_SHOWN = 300, 1 / 2


def candidates_for(
    targets: Sequence[Target], uses: Sequence[EngineUse], trusts: Mapping[str, float]
) -> dict[int, list[Candidate]]:
    """Returns whole translations by target id: the engines', then those that came in the file."""
    found: dict[int, list[Candidate]] = defaultdict(list)
    for answer in answers_to(targets, uses):
        name = answer.engine.name
        found[answer.target_id] += [
            Candidate(text, name, trusts[name], score)
            for text, score in zip_longest(answer.texts, answer.scores)
        ]
    for target_id, text in _imported(targets).items():
        found[target_id].append(Candidate(text, FILE_ORIGIN, trusts[FILE_ORIGIN]))
    for target in targets:
        found[target.pk] += _suggested(target, trusts[FILE_ORIGIN])
    return found


def trust_in(project: Project, language: str, uses: Sequence[EngineUse]) -> dict[str, float]:
    """The trust in each origin. Until there is a record, what the team has chosen ranks first."""
    chosen = [*(use.engine.name for use in uses), FILE_ORIGIN]
    if neural_use(project, language) is None:
        return trust([*chosen, origins.MODEL], tallies(project, language))
    trusts = trust([*chosen, origins.NEURAL], tallies(project, language))
    return trusts | {origins.MODEL: trusts[origins.NEURAL] * _own_beside_neural(project, language)}


def tallies(project: Project, language: str) -> dict[str, Tally]:
    return _summed(KeptWords.objects.filter(project=project, language=language))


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


def _own_beside_neural(project: Project, language: str) -> float:
    """Only segments that both were judged on count."""
    rows = both = KeptWords.objects.filter(project=project, language=language)
    for origin in (origins.NEURAL, origins.MODEL):
        both = both.filter(target__in=rows.filter(origin=origin).values("target"))
    return own_trust_from(_summed(both))


def own_trust_from(record: Mapping[str, Tally]) -> float:
    """The trust in the own model, where the neural one has 1. Few words cannot put it ahead."""
    trusts = trust([origins.NEURAL, origins.MODEL], record)
    ratio = trusts[origins.MODEL] / trusts[origins.NEURAL]
    is_enough = record.get(origins.MODEL, Tally()).words >= WORDS_TO_LEAD
    return ratio if is_enough else min(ratio, _TRUST_UNTIL_SHOWN)


def _summed(rows: QuerySet[KeptWords]) -> dict[str, Tally]:
    sums = rows.values_list("origin").annotate(Sum("kept"), Sum("words")).order_by()
    return {origin: Tally(kept, words) for origin, kept, words in sums}


def _imported(targets: Sequence[Target]) -> dict[int, str]:
    """The last translation that a file brought, unless the source has changed since."""
    causes = (Cause.IMPORTED, Cause.SOURCE_CHANGED, Cause.RESEGMENTED)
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
