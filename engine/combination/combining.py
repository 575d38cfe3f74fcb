"""Choosing the edits that should save a revisor work."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import compress
from pathlib import Path

import numpy as np

from engine.combination.edits import Edit, with_edits
from engine.combination.evidence import Evidence
from engine.compiled import Floats, Ints
from engine.interfaces import Scorer

Features = Mapping[str, Floats]  # a value for each edit
Weights = Mapping[str, float]  # by feature
USUAL_WEIGHTS = Path(__file__).with_name("weights.json")

_LEAST_ODDS = 0.04  # a tie leaves the draft as it is
_LEAST_READ, _WORDS_FOR_ANOTHER = 4, 8  # edits of a draft that the neural model reads
# The log-probability that an edit may cost: this much, more for each unit of its log-odds, and
# more if a revisor has made it, since the model's taste is then what is being corrected.
_TOLERANCE, _FOR_ODDS, _FOR_A_PRECEDENT = 2.0, 15.0, 8.0
_WORD_COST = 0.7  # what a word mostly costs, so that dropping one does not pass for fluency


def chosen_edits(evidence: Evidence, scorer: Scorer | None, weights: Weights) -> list[Edit]:
    """Revisors' corrections, and then each edit that a revisor is likelier than not to make.

    Scores of words and n-grams miss a broken agreement, so the neural model may veto those.
    """
    if not evidence.edits:
        return []
    odds = log_odds(evidence.features(), evidence.sizes, weights)
    order = np.argsort(-odds * np.sqrt(evidence.sizes))
    most = _LEAST_READ + len(evidence.tokens) // _WORDS_FOR_ANOTHER
    best = order[odds[order] > _LEAST_ODDS][:most]
    likely = [evidence.edits[at] for at in best]
    known = np.array([evidence.was_made_before(at) for at in best])
    tolerances = _TOLERANCE + _FOR_ODDS * odds[best] + _FOR_A_PRECEDENT * known
    sound = compress(likely, _costs(evidence, likely, scorer) <= tolerances)
    made: list[Edit] = []
    for edit in (*evidence.corrections(), *sound):
        if not any(map(edit.touches, made)):
            made.append(edit)
    return made


def log_odds(features: Features, sizes: Ints, weights: Weights) -> Floats:
    """That a revisor wants a word of each edit."""
    return sum(weights.get(name, 0) * values for name, values in features.items()) / sizes


@cache
def usual_weights() -> Weights:
    """`benchmarks/combination_weights.py` fits them. Training fits a model's own."""
    return json.loads(USUAL_WEIGHTS.read_bytes())


def _costs(evidence: Evidence, edits: Sequence[Edit], scorer: Scorer | None) -> Floats:
    """How much less likely the model finds the draft with each. Unread, none is let through."""
    texts = [with_edits(evidence.text, evidence.tokens, [edit]) for edit in edits]
    pairs = [(evidence.source.text, text) for text in (evidence.text, *texts)]
    if not (scores := scorer.word_scores(pairs) if scorer and edits else None):
        return np.full(len(edits), np.inf)
    draft, *edited = ((each + _WORD_COST).sum() for each in scores)
    return draft - np.array(edited)
