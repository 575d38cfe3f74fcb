"""What a project can learn from, and what one run is told to take of it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Q, QuerySet, TextChoices

from engine.learning.fine_tuning import USUAL_MINUTES
from translation.models import DONE, Corpus, JobKind, Project, State, Target
from translation.models.memory import Memory, MemoryUnit
from translation.models.project import Promotion
from translation.models.target import NOT_RETRACTED
from translation.services.learning.corpora import Pair, read_pairs
from translation.services.resources.memory import memories_of
from translation.services.system.job_arguments import Arguments

MOST_MINUTES = 24 * 60
NOTHING = "There is nothing to learn from: upload a corpus or confirm segments."


class Work(TextChoices):
    CONFIRMED = "confirmed", "Confirmed and approved segments"
    APPROVED = "approved", "Approved segments only"
    NONE = "none", "None of it"


@dataclass(frozen=True)
class Recipe(Arguments):
    """A training job's arguments. They name what is left out, so a later run takes in more."""

    kind = JobKind.TRAIN
    without_corpora: tuple[int, ...] = ()
    without_memories: tuple[int, ...] = ()
    work: str = Work.CONFIRMED
    promotion: str = Promotion.BETTER
    minutes: float = USUAL_MINUTES  # of fine-tuning, at most, for each language


class Ingredient(NamedTuple):
    name: str
    pairs: Iterable[Pair]
    for_tuning: bool = False


def corpora_of(project: Project) -> QuerySet[Corpus]:
    """Returns the project's corpora, and those behind a model that it took from another project."""
    inherited = project.model.corpora.values("pk") if project.model else []
    return Corpus.objects.filter(
        Q(project=project) | Q(pk__in=inherited), language__in=project.target_languages
    )


def chosen_corpora(project: Project, recipe: Recipe) -> QuerySet[Corpus]:
    return corpora_of(project).exclude(pk__in=recipe.without_corpora)


def units_in(memory: Memory, project: Project) -> QuerySet[MemoryUnit]:
    """Returns a memory's units to train on, but not the project's own, which its segments give."""
    units = memory.units.filter(language__in=project.target_languages)
    return units.filter(approved=None) if memory.project_id == project.pk else units


def memory_name(memory: Memory, project: Project) -> str:
    return "The project's memory" if memory.project_id == project.pk else str(memory)


def work_of(project: Project, work: str = Work.CONFIRMED) -> QuerySet[Target]:
    approved = DONE if project.skip_review else (State.APPROVED,)
    states = () if work == Work.NONE else approved if work == Work.APPROVED else DONE
    return Target.objects.filter(NOT_RETRACTED, document__project=project, state__in=states)


def trainable_languages(project: Project, recipe: Recipe) -> list[str]:
    sources: list[QuerySet] = [
        chosen_corpora(project, recipe).filter(for_tuning=False),
        work_of(project, recipe.work),
        *(units_in(memory, project) for memory in _chosen_memories(project, recipe)),
    ]
    return [
        language
        for language in project.target_languages
        if any(source.filter(language=language).exists() for source in sources)
    ]


def ingredients(project: Project, recipe: Recipe, language: str) -> Iterator[Ingredient]:
    for corpus in chosen_corpora(project, recipe).filter(language=language):
        yield Ingredient(corpus.name, read_pairs(corpus), corpus.for_tuning)
    for memory in _chosen_memories(project, recipe):
        units = units_in(memory, project).filter(language=language).order_by("pk")
        pairs = units.values_list("source", "target").iterator()
        yield Ingredient(memory_name(memory, project), pairs)
    work = work_of(project, recipe.work).filter(language=language).order_by("confirmed_at")
    yield Ingredient("Revised segments", work.values_list("segment__source", "text").iterator())


def _chosen_memories(project: Project, recipe: Recipe) -> list[Memory]:
    return [memory for memory in memories_of(project) if memory.pk not in recipe.without_memories]
