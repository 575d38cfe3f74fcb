"""Proposes compounds that the corpus never had, for languages that write them as one word."""

import math

from engine.forest import Forest
from engine.model.trained import Model
from engine.origins import MODEL
from engine.text.tokens import Word

_HEADS = 4


def propose_compounds(forest: Forest, model: Model) -> None:
    words = forest.source.words
    for sentence in forest.source.sentences:
        for first in sentence[:-1]:
            if fronts := model.compounds.fronts.get(words[first].key):
                hyphens = words[first + 1].key == "-~" and first + 2 in sentence
                _propose(forest, model, range(first, first + 2 + hyphens), fronts)


def _propose(forest: Forest, model: Model, span: range, fronts: dict[str, int]) -> None:
    second = model.words.source.number(forest.source.words[span[-1]].key)
    for number, share in model.link_counts.translations(second, _HEADS):
        head = model.words.target.keys[number]
        if head not in model.compounds.heads:
            continue
        is_capitalised = model.surface(number).text.istitle()
        for front, count in fronts.items():
            compound = Word.of((front + head).title() if is_capitalised else front + head)
            features = {
                "compound": 1,
                "compound_front": math.log(count / (sum(fronts.values()) + 1)),
                "compound_head": math.log(share),
                "compound_known": compound.key in model.words.target,
            }
            items = [forest.anchored(compound, span[-1])]
            forest.add(forest.span(span.start, span.stop), items, features, MODEL)
