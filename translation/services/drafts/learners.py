"""What a model learns between trainings: confirmed segments, and close matches from memories."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import lru_cache

from django.db.models import Q
from django.utils import timezone

from engine.model.adaptation import Adaptation
from translation.models import DONE, ModelVersion, Project, Target
from translation.models.target import NOT_RETRACTED, is_too_long
from translation.services.resources import memory
from translation.services.resources.loading import load_model
from translation.services.resources.memory_sources import MemorySources

MATCHES_A_SEGMENT = 2
MOST_BORROWED = 3000  # each addition indexes all the examples again


class Learner:
    """A model's adaptation to one project and language. Each worker keeps its own up to date."""

    def __init__(self, version: ModelVersion, language: str) -> None:
        self._version, self._language = version, language
        self.adaptation = Adaptation(load_model(version, language))
        self._learned: dict[int, datetime | None] = {}  # by target, when it was confirmed
        self._borrowed: dict[str, int] = {}  # by source, the unit
        self._since = timezone.now()

    def catch_up(self, project: Project) -> None:
        targets = Target.objects.filter(
            NOT_RETRACTED,
            document__project=project,
            language=self._language,
            confirmed_at__isnull=False,
        )
        if self._version.project_id == project.pk:
            since = Q(confirmed_at__gt=self._version.data_until)
            targets = targets.filter(since | Q(pk__in=self._version.held_out))
        confirmed = dict(targets.values_list("pk", "confirmed_at"))
        if self._learned.keys() - confirmed.keys() or self._must_give_back(project):
            self._forget()
        new = [pk for pk, time in confirmed.items() if self._learned.get(pk) != time]
        fresh = Target.objects.filter(pk__in=new, state__in=DONE).order_by("confirmed_at")
        for source, text in fresh.values_list("segment__source", "text"):
            if not is_too_long(source, text):
                self.adaptation.add([(source, text)])
            self._borrowed.pop(source, None)
        self._learned = confirmed

    def borrow(self, project: Project, targets: Sequence[Target], exact: Mapping[int, str]) -> None:
        """Takes the closest units as examples, so that a memory helps before any training."""
        foreign = Q(approved=None) | ~Q(memory__project=project)
        if not MemorySources(project).units(self._language).filter(foreign).exists():
            return
        for target in targets:
            source = target.segment.source
            if target.pk not in exact:
                matches = memory.matches(project, target, MATCHES_A_SEGMENT)
                self._take(match for match in matches if match.source != source)
            elif source in self._borrowed:  # the exact match may be another unit of that source
                self.adaptation.add([(source, exact[target.pk])])

    def _take(self, matches: Iterable[memory.Match]) -> None:
        for match in matches:
            if self.adaptation.translation_of(match.source) is None:
                self.adaptation.add([(match.source, match.target)])
                self._borrowed[match.source] = match.unit_id

    def _must_give_back(self, project: Project) -> bool:
        """Whether too much is borrowed, or a unit that has gone or been corrected."""
        units = MemorySources(project).units(self._language).filter(pk__in=self._borrowed.values())
        intact = units.exclude(changed_at__range=(self._since, timezone.now()))
        return len(self._borrowed) > MOST_BORROWED or intact.count() < len(self._borrowed)

    def _forget(self) -> None:
        self.adaptation = Adaptation(load_model(self._version, self._language))
        self._learned, self._borrowed, self._since = {}, {}, timezone.now()


def learner_for(project: Project, language: str) -> Learner | None:
    if (version := project.models_by_language.get(language)) is None:
        return None
    learner = _learner(project, version, language)
    learner.catch_up(project)
    return learner


@lru_cache(maxsize=32)
def _learner(project: Project, version: ModelVersion, language: str) -> Learner:
    return Learner(version, language)
