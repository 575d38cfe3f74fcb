"""Putting a project's model, termbase and confirmed segments together into a translator.

A worker keeps the parts that are slow to build, and brings them up to date on each use.
"""

from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from engine.learning.adaptation import Adaptation
from engine.learning.model import Model
from engine.lexicon.termbase import Termbase
from engine.translator import Translator
from translation.models import DONE, ModelVersion, Project, Target
from translation.services.storage import local_folder
from translation.services.termbase import load_termbase


@dataclass
class Learner:
    """A model, and what has been confirmed since it was trained."""

    model: Model
    adaptation: Adaptation
    learned: dict[int, datetime | None] = field(default_factory=dict)


def model_for(project: Project, language: str) -> Model | None:
    if project.model is None or language not in project.model.languages:
        return None
    return _model(project.model, language)


def translator_for(project: Project, language: str) -> Translator | None:
    """None if the project has no way to translate into the language."""
    if project.model is None or language in project.languages_without_model:
        return None
    learner = _learner(project, project.model, language)
    _catch_up(learner, project, project.model, language)
    return Translator(
        project.source_language,
        language,
        model=learner.model,
        termbase=_termbase(project, project.termbase_version),
        adaptation=learner.adaptation,
    )


@lru_cache(maxsize=32)
def _model(version: ModelVersion, language: str) -> Model:
    return Model.load(local_folder(version.folder, version.files), language)


@lru_cache(maxsize=32)
def _learner(project: Project, version: ModelVersion, language: str) -> Learner:
    model = _model(version, language)
    return Learner(model, Adaptation(model))


@lru_cache(maxsize=8)
def _termbase(project: Project, version: int) -> Termbase:
    return load_termbase(project)


def _catch_up(learner: Learner, project: Project, version: ModelVersion, language: str) -> None:
    targets = Target.objects.filter(
        document__project=project, language=language, confirmed_at__isnull=False
    )
    if version.project_id == project.pk:
        targets = targets.filter(confirmed_at__gt=version.data_until)
    confirmed = dict(targets.values_list("pk", "confirmed_at"))
    if learner.learned.keys() - confirmed.keys():  # a document was deleted
        learner.adaptation, learner.learned = Adaptation(learner.model), {}
    new = [pk for pk, time in confirmed.items() if learner.learned.get(pk) != time]
    fresh = Target.objects.filter(pk__in=new, state__in=DONE).order_by("confirmed_at")
    learner.adaptation.add(fresh.values_list("segment__source", "text"))
    learner.learned = confirmed
