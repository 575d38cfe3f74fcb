"""How each language is written, from `conventions.toml`."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from engine.languages import base_language


@dataclass(frozen=True)
class Conventions:
    space_before: str = ""
    opening_marks: Mapping[str, str] = field(default_factory=dict)
    end_marks: Mapping[str, str] = field(default_factory=dict)
    has_end_marks: bool = True
    has_spaces: bool = True
    doubles_words: bool = False
    doubled: Sequence[str] = ()
    abbreviations: Sequence[str] = ()
    number_words: Sequence[str] = ()


@cache
def conventions_of(language: str) -> Conventions:
    table = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return Conventions(**table.get(base_language(language), {}))
