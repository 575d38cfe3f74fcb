"""The memories that a project reads, in their order and with their penalties."""

from collections import defaultdict
from functools import reduce
from operator import or_

from django.db.models import Q, QuerySet

from translation.formats.language_labels import closest
from translation.models import Project
from translation.models.attachment import ResourceKind
from translation.models.memory import Memory, MemoryUnit
from translation.prepared import prepared_objects
from translation.services.resources.attached import attachments_of

VARIETY_PENALTY = 2


class MemorySources:
    """A project's own memory, then those attached to it, then those shared with all."""

    def __init__(self, project: Project) -> None:
        found = _own_and_shared(project, project.source_language, project.client)
        own = [memory for memory in found if memory.project_id == project.pk]
        self._own, self._languages = own, set(project.target_languages)
        self._penalties = dict.fromkeys(own, 0)
        self.names: dict[int, str] = {}  # of the attached ones' libraries
        for each in attachments_of(project, ResourceKind.MEMORY):
            library = each.library
            reversed_from = reversed_language(project, library)
            memories = Memory.objects.filter(project=library)
            if reversed_from:
                memories = Memory.objects.filter(
                    reverses__project=library, source_language=reversed_from
                )
            for memory in memories:
                self._penalties[memory], self.names[memory.pk] = each.penalty, library.name
            self._languages |= {library.source_language, *library.target_languages}
        if all(memory.reads_shared for memory in own):
            self._penalties |= {memory: 0 for memory in found if memory not in self._penalties}
        self.memories = list(self._penalties)

    def units(self, language: str) -> QuerySet[MemoryUnit]:
        """Those of the language and of its neighbouring varieties."""
        units = MemoryUnit.objects.filter(
            memory__in=self.memories, language__in=self._varieties(language)
        )
        # What the project wrote to a library is in its own memory too.
        return units.exclude(copy_of__memory__in=self._own) if self.names else units

    def by_penalty(self, language: str) -> dict[int, QuerySet[MemoryUnit]]:
        groups = defaultdict(list)
        for memory, penalty in self._penalties.items():
            for code in self._varieties(language):
                groups[penalty + VARIETY_PENALTY * (code != language)].append(
                    Q(memory=memory, language=code)
                )
        return {
            penalty: self.units(language).filter(reduce(or_, own))
            for penalty, own in groups.items()
        }

    def score(self, unit: MemoryUnit, language: str, score: int) -> int:
        """A match with a penalty is never exact, and so never becomes a draft unread."""
        penalty = self._penalties[unit.memory] + VARIETY_PENALTY * (unit.language != language)
        return min(score, 100) - penalty if penalty else score

    def rank(self, unit: MemoryUnit, score: int) -> tuple[object, ...]:
        """Sorts the best last. Of the memories that are shared with all, none leads."""
        is_ranked = unit.memory in self._own or unit.memory_id in self.names
        place = self.memories.index(unit.memory) if is_ranked else len(self.memories)
        return score, -place, unit.changed_at, unit.pk

    def origin_of(self, unit: MemoryUnit) -> str:
        """Another project's documents are not named, even if it shares its translations."""
        if unit.memory in self._own:
            return unit.origin
        return self.names.get(unit.memory_id, "Shared memory")

    def _varieties(self, language: str) -> list[str]:
        return sorted({language, *(code for code in self._languages if closest(language, [code]))})


def reversed_language(project: Project, library: Project) -> str | None:
    """The library's target language that is the project's source, if the two run opposite ways."""
    if closest(project.source_language, [library.source_language]):
        return None
    return closest(project.source_language, library.target_languages)


@prepared_objects()
def _own_and_shared(project: Project, language: str, client: str) -> QuerySet[Memory]:
    """What a client's project shares goes no further than that client's other projects."""
    may_serve = Q(project=None) | Q(project__client="") | Q(project__client=client)
    shared = Q(may_serve, is_shared=True, source_language=language)
    return Memory.objects.filter(Q(project=project) | shared)
