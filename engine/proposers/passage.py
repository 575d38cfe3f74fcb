"""A run of source tokens, with the examples that a model has for it."""

from dataclasses import dataclass

from engine.analysis.source import Source
from engine.rules.placement import Query
from engine.rules.retrieval import Examples
from engine.text.tokens import Word


@dataclass(frozen=True)
class Passage:
    source: Source
    tokens: range  # within one sentence
    query: Query
    examples: Examples
    surfaces: list[Word]

    def word(self, surface: int) -> Word:
        copied = surface - self.query.first_copy
        return self.surfaces[surface] if copied < 0 else self.source.words[self.tokens[copied]]
