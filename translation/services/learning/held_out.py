"""Approved segments that a model has never seen, in any corpus, memory or repetition.

Each model keeps the fingerprints of the sources that it read, so any two can be compared fairly.
"""

import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.evaluation.fingerprints import fingerprints
from engine.model.array_files import save_array
from translation.models import ModelVersion, Project
from translation.models.target import is_too_long
from translation.services.learning.training_data import Work, work_of
from translation.services.system.storage import local_folder

SHARE = 0.2
MOST = 300  # for each language


class Example(NamedTuple):
    target: int
    source: str
    text: str


def unseen(project: Project, language: str, versions: Iterable[ModelVersion]) -> list[Example]:
    """Returns approved examples that none of the models knows: one a source, in a stable order."""
    approved = work_of(project, Work.APPROVED).filter(language=language).order_by("confirmed_at")
    seen = [_sources_read(version, language) for version in versions]
    found = {}
    for example in map(Example._make, approved.values_list("pk", "segment__source", "text")):
        if is_too_long(example.source, example.text):
            continue  # it gets no draft
        prints = fingerprints(example.source)
        if not any(_holds(known, each) for known in seen for each in prints):
            found[prints[0]] = example
    return [found[key] for key in sorted(found)]


def choose(project: Project, language: str) -> list[Example]:
    """Chooses what to hold out: what the present model was kept from, and a share of newer work."""
    active = project.model
    examples = unseen(project, language, [active] if active else [])
    earlier = set(active.held_out) if active else set()
    old = [example for example in examples if example.target in earlier]
    new = [example for example in examples if example.target not in earlier]
    # A first model needs its few examples more than it needs a score.
    share = math.ceil if active and language in active.languages else math.floor
    approved = work_of(project, Work.APPROVED).filter(language=language).count()
    wanted = min(MOST, share(SHARE * approved))
    fresh = share(SHARE * len(new))
    return (new[:fresh] + old + new[fresh:])[:wanted]


class Sieve:
    """Keeps held-out sources away from training, and notes those that it lets through."""

    def __init__(self, examples: Iterable[Example]) -> None:
        self.barred = {each for example in examples for each in fingerprints(example.source)}
        self.passed: set[int] = set()

    def bars(self, source: str) -> bool:
        return not self.barred.isdisjoint(fingerprints(source))

    def sift(self, pairs: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
        for pair in pairs:
            prints = fingerprints(pair[0])
            if self.barred.isdisjoint(prints):
                self.passed.update(prints)
                yield pair


def save_sources_read(folder: Path, language: str, prints: Iterable[int]) -> None:
    save_array(folder / _file_name(language), np.sort(np.fromiter(prints, np.int64)))


def _file_name(language: str) -> str:
    return f"sources-{language}.npy"


def _sources_read(version: ModelVersion, language: str) -> np.ndarray:
    if _file_name(language) not in version.files:
        return np.zeros(0, np.int64)
    return np.load(local_folder(version.folder, version.files) / _file_name(language))


def _holds(ordered: np.ndarray, value: int) -> bool:
    place = ordered.searchsorted(value)
    return bool(place < len(ordered) and ordered[place] == value)
