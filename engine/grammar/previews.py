"""The best wording of a translation on its own, for showing before the sentence is complete."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from engine.chart.building import Anchored
from engine.grammar.features import Features, narrowed, overlaid, unify
from engine.grammar.generation import target_words
from engine.grammar.rulebook import Rulebook
from engine.grammar.transfer import TransferEdge, Translation, agreements_of, wording_of
from engine.selection.writing import spell


class Preview(NamedTuple):
    score: float
    words: tuple[Anchored, ...]


# The best wording for each thing that agreement can ask of the words around it.
_Best = dict[Features, Preview]


class Previews:
    def __init__(self, rulebook: Rulebook) -> None:
        self._rulebook = rulebook
        self._best: dict[Translation, _Best] = {}

    def of(self, translation: Translation) -> Preview | None:
        """None if agreement leaves it no wording."""
        waiting = [translation]
        while waiting:
            parts = (part for way in waiting[-1].ways for part in way.solved)
            if fresh := [p for p in parts if isinstance(p, Translation) and p not in self._best]:
                waiting += dict.fromkeys(fresh)
            elif (ready := waiting.pop()) not in self._best:
                self._best[ready] = self._rank(ready)
        return max(self._best[translation].values(), key=lambda each: each.score, default=None)

    def text(self, preview: Preview) -> str:
        _, items = self._rulebook.joiner.join(preview.words, is_whole=True)
        return spell([item.word for item in items if isinstance(item, Anchored)])

    def _rank(self, translation: Translation) -> _Best:
        agreements, best = self._rulebook.agreements, _Best()
        for way in translation.ways:
            for demand, preview in self._wordings(way):
                left = tuple(e for e in demand if agreements[e[0]].category != translation.category)
                if left not in best or preview.score > best[left].score:
                    best[left] = preview
        return best

    def _wordings(self, way: TransferEdge) -> Iterator[tuple[Features, Preview]]:
        choices = [
            self._best[item].items()
            if isinstance(item, Translation)
            else [((), Preview(0.0, tuple(target_words(item, way, self._rulebook.language))))]
            for item in wording_of(way)
        ]
        own: list[Features] = [(each,) for each in agreements_of(way)]
        for chosen in product(*choices):
            if (demand := _all_of([*own, *(demand for demand, _ in chosen)])) is not None:
                words = tuple(word for _, part in chosen for word in part.words)
                yield demand, Preview(way.score + sum(part.score for _, part in chosen), words)


def _all_of(demands: list[Features]) -> Features | None:
    joint: Features = ()
    for demand in filter(None, demands):
        if unify(joint, demand) is None:
            return None
        joint = overlaid(demand, narrowed(joint, demand))
    return joint
