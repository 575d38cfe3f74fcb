"""What each model version's drafts cost to revise, which shows what retraining has bought."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from engine import origins
from translation.models import ModelVersion, Project
from translation.services.managing.drill_down import Criteria
from translation.services.managing.effort import Effort, worked_in

STOCK = 0  # in place of a version's id: none was in use
# A memory's, a file's or an outside engine's text says nothing about the version in use.
_OWN_ORIGINS = (*origins.PRETRAINED, origins.MODEL)


@dataclass
class ModelEffort:
    id: int  # of the version, or STOCK
    name: str = ""
    total: Effort = field(default_factory=Effort)
    by_day: dict[date, Effort] = field(default_factory=lambda: defaultdict(Effort))


def effort_by_model(project: Project, language: str = "") -> list[ModelEffort]:
    """Edits from draft to finished text, on the day of first confirmation. Oldest model first."""
    found: dict[int, ModelEffort] = {}
    for worked in worked_in(project, Criteria(language=language)):
        turns = [t for t in worked.turns if t.drafted_by is not None and t.origin in _OWN_ORIGINS]
        finished = next((turn for turn in turns if turn.is_first_finish), None)
        if finished and (pk := finished.drafted_by) is not None:
            last, own = turns[-1], found.setdefault(pk, ModelEffort(pk))
            effort = Effort(1, last.words, last.length, last.distance, int(not last.distance))
            own.total.add(effort)
            own.by_day[finished.time.date()].add(effort)
    versions = ModelVersion.objects.select_related("project").in_bulk(found)
    for pk, each in found.items():
        unnamed = "stock model" if pk == STOCK else "deleted model"
        each.name = versions[pk].name_in(project) if pk in versions else unnamed
    return [found[pk] for pk in sorted(found)]
