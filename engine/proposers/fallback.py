"""Makes sure that every token has a translation, so that a forest always has a reading."""

from engine.forest import Forest
from engine.origins import SOURCE


def pass_through(forest: Forest) -> None:
    """Carry over, as it stands, each token that no proposer has translated on its own."""
    for position in forest.uncovered():
        word = forest.anchored(forest.source.words[position], position)
        forest.add(forest.span(position, position + 1), [word], {"passed_through": 1}, SOURCE)
