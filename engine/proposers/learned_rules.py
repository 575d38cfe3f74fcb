"""Proposes the rules that a model's corpus holds for a sentence."""

import numpy as np

from engine.chart.building import EdgeBlock
from engine.compiled import Floats, Ints
from engine.forest import FeatureTable, Forest
from engine.origins import MODEL
from engine.proposers.passage import Passage
from engine.rules.extraction import extract_rules
from engine.rules.features import rule_features
from engine.rules.matching import find_matches
from engine.rules.placement import Placed, place_rules

_RULES_PER_SIDE = 16
_BEAM = 9.0
_FLUENCY_GUESS = 0.3  # the frequency of a rule's words stands in for the models that come later


def propose_rules(forest: Forest, passage: Passage) -> None:
    examples, query = passage.examples, passage.query
    matches = find_matches(examples, query.words, query.shapes)
    if not len(matches):
        return
    rules, sides = extract_rules(examples, matches, int(matches["pattern"].max()) + 1)
    columns = rule_features(rules, sides)
    features = np.array(list(columns.values()), np.float32).T
    scores = np.einsum("rf,f->r", features, np.array([forest.weights[n] for n in columns], "f4"))
    kept = _best_of_each_side(rules["side"], scores + _FLUENCY_GUESS * columns["target_frequency"])
    placed = place_rules(examples.corpus, matches, rules.take(kept), query)
    placed = _never_silent(placed, len(passage.tokens))
    original = kept[placed.original]
    block = _as_block(forest, passage, placed, scores[original])
    forest.add_block(block, FeatureTable(list(columns), features[original]), MODEL)


def _best_of_each_side(sides: Ints, scores: Floats) -> Ints:
    order = np.argsort(sides * 1e4 - scores)
    first = np.searchsorted(sides[order], sides[order])
    close = scores[order] > scores[order][first] - _BEAM
    return order[close & (np.arange(len(order)) - first < _RULES_PER_SIDE)]


def _never_silent(placed: Placed, tokens: int) -> Placed:
    """A rule may leave words out, but not a whole sentence."""
    is_empty = np.diff(placed.first_symbol)[placed.rule] == 0
    kept = ~(is_empty & (placed.spans[:, 0, 1] - placed.spans[:, 0, 0] == tokens))
    return placed._replace(rule=placed.rule[kept], spans=placed.spans[kept])


def _as_block(forest: Forest, passage: Passage, placed: Placed, scores: Floats) -> EdgeBlock:
    is_word = placed.symbols >= 0
    surfaces, placed.symbols[is_word] = np.unique(placed.symbols[is_word], return_inverse=True)
    starts = np.array([forest.source.tokens[at].start for at in passage.tokens], np.int32)
    placed.anchors[is_word] = starts[placed.anchors[is_word]]
    spans = placed.spans + np.int32(passage.tokens.start) * (placed.spans >= 0)
    return EdgeBlock(
        forest.spans(spans[:, 0]),
        placed.rule,
        forest.gaps(spans[:, 1:]),
        scores,
        placed.first_symbol,
        placed.symbols,
        placed.anchors,
        [passage.word(surface) for surface in surfaces.tolist()],
    )
