"""How likely a revisor is to want one of a choice point's options."""

import math
from statistics import fmean

import numpy as np

from engine.compiled import Floats, Records

# A logistic regression for each option, which `benchmarks/neural_weights.py` fits.
_WEIGHTS = np.array([-1.52, 0.75, -0.28, 0.28, -0.22, 0.23, -0.54, -1.96, 4.09, -0.59])
# Without a scorer: the part of the chart's own probability that is borne out.
_BORNE_OUT = 0.6


def pick_likelihood(variants: Records, doubts: Floats | None) -> float:
    """`variants` are those of one span. `doubts` are a scorer's, for the whole text."""
    if doubts is None:
        weight = float(variants["weight"].sum())
        return round(_BORNE_OUT * weight / (1 + weight), 3)
    unwanted = 1 / (1 + np.exp(option_features(variants, doubts) @ _WEIGHTS))
    return round(1 - float(unwanted.prod()), 3)


def option_features(variants: Records, doubts: Floats) -> Floats:
    """[variant, feature]"""
    rows, features = variants.tolist(), []
    (start, end), total = rows[0][:2], math.log(sum(row[6] for row in rows) + 1e-3)
    doubt = fmean(doubts[start:end].tolist())
    for _, _, _, first, last, edits, weight, *_ in rows:
        odds, growth = math.log(weight + 1e-3), (last - first) - (end - start)
        size = [math.log(end - start), math.log(max(1, edits)), growth > 0, min(0, max(-3, growth))]
        # Where a model is in doubt, it has more often said too much than too little.
        if_shorter = [1, doubt, odds] if growth < 0 else [0, 0, 0]
        features.append([1, odds, total, *size, *if_shorter])
    return np.array(features)
