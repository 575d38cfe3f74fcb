"""Counting a document's words by how much help the memories give, before work starts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from django.db.models import Count, Max, Q, Sum, TextChoices

from translation.models import Document, Job, Project, Target
from translation.models.memory import MemoryUnit
from translation.models.project import Analysis
from translation.services.resources.memory import IN_CONTEXT, best_percents, memories_of
from translation.services.system import jobs
from translation.services.system.job_arguments import Analyse
from translation.services.targets import locked_targets, update_rows

BATCH = 200


class Band(TextChoices):
    REPETITION = "repetition", "Repetitions"
    CONTEXT = "context", "In context"
    EXACT = "100", "100%"
    HIGH = "95", "95–99%"
    MIDDLE = "85", "85–94%"
    LOW = "75", "75–84%"
    FAINT = "50", "50–74%"
    NEW = "new", "No match"


FLOORS = {Band.CONTEXT: IN_CONTEXT, Band.EXACT: 100, Band.HIGH: 95, Band.MIDDLE: 85}
FLOORS |= {Band.LOW: 75, Band.FAINT: 50, Band.NEW: 0}
DEFAULT_WEIGHTS = dict(zip(Band.values, (25, 10, 25, 40, 60, 75, 100, 100), strict=True))


def weights_of(project: Project) -> dict[str, int]:
    return DEFAULT_WEIGHTS | project.weights


def weighted(words: Mapping[str, int], weights: Mapping[str, int]) -> float:
    return sum(count * weights[band] for band, count in words.items()) / 100


def request_analysis(project: Project, documents: Iterable[Document]) -> Job:
    return jobs.enqueue(project, Analyse(documents=sorted(each.pk for each in documents)))


def run_analysis(job: Job) -> None:
    """Counts the words of some documents by match band.

    A segment that an earlier document of the same run has counts as a repetition.
    """
    project = job.project
    documents = list(project.documents.filter(pk__in=Analyse.of(job).documents).order_by("pk"))
    met: dict[str, set[tuple[str, str]]] = defaultdict(set)
    states, memories = _document_states(project), _memory_state(project)
    for number, document in enumerate(documents):
        counted = {str(each.pk): states.get(str(each.pk)) for each in documents[: number + 1]}
        for language in project.target_languages:
            targets = document.targets.filter(language=language).select_related("segment")
            ordered = list(targets.defer("reading").order_by("position"))
            bands: dict[Target, Band] = {}
            for start in range(0, len(ordered), BATCH):
                jobs.report(job, number / len(documents), f"Analysing {document}")
                found = _bands(project, language, ordered[start : start + BATCH], met[language])
                _note_bands(found)
                bands |= found
            _store(document, language, bands, {"documents": counted, "memory": memories})


def outdated(project: Project, analyses: Iterable[Analysis]) -> dict[Analysis, str]:
    """Says why each analysis that no longer holds is out of date.

    Approvals do not count, though they add to the memory: an analysis is of the work before it.
    """
    states, memories, reasons = _document_states(project), _memory_state(project), {}
    for each in analyses:
        if each.basis is None:  # made by release 0.1.0
            if each.document.changes.filter(version__created_at__gt=each.made_at).exists():
                reasons[each] = "its segments have changed"
            continue
        changed = {pk for pk, state in each.basis["documents"].items() if states.get(pk) != state}
        if str(each.document_id) in changed:
            reasons[each] = "its segments have changed"
        elif changed:
            reasons[each] = "a document analysed with it has changed or gone"
        elif each.basis["memory"].get(each.language) != memories.get(each.language):
            reasons[each] = "the memory has changed"
    return reasons


def band_of(percent: int, is_repeated: bool) -> Band:
    """Returns a segment's band. A repeat is a repetition unless it has an exact match."""
    if is_repeated and percent < FLOORS[Band.EXACT]:
        return Band.REPETITION
    return next(band for band, floor in FLOORS.items() if percent >= floor)


def _document_states(project: Project) -> dict[str, list]:
    documents = project.documents.annotate(last_change=Max("changes"))
    return {str(d.pk): [d.last_change, d.segment_count, bool(d.archived_at)] for d in documents}


def _memory_state(project: Project) -> dict[str, list]:
    """Sums up by language the units that were imported or corrected."""
    units = MemoryUnit.objects.filter(
        Q(fingerprint__isnull=False) | Q(reverses__fingerprint__isnull=False),
        memory__in=memories_of(project),
    )
    totals = units.values_list("language").annotate(Count("pk"), Sum("pk"), Max("changed_at"))
    return {language: list(map(str, figures)) for language, *figures in totals}


def _bands(
    project: Project, language: str, targets: list[Target], met: set[tuple[str, str]]
) -> dict[Target, Band]:
    percents, bands = best_percents(project, language, targets), {}
    for target in targets:
        key = (target.segment.source, target.plural)
        bands[target] = band_of(percents[target.pk], key in met)
        met.add(key)
    return bands


def _note_bands(bands: Mapping[Target, Band]) -> None:
    """Notes the bands by which work is paid. Work that was once finished keeps its own."""
    by_id = {target.pk: band for target, band in bands.items()}
    with locked_targets(by_id, readings=False) as targets:
        unfinished = [each for each in targets if each.confirmed_at is None]
        for target in unfinished:
            target.band = by_id[target.pk]
        update_rows(unfinished, ["band"])


def _store(document: Document, language: str, bands: Mapping[Target, Band], basis: dict) -> None:
    words: Counter[str] = Counter()
    ids = defaultdict(list)
    for target, band in bands.items():
        words[band.value] += target.words
        ids[band.value].append(target.pk)
    if Document.objects.filter(pk=document.pk).exists():
        Analysis.objects.update_or_create(
            document=document,
            language=language,
            defaults={"words": words, "targets": ids, "basis": basis},
        )
