"""What the engines learn between trainings: confirmed segments, and close matches from memories."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import lru_cache

from django.db.models import Q
from django.utils import timezone

from engine.combination.post_edits import PostEdits
from engine.interfaces import Generator, Request
from engine.model.adaptation import Adaptation
from translation.models import DONE, ModelVersion, Project, Target
from translation.models.target import NOT_RETRACTED, is_too_long
from translation.services.resources import memory
from translation.services.resources.loading import load_model
from translation.services.resources.memory_sources import MemorySources

MATCHES_A_SEGMENT = 2
MOST_BORROWED = 3000  # each addition indexes all the examples again
MOST_POST_EDITS = 3000  # that a worker reads when it starts; the latest


class Learner:
    """For one project and language. Each worker keeps its own up to date.

    `adaptation` is the trained model's, and `post_edits` amend the neural model's drafts.
    """

    _learned: dict[int, datetime | None]  # by target, when it was confirmed
    _borrowed: dict[str, int]  # by source, the unit

    def __init__(
        self, version: ModelVersion | None, languages: tuple[str, str], has_neural: bool
    ) -> None:
        self._version, self._languages, self._has_neural = version, languages, has_neural
        self._language = languages[1]
        self._forget()

    def catch_up(self, project: Project, neural: Generator | None) -> None:
        """`neural` gives the drafts that were stored for the confirmed segments."""
        targets = Target.objects.filter(
            NOT_RETRACTED,
            document__project=project,
            language=self._language,
            confirmed_at__isnull=False,
        )
        if self._version and self._version.project_id == project.pk:
            since = Q(confirmed_at__gt=self._version.data_until)
            targets = targets.filter(since | Q(pk__in=self._version.held_out))
        confirmed = dict(targets.values_list("pk", "confirmed_at"))
        if self._learned.keys() - confirmed.keys() or self._must_give_back(project):
            self._forget()
        new = [pk for pk, time in confirmed.items() if self._learned.get(pk) != time]
        fresh = Target.objects.filter(pk__in=new, state__in=DONE).order_by("confirmed_at")
        pairs = [p for p in fresh.values_list("segment__source", "text") if not is_too_long(*p)]
        for source, _ in pairs:
            self._borrowed.pop(source, None)
        if self.adaptation:
            self.adaptation.add(pairs)
        if self.post_edits is not None and neural and (latest := pairs[-MOST_POST_EDITS:]):
            drafts = neural.generate([Request(source) for source, _ in latest])
            for pair, variants in zip(latest, drafts, strict=True):
                self.post_edits.add(*pair, variants[0].text if variants else "")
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
                self._add(source, exact[target.pk])

    def translation_of(self, source: str) -> str | None:
        learnt = self.adaptation or self.post_edits
        return learnt.translation_of(source) if learnt else None

    def _take(self, matches: Iterable[memory.Match]) -> None:
        for match in matches:
            if self.translation_of(match.source) is None:
                self._add(match.source, match.target)
                self._borrowed[match.source] = match.unit_id

    def _add(self, source: str, text: str) -> None:
        if self.adaptation:
            self.adaptation.add([(source, text)])
        if self.post_edits is not None:
            self.post_edits.add(source, text)

    def _must_give_back(self, project: Project) -> bool:
        """Whether too much is borrowed, or a unit that has gone or been corrected."""
        units = MemorySources(project).units(self._language).filter(pk__in=self._borrowed.values())
        intact = units.exclude(changed_at__range=(self._since, timezone.now()))
        return len(self._borrowed) > MOST_BORROWED or intact.count() < len(self._borrowed)

    def _forget(self) -> None:
        version = self._version
        self.adaptation = Adaptation(load_model(version, self._language)) if version else None
        self.post_edits = PostEdits(*self._languages) if self._has_neural else None
        self._learned, self._borrowed, self._since = {}, {}, timezone.now()


def learner_for(project: Project, language: str, neural: Generator | None) -> Learner | None:
    if (version := project.models_by_language.get(language)) is None and neural is None:
        return None
    learner = _learner(project, version, language, neural is not None)
    learner.catch_up(project, neural)
    return learner


@lru_cache(maxsize=32)
def _learner(
    project: Project, version: ModelVersion | None, language: str, has_neural: bool
) -> Learner:
    return Learner(version, (project.source_language, language), has_neural)
