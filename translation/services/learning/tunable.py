"""Which of a project's neural models can be fine-tuned, and on whose text."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.learning import fine_tuning
from translation.models import Project
from translation.models.attachment import ResourceKind
from translation.models.neural import NeuralUse, PretrainedModel
from translation.services.learning.training_data import Recipe, corpora_of
from translation.services.resources import checkpoints
from translation.services.resources.attached import attachments_of
from translation.services.resources.memory import memories_of
from translation.services.resources.neural import neural_use


class Base(NamedTuple):
    """The pretrained model that a language's fine-tuning starts from, or why there is none."""

    language: str
    model: PretrainedModel | None
    obstacle: str = ""


def bases(project: Project) -> list[Base]:
    return [_base(code, neural_use(project, code)) for code in project.target_languages]


def missing_pytorch() -> str:
    """Says how to add PyTorch to this installation; empty if it is there."""
    if fine_tuning.is_available():
        return ""
    is_made = Path(sys.prefix) == Path(fine_tuning.__file__).parents[2] / ".venv"
    command = "make tune" if is_made else fine_tuning.INSTALL_COMMAND
    return f"Fine-tuning needs PyTorch. To add it, run `{command}` on the machine that trains."


def without_unattached(project: Project, recipe: Recipe) -> Recipe:
    """Leaves out other projects' text, unless they are attached.

    A project may draft with another's model, and take matches from a memory that is shared with
    all. But a neural model can recite what it was tuned on, and cannot be made to forget it.
    """
    lenders = [each.library for each in attachments_of(project, ResourceKind.MODEL)]
    corpora = corpora_of(project).exclude(project__in=[project, *lenders])
    readable = {each.library_id for each in attachments_of(project, ResourceKind.MEMORY)}
    readable.add(project.pk)
    memories = [m.pk for m in memories_of(project) if m.project_id and m.project_id not in readable]
    return replace(
        recipe,
        without_corpora=(*recipe.without_corpora, *corpora.values_list("pk", flat=True)),
        without_memories=(*recipe.without_memories, *memories),
    )


def _base(language: str, use: NeuralUse | None) -> Base:
    if use is None or use.model is None:
        obstacle = "No neural model drafts it."
    elif use.into_english:
        obstacle = "Two models draft it by way of English, and your text has no English for them."
    elif use.run_error:
        obstacle = f"{use} has stopped drafting it."
    elif not checkpoints.can_be_had(use.model):
        obstacle = (
            f"{use} was installed as a CTranslate2 model, which can only be run. "
            "Install its Transformers checkpoint instead."
        )
    else:
        return Base(language, use.model)
    return Base(language, None, obstacle)
