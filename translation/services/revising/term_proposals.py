"""Proposing the nouns that revisors correct as terms. The termbase changes only on a click."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace

from django.db import transaction

from engine.analysis.source import analyse
from engine.errors import InputError
from engine.inference.corrected_nouns import Anchored, corrected_nouns, counterpart
from engine.lexicon.termbase import Concept
from engine.selection.selection import Selection
from translation.models import DONE, Job, Project, Target
from translation.services.decisions.selecting import chart_of
from translation.services.resources import termbase
from translation.services.resources.loading import propagator_for
from translation.services.system.job_arguments import Adapt
from translation.services.targets import locked_targets, update_rows

MOST_A_JOB = 40  # confirmations
MOST_A_SEGMENT = 2  # more make a rewrite
RECURRING = 2  # different sentences
SEARCHED = 5000  # the latest corrected targets


@dataclass(frozen=True)
class NounCorrection:
    """An item of `Target.noun_corrections`."""

    source: str
    drafted: str
    term: str
    text: str  # the confirmed text that it was found in
    counterparts: dict[str, str] = field(default_factory=dict)  # by language
    is_closed: bool = False  # kept or declined

    @property
    def key(self) -> str:
        return f"{self.source}\t{self.term}".lower()


@dataclass(frozen=True)
class Proposal:
    language: str
    correction: NounCorrection
    targets: list[Target]  # the latest first

    @property
    def id(self) -> str:
        return f"{self.language}\t{self.correction.key}"


def find_corrections(job: Job) -> None:
    """Looks at the confirmed segments in all their languages, since each lends counterparts."""
    segments = Target.objects.filter(pk__in=Adapt.of(job).ids[-MOST_A_JOB:]).values("segment")
    done = Target.objects.filter(segment__in=segments, state__in=DONE)
    by_segment = defaultdict(list)
    for target in done.select_related("segment", "chart").defer("reading"):
        by_segment[target.segment_id].append(target)
    for targets in by_segment.values():
        found = {each.pk: (each.text, _corrections(job.project, each, targets)) for each in targets}
        with locked_targets(list(found), readings=False) as locked:
            for target in locked:
                text, corrections = found[target.pk]
                closed = {each.key for each in _stored(target) if each.is_closed}
                if text == target.text:
                    _store(target, [replace(c, is_closed=c.key in closed) for c in corrections])


def offers_in(project: Project, target: Target) -> list[NounCorrection]:
    """A confirmed text's corrections that are neither closed nor in the termbase."""
    return [each for each in _open(target) if _is_new(project, target.language, each)]


def recurring(project: Project) -> list[Proposal]:
    """The corrections that were made in several sentences, the most frequent first."""
    corrected = Target.objects.filter(document__project=project, state__in=DONE)
    latest = corrected.exclude(noun_corrections=[]).order_by("-confirmed_at", "-pk")
    found: dict[tuple[str, str], Proposal] = {}
    for target in latest.select_related("segment").defer("reading", "candidates")[:SEARCHED]:
        for each in _open(target):
            first = Proposal(target.language, each, [])
            proposal = found.setdefault((target.language, each.key), first)
            proposal.targets.append(target)
            for language, word in each.counterparts.items():
                proposal.correction.counterparts.setdefault(language, word)
    proposals = (
        each
        for each in found.values()
        if len({target.segment.source for target in each.targets}) >= RECURRING
        and each.language in project.target_languages
        and _is_new(project, each.language, each.correction)
    )
    return sorted(proposals, key=lambda each: -len(each.targets))


def proposal_in(project: Project, target: Target, key: str) -> Proposal:
    for each in offers_in(project, target):
        if each.key == key:
            return Proposal(target.language, each, [target])
    raise InputError("This term is no longer proposed.")


def recurring_proposal(project: Project, wanted: str) -> Proposal:
    for each in recurring(project):
        if each.id == wanted:
            return each
    raise InputError("This term is no longer proposed.")


@transaction.atomic
def keep(project: Project, proposal: Proposal) -> None:
    """The correction becomes the preferred term. A counterpart replaces no term."""
    correction = proposal.correction
    close(proposal)
    row = termbase.add_term(project, correction.source, proposal.language, correction.term)
    concept = termbase.as_concept(row)
    for language, word in correction.counterparts.items():
        if language in project.target_languages and not concept.terms_in(language):
            termbase.add_term(project, correction.source, language, word)


def close(proposal: Proposal) -> None:
    key = proposal.correction.key
    with locked_targets([target.pk for target in proposal.targets], readings=False) as locked:
        for target in locked:
            _store(
                target, [replace(c, is_closed=c.is_closed or c.key == key) for c in _stored(target)]
            )


def _corrections(
    project: Project, target: Target, done: Collection[Target]
) -> list[NounCorrection]:
    if not target.draft or target.draft == target.text or any(t.is_too_long for t in done):
        return []
    source = analyse(target.segment.source, project.source_language)
    draft, bridges = _anchored(target, target.draft), propagator_for(project).bridges
    nouns = corrected_nouns(source, draft, target.text, target.language, bridges)
    if not 0 < len(nouns) <= MOST_A_SEGMENT:
        return []
    others = {each.language: _anchored(each, each.text) for each in done if each != target}
    return [
        NounCorrection(
            noun.source,
            noun.drafted,
            noun.term,
            target.text,
            {
                language: word
                for language, anchored in sorted(others.items())
                if (word := counterpart(source, noun.offset, anchored, language))
            },
        )
        for noun in nouns
    ]


def _anchored(target: Target, text: str) -> Anchored:
    try:
        chart = chart_of(target)
    except InputError:  # the job that follows the text reports a damaged chart
        return []
    is_current = chart and chart.source.text == target.segment.source
    return Selection(chart).anchored(text) if chart and is_current else []


def _is_new(project: Project, language: str, correction: NounCorrection) -> bool:
    """A word with several concepts is left out: which one is meant is a pick, not a term."""
    places = termbase.term_places(project, correction.source)
    concepts: list[Concept] = [concept for place in places for concept in place.concepts]
    listed = {term.text.lower() for concept in concepts for term in concept.terms_in(language)}
    return len(concepts) < 2 and correction.term.lower() not in listed


def _open(target: Target) -> list[NounCorrection]:
    stored = _stored(target) if target.state in DONE else []
    return [each for each in stored if each.text == target.text and not each.is_closed]


def _stored(target: Target) -> list[NounCorrection]:
    return [NounCorrection(**each) for each in target.noun_corrections]


def _store(locked: Target, corrections: Sequence[NounCorrection]) -> None:
    if list(corrections) != _stored(locked):
        locked.noun_corrections = [asdict(each) for each in corrections]
        locked.version += 1
        update_rows([locked], ("noun_corrections", "version"))
