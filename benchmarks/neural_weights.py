"""Fits the weights of engine/packing/word_doubts.py and engine/selection/likelihood.py.

    python benchmarks/neural_weights.py ../shared/data

Paste the doubts' weights in first, then run it again: the picks' weights build on them.
"""

import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np
from rapidfuzz.distance import Levenshtein

from engine.analysis.source import analyse
from engine.evaluation.metrics import word_edits
from engine.interfaces import Candidate
from engine.neural.model import load_model
from engine.neural.store import ModelStore
from engine.packing.word_doubts import doubt_features, edit_rate_features
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection import likelihood
from engine.selection.selection import Selection
from engine.text.codes import as_coded
from engine.text.tokens import words_of


def logistic(features, outcomes, counts=1.0, steps=12):
    """By Newton's method, with a little ridge."""
    features, weights = np.array(features, float), np.zeros(len(features[0]))
    for _ in range(steps):
        p = 1 / (1 + np.exp(-features @ weights))
        curvature = features.T * (counts * p * (1 - p)) @ features + np.eye(len(weights))
        weights += np.linalg.solve(
            curvature, features.T @ (counts * (np.array(outcomes) - p)) - weights
        )
    return weights.round(2).tolist()


def fit_doubts(segments, goals):
    """Each segment counts alike, however long."""
    features, outcomes, counts = [], [], []
    for segment, goal in zip(segments, goals, strict=True):
        if segment.candidates and (scored := segment.candidates[0]).words:
            ours, theirs = ([w.identity for w in words_of(t, "de")] for t in (scored.text, goal))
            changed = {min(op.src_pos, len(ours) - 1) for op in Levenshtein.editops(ours, theirs)}
            source = analyse(segment.text, "en")
            features.extend(doubt_features(source, scored, segment.candidates, "de"))
            outcomes.extend(at in changed for at in range(len(ours)))
            counts.extend([15 / len(ours)] * len(ours))
    return logistic(features, outcomes, np.array(counts))


def pick_samples(segments, goals):
    """The features of each option, and whether it saves edits."""
    pipeline, features, outcomes = build_pipeline(Resources("en", "de")), [], []
    for segment, goal in zip(segments, goals, strict=True):
        with patch.object(likelihood, "option_features", wraps=likelihood.option_features) as spy:
            draft = Selection(pipeline.chart(segment)).draft()
        text, edits = draft.text, word_edits(draft.text, goal)
        for call, choice in zip(spy.call_args_list, draft.choices, strict=False):
            rows = likelihood.option_features(*call.args)
            for row, option in zip(rows, choice.options, strict=False):
                tried = text[: choice.start] + option.text + text[choice.end :]
                features.append(row)
                outcomes.append(word_edits(tried, goal) < edits)
    return features, outcomes


def main(data):
    def lines(name, step=1):
        return list(map(as_coded, (data / name).read_text(encoding="utf-8").splitlines()[::step]))

    model = load_model([ModelStore().install("google-t5/t5-small").path], "en", "de")
    pipeline = build_pipeline(Resources("en", "de", generators=[model], scorer=model))
    own = list(pipeline.generated(map(SegmentInput, lines("libreoffice-help/dev.en"))))
    references = lines("libreoffice-help/dev.de")
    print("doubts of its own draft:", fit_doubts(own, references))
    print("picks:", logistic(*pick_samples(own, references)))
    pairs = zip(lines("mlqe-pe/train.en", 7), lines("mlqe-pe/train.mt", 7), strict=True)
    others = pipeline.generated(SegmentInput(text, [Candidate(mt, "mt")]) for text, mt in pairs)
    print("doubts of another's:", fit_doubts(others, lines("mlqe-pe/train.pe", 7)))
    rows = list(zip(*(lines(f"mlqe-pe/train.{end}") for end in ("en", "mt", "hter")), strict=True))
    features = [
        edit_rate_features(analyse(text, "en"), Candidate(mt, "mt", words=words), "de")
        for (text, mt, _), words in zip(
            rows, model.scored_words([r[:2] for r in rows]), strict=True
        )
    ]
    print("edit rate:", np.linalg.lstsq(features, [float(row[2]) for row in rows])[0].round(3))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
