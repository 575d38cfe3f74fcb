"""Keeping decisions with their words when a source changes."""

from collections.abc import Collection

from django.db.models import F
from django.utils import timezone
from rapidfuzz.distance import Indel

from engine.text.tokens import tokenise
from translation.models import Decision, Project, Scope, Segment
from translation.models.decision import FACT


def move_decisions(old: Segment, new: Segment, start: int = 0) -> None:
    """Moves the stated decisions from `start` on to another segment. Call before deleting `old`."""
    moved = list(old.decisions.filter(stated=True, start__gte=start))
    for decision in moved:
        decision.segment = new
        decision.aim()
    Decision.objects.bulk_update(moved, ["segment", "about"])


def follow_sources(project: Project, segments: Collection[Segment]) -> None:
    """Moves decisions to where their words now stand. If those are gone, only wide ones remain."""
    outdated = Decision.objects.filter(segment__in=segments).exclude(source=F("segment__source"))
    for decision in outdated.select_related("segment"):
        source = decision.segment.source if decision.segment else ""
        span = _find(decision, source, project.source_language)
        if decision.stated and (span or decision.kind == FACT):
            start, end = span or (0, 0)
            old, new = f"@{decision.start}-{decision.end}", f"@{start}-{end}"
            decision.variable = decision.variable.replace(old, new)
            decision.source, decision.start, decision.end = source, start, end
            decision.aim()
        elif decision.scope == Scope.PLACE:
            decision.withdrawn_at = decision.withdrawn_at or timezone.now()
            decision.segment = decision.replaced_by = None
        else:
            decision.segment = None
        decision.picked_from = None
        decision.save()


def _find(decision: Decision, source: str, language: str) -> tuple[int, int] | None:
    before, after = tokenise(decision.source, language), tokenise(source, language)
    own = [n for n, t in enumerate(before) if decision.start <= t.start and t.end <= decision.end]
    old, new = ([token.word.key for token in tokens] for tokens in (before, after))
    if not own:
        return None
    starts = [
        own[0] + block.dest_start - block.src_start
        for block in Indel.opcodes(old, new)
        if block.tag == "equal" and block.src_start <= own[0] and own[-1] < block.src_end
    ]
    words = old[own[0] : own[-1] + 1]
    if not starts and _starts(words, old) == own[:1]:  # the sentence was rearranged
        starts = _starts(words, new)
    if len(starts) != 1:
        return None
    return after[starts[0]].start, after[starts[0] + len(own) - 1].end


def _starts(words: list[str], text: list[str]) -> list[int]:
    return [at for at in range(len(text)) if text[at : at + len(words)] == words]
