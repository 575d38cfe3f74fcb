"""Fitting the weights by which edits of a neural draft are chosen, on held-out text."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from engine.analysis.source import analyse
from engine.combination.combining import Features, Weights, usual_weights
from engine.combination.post_edits import PostEdits
from engine.combination.spelling import letters, ngrams
from engine.compiled import Floats, Ints
from engine.corpus.cleaning import Pair
from engine.learning.preparation import Progress
from engine.parallel import in_parallel
from engine.pipeline.building import Pipeline, build_pipeline
from engine.pipeline.combining import evidence_for
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.tokens import Word, words_of

_PULL = 20.0  # of the prior, in edits that agree with it
_NEWTON_STEPS = 12
_EDIT_COST, _NGRAM_WORTH = 0.225, {1: 0.08, 2: 0.12, 3: 0.15, 4: 0.2}
_MOST_SENTENCES, _BATCH = 600, 100
_STEP = "Weighing both models"


class Case(NamedTuple):
    """The edits that were proposed for one draft, and how good each would have been."""

    features: Features
    sizes: Ints
    wanted: Floats  # the share of each that the reference has too


class Weighing(NamedTuple):
    weights: dict[str, float]
    engine_leads: bool  # as after too short a tuning


def weigh(
    resources: Resources,
    held_out: Sequence[Pair],
    given: Mapping[str, Mapping[str, str]],
    progress: Progress,
) -> Weighing:
    """For a trained model and a neural one that have read none of `held_out`.

    `given` holds other languages' translations, by source. Each sentence is seen alone, and once
    more with those and with the sentences before it as confirmed.
    """
    pairs, segments = held_out[:_MOST_SENTENCES], list[SegmentInput]()
    pipeline, references = build_pipeline(resources), [text for _, text in pairs]
    for start in range(0, len(pairs), _BATCH):
        progress(0.6 * start / len(pairs), _STEP)
        segments += pipeline.generate([SegmentInput(s) for s, _ in pairs[start : start + _BATCH]])
    helped = [
        replace(each, approved={c: own[each.text] for c, own in given.items() if each.text in own})
        for each in segments
    ]
    found = []
    every = cases(resources, segments, references), cases(resources, helped, references, True)
    for case in chain(*every):
        found.append(case)
        progress(0.6 + 0.1 * len(found) / len(pairs), _STEP)
    weights = fit(found, usual_weights())
    progress(0.8, _STEP)
    alone = [SegmentInput(each.text) for each in segments]
    model = resources.model and replace(resources.model, combination=weights)
    both = build_pipeline(replace(resources, model=model))
    edits = [_edits(both, each[::2], references[::2]) for each in (alone, segments)]
    return Weighing(weights, engine_leads=edits[0] < edits[1])


def cases(
    resources: Resources,
    segments: Sequence[SegmentInput],
    references: Sequence[str],
    in_order: bool = False,
) -> Iterator[Case]:
    """The segments hold their neural candidates. `in_order`, each is confirmed before the next."""
    languages = resources.source_language, resources.target_language
    post_edits = PostEdits(*languages) if in_order else None
    case = partial(_case, build_pipeline(replace(resources, post_edits=post_edits)))
    drafted = [pair for pair in zip(segments, references, strict=True) if pair[0].candidates]
    if post_edits is None:
        yield from filter(None, in_parallel(case, drafted))
        return
    for segment, reference in drafted:
        yield from filter(None, [case((segment, reference))])
        post_edits.add(segment.text, reference, segment.candidates[0].text)


def fit(found: Sequence[Case], prior: Weights, pull: float = _PULL) -> dict[str, float]:
    """A logistic regression. A feature that no case has keeps its weight in `prior`."""
    names = sorted({name for each in found for name in each.features})
    if not names:
        return dict(prior)
    sizes = np.concatenate([each.sizes for each in found])
    wanted = np.concatenate([each.wanted for each in found])
    columns = [[c.features.get(name, 0 * c.wanted) for c in found] for name in names]
    table = np.column_stack(list(map(np.concatenate, columns))) / sizes[:, None]
    weights = start = np.array([prior.get(name, 0.0) for name in names])
    for _ in range(_NEWTON_STEPS):
        chances = 0.5 + np.tanh(table @ weights / 2) / 2
        slope = table.T @ (chances - wanted) + pull * (weights - start)
        # Never flatter than this, or a step from a poor start would overshoot.
        curvature = (table.T * np.maximum(chances * (1 - chances), 0.05)) @ table
        weights = weights - np.linalg.solve(curvature + pull * np.eye(len(names)), slope)
    return {**prior, **dict(zip(names, weights.round(3).tolist(), strict=True))}


def _edits(pipeline: Pipeline, segments: Sequence[SegmentInput], references: Sequence[str]) -> int:
    language = pipeline.resources.target_language
    drafts = in_parallel(lambda segment: Selection(pipeline.chart(segment)).text(), segments)
    return sum(
        Levenshtein.distance(*(letters(words_of(text, language)) for text in pair))
        for pair in zip(drafts, references, strict=True)
    )


def _case(pipeline: Pipeline, example: tuple[SegmentInput, str]) -> Case | None:
    (segment, reference), resources = example, pipeline.resources
    source = analyse(segment.text, resources.source_language)
    own = pipeline.own_chart(source, segment) if resources.model else None
    evidence = evidence_for(resources, source, segment.approved, segment.candidates, own)
    if not evidence.edits:
        return None
    goal = words_of(reference, resources.target_language)
    draft = [token.word for token in evidence.tokens]
    worths = _worths([draft, *(edit.made_in(draft) for edit in evidence.edits)], goal)
    wanted = np.clip((1 + (worths[1:] - worths[0]) / evidence.sizes) / 2, 0, 1)
    return Case(evidence.features(), evidence.sizes, wanted)


def _worths(texts: Sequence[Sequence[Word]], goal: Sequence[Word]) -> Floats:
    """Word edits, with and without regard to case, and n-grams that the reference has.

    By edits alone it would pay to drop every doubtful word.
    """
    spelt, written = letters(goal), [word.text for word in goal]
    grams = {n: Counter(ngrams(spelt, n)) for n in _NGRAM_WORTH}
    worths = []
    for words in texts:
        own = letters(words)
        edits = Levenshtein.distance(own, spelt)
        edits += Levenshtein.distance([word.text for word in words], written)
        shared = {n: (Counter(ngrams(own, n)) & grams[n]).total() for n in grams}
        worths.append(sum(_NGRAM_WORTH[n] * shared[n] for n in shared) - _EDIT_COST * edits)
    return np.array(worths)
