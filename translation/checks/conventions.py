"""How each language is written, where CLDR does not say. The data is in `conventions.toml`."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from engine.languages import base_language
from engine.languages.cldr import locale_of, script_of


@dataclass(frozen=True)
class Conventions:
    space_before: str = ""
    may_space_before: str = ""
    opening_marks: Mapping[str, str] = field(default_factory=dict)
    end_marks: Mapping[str, str] = field(default_factory=dict)
    inner_marks: Mapping[str, str] = field(default_factory=dict)
    question_ending: str | None = None
    has_end_marks: bool = True
    doubled: Sequence[str] | None = None
    number_words: Mapping[str, str] = field(default_factory=dict)
    scale_words: Mapping[str, int] = field(default_factory=dict)
    year_offsets: Sequence[int] = ()


@lru_cache(maxsize=512)
def conventions_of(language: str) -> Conventions:
    """Those of the script, overridden by the language's, and those by the region's."""
    base, locale = base_language(language), locale_of(language)
    names = script_of(language), base, f"{base}-{locale and locale.territory}"
    return Conventions(**{k: v for name in names for k, v in _tables().get(name, {}).items()})


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
