"""What a client and the model server send each other: one call and one reply a connection."""

from pathlib import Path
from typing import Any, NamedTuple


class ModelSpec(NamedTuple):
    """The arguments of `engine.neural.model.load_model`."""

    folders: tuple[Path, ...]  # two go through English
    source_language: str
    target_language: str


class Call(NamedTuple):
    model: ModelSpec
    method: str  # of the model. Empty: only load it
    arguments: tuple[Any, ...]
    is_quick: bool  # a person is waiting


class Reply(NamedTuple):
    result: Any = None
    refusal: str = ""  # a sentence, if there is no result
