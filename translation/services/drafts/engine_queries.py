"""What an engine is told about a segment. Each kind gets only what it can use."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from engine.text.codes import plain
from translation.engines.interface import Engine, Query, TermHint
from translation.models import DONE, Decision, Project, Scope, Target
from translation.models.decision import FACT
from translation.services.decisions.applicable import active_decisions, in_force
from translation.services.resources import memory
from translation.services.resources.termbase import term_places

MATCHES = 3
ADDRESS = "fact:address"


def queries_for(project: Project, targets: Sequence[Target], engine: Engine) -> list[Query]:
    stated = _stated(project, targets)
    queries = [
        Query(target.segment.source, formality=_formality(decisions))
        for target, decisions in zip(targets, stated, strict=True)
    ]
    if not engine.takes_guidance:
        return queries
    approved = _approved(targets)
    return [
        replace(
            query,
            terms=_terms(project, target),
            matches=[(m.source, m.target) for m in memory.matches(project, target, MATCHES)],
            decisions=[f"“{each.subject}”: {each.meaning}" for each in decisions],
            approved=approved[target.segment_id],
        )
        for query, target, decisions in zip(queries, targets, stated, strict=True)
    ]


def _stated(project: Project, targets: Sequence[Target]) -> list[list[Decision]]:
    """Returns the stated decisions that bear on each target.

    A target may have no chart yet to place wide decisions by, so its words must do.
    """
    wide = active_decisions(project).filter(stated=True).exclude(scope=Scope.PLACE)
    widest_first = sorted(wide, key=lambda each: each.scope != Scope.PROJECT)
    decided, found = in_force(targets), []
    for target in targets:
        by_topic = {each.topic: each for each in widest_first if _may_apply(each, target)}
        own = [each.decision for each in decided[target.pk] if each.stated]
        settled = {each.topic for each in own}
        found.append(own + [each for topic, each in by_topic.items() if topic not in settled])
    return found


def _may_apply(decision: Decision, target: Target) -> bool:
    reaches = decision.scope == Scope.PROJECT or decision.document_id == target.document_id
    is_named = decision.subject.casefold() in plain(target.segment.source).casefold()
    return reaches and (decision.kind == FACT or is_named)


def _formality(decisions: Sequence[Decision]) -> Literal["", "formal", "familiar"]:
    settled = {each.value for each in decisions if each.variable == ADDRESS}
    return "formal" if "formal" in settled else "familiar" if "familiar" in settled else ""


def _terms(project: Project, target: Target) -> list[TermHint]:
    source = target.segment.source
    hints = (
        TermHint(plain(source[place.start : place.end]), term.text, term.status, concept.definition)
        for place in term_places(project, source)
        for concept in place.concepts
        for term in concept.terms_in(target.language)
    )
    return list(dict.fromkeys(hints))


def _approved(targets: Sequence[Target]) -> dict[int, dict[str, str]]:
    """Returns the segments' finished texts in other languages, by segment and language."""
    texts: dict[int, dict[str, str]] = defaultdict(dict)
    done = Target.objects.filter(segment__in=[each.segment_id for each in targets], state__in=DONE)
    for segment, language, text in done.values_list("segment", "language", "text"):
        texts[segment][language] = text
    return texts
