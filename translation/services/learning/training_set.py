"""The pairs that one training run learns from, fixed when it starts."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from django.utils import timezone

from translation.models import Project
from translation.services.learning import held_out
from translation.services.learning.corpora import Pair
from translation.services.learning.training_data import (
    Recipe,
    Work,
    chosen_corpora,
    ingredients,
    trainable_languages,
    work_of,
)
from translation.whole_file import whole_file


@dataclass
class TrainingSet:
    """A run that resumes must have the same one, or it might hold out what it has learnt."""

    until: str  # an ISO time; segments confirmed later are not in it
    corpora: list[int]
    left_out: list[int] = field(default_factory=list)  # confirmed earlier, yet not in it
    parts: list[dict[str, Any]] = field(default_factory=list)  # {name, language, pairs}
    # By language.
    pairs: dict[str, list[Pair]] = field(default_factory=dict)
    dev: dict[str, list[Pair]] = field(default_factory=dict)
    fingerprints: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def gather(cls, project: Project, recipe: Recipe) -> Self:
        until = project.created_at if recipe.work == Work.NONE else timezone.now()
        corpora = chosen_corpora(project, recipe).values_list("pk", flat=True)
        gathered = cls(until.isoformat(), list(corpora))
        for language in trainable_languages(project, recipe):
            gathered._add(project, recipe, language)
        return gathered

    @classmethod
    def load(cls, path: Path) -> Self:
        loaded = cls(**json.loads(path.read_bytes()))
        for by_language in (loaded.pairs, loaded.dev):
            for language, pairs in by_language.items():
                by_language[language] = [(source, target) for source, target in pairs]
        return loaded

    def save(self, path: Path) -> None:
        with whole_file(path) as file:
            file.write(json.dumps(vars(self)).encode())

    def _add(self, project: Project, recipe: Recipe, language: str) -> None:
        sieve = held_out.Sieve(held_out.choose(project, language))
        self.pairs[language], self.dev[language] = [], []
        if recipe.work != Work.NONE:
            self.left_out += _left_out(project, recipe, language, sieve)
        for name, offered, for_tuning in ingredients(project, recipe, language):
            if pairs := list(sieve.sift(offered)):
                (self.dev if for_tuning else self.pairs)[language] += pairs
                name += " (tuning)" if for_tuning else ""
                self.parts.append({"name": name, "language": language, "pairs": len(pairs)})
        self.fingerprints[language] = sorted(sieve.passed)


def _left_out(project: Project, recipe: Recipe, language: str, sieve: held_out.Sieve) -> list[int]:
    """The confirmed targets that the model will not know, which adaptation then learns."""
    taken = work_of(project, recipe.work).filter(language=language).values_list("pk", flat=True)
    confirmed = work_of(project).filter(language=language).values_list("pk", "segment__source")
    known = set(taken)
    return [pk for pk, source in confirmed if pk not in known or sieve.bars(source)]
