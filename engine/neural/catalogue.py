"""Which pretrained models translate a language pair, best first. Needs no network."""

import tomllib
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from engine.neural.language_names import short_code

PIVOT = "en"


class ListedModel(NamedTuple):
    name: str  # on the hub
    megabytes: int  # of the download, roughly
    licence: str


class Route(NamedTuple):
    """One model, or two that go through English."""

    models: tuple[ListedModel, ...]

    @property
    def through_english(self) -> bool:
        return len(self.models) > 1

    @property
    def names(self) -> list[str]:
        return [model.name for model in self.models]

    @property
    def megabytes(self) -> int:
        return sum(model.megabytes for model in self.models)

    @property
    def licence(self) -> str:
        return " and ".join(dict.fromkeys(model.licence for model in self.models))


def routes(source: str, target: str) -> list[Route]:
    """The ways to translate a pair, best first: direct models, then two through English."""
    source, target = short_code(source), short_code(target)
    if source == target:
        return []
    pivoted = product(_direct(source, PIVOT), _direct(PIVOT, target))
    return [Route((model,)) for model in _direct(source, target)] + list(map(Route, pivoted))


def _direct(source: str, target: str) -> list[ListedModel]:
    return [
        ListedModel(
            entry["name"].format(source=source, target=target), entry["megabytes"], entry["licence"]
        )
        for entry in _entries()
        if target in entry.get("pairs", {}).get(source, "").split()
        or (target == PIVOT and source in entry.get("into_english", "").split())
    ]


@cache
def _entries() -> list[dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["models"]
