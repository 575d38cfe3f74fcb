"""From sentence pairs to a model folder."""

import math
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.compiled import Flags
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.cleaning import Pair, distinct_pairs, sentence_pairs
from engine.corpus.parallel_corpus import Column
from engine.joint_model.fitting import fit_joint_model
from engine.joint_model.samples import training_set
from engine.learning.preparation import Prepared, Progress, prepare
from engine.learning.tuning import tune
from engine.model.language_model import estimate_language_model
from engine.model.senses import learn_senses
from engine.model.trained import Model
from engine.model.weights import FIRST_WEIGHTS
from engine.rules.retrieval import Concordance
from engine.text.counted import counted

_PREPARATION = 0.2  # of the time
_LEAST_TO_TUNE_ON, _MOST_TO_TUNE_ON = 100, 1000
_MOST_GIVEN_TO_TUNE_ON = 1500
_HELD_OUT_SHARE, _HELD_OUT_RUN = 0.05, 25


@dataclass(frozen=True)
class TrainingReport:
    read: int  # pairs
    kept: int  # pairs of sentences; a pair of paragraphs may give several
    dropped: dict[str, int]  # by reason
    tuned_on: int
    dev_bleu: float | None

    def summary(self) -> str:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in self.dropped.items())
        tuning = (
            "too few to tune on"
            if self.dev_bleu is None
            else f"tuned on {self.tuned_on:,} (BLEU {self.dev_bleu:.1f})"
        )
        return (
            f"Read {counted(self.read, 'pair')} and learnt from {counted(self.kept, 'sentence')}; "
            f"dropped {reasons or 'none'}; {tuning}."
        )


def train(
    source_language: str,
    corpora: Mapping[str, Iterable[Pair]],
    folder: Path,
    *,
    dev: Mapping[str, Iterable[Pair]] | None = None,
    progress: Progress | None = None,
) -> dict[str, TrainingReport]:
    """Learn a model for each target language. The folder changes only if all of them succeed."""
    # Every file is read first, so that a fault in the last shows before any time is spent.
    texts = {language: list(pairs) for language, pairs in corpora.items()}
    dev_texts = {language: list(pairs) for language, pairs in (dev or {}).items()}
    folder.parent.mkdir(parents=True, exist_ok=True)
    reports = {}
    with tempfile.TemporaryDirectory(prefix=".training-", dir=folder.parent) as scratch:
        for model, report in train_models(source_language, texts, dev_texts, progress):
            model.save(Path(scratch, model.target_language))
            reports[model.target_language] = report
        folder.mkdir(exist_ok=True)
        for language in corpora:
            if (folder / language / "model.json").exists():
                shutil.move(folder / language, Path(scratch, f"old-{language}"))
            Path(scratch, language).rename(folder / language)
    return reports


def train_models(
    source_language: str,
    corpora: Mapping[str, list[Pair]],
    dev: Mapping[str, list[Pair]] | None = None,
    progress: Progress | None = None,
) -> Iterator[tuple[Model, TrainingReport]]:
    """Languages that are trained together learn senses, and learn to follow each other."""

    def part(start: float, share: float, number: int, language: str) -> Progress:
        def report(fraction: float, step: str) -> None:
            if progress:
                progress(start + share * (number + fraction) / len(corpora), f"{step} ({language})")

        return report

    prepared = [
        prepare(source_language, language, pairs, part(0, _PREPARATION, number, language))
        for number, (language, pairs) in enumerate(corpora.items())
    ]
    columns = [each.column for each in prepared]
    senses = learn_senses(source_language, columns)
    for number, (language, own) in enumerate(zip(corpora, prepared, strict=True)):
        others = [column for column in columns if column.language != language]
        report = part(_PREPARATION, 1 - _PREPARATION, number, language)
        model, tuned_on, bleu = _finish(own, others, (dev or {}).get(language, []), report)
        kept = model.corpus.size
        yield (
            replace(model, senses=senses),
            TrainingReport(own.read, kept, own.dropped, tuned_on, bleu),
        )


def _finish(
    prepared: Prepared, others: list[Column], dev: list[Pair], progress: Progress
) -> tuple[Model, int, float | None]:
    """Train the network and tune the weights, if there is enough text to judge them by."""
    model, languages = (
        prepared.model,
        (prepared.model.source_language, prepared.model.target_language),
    )
    dev = [
        each for pair in distinct_pairs(dev, Counter()) for each in sentence_pairs(pair, *languages)
    ]
    learnt = np.ones(model.corpus.size, np.bool_)
    if len(dev) < _LEAST_TO_TUNE_ON:
        learnt = ~_held_out(model.corpus.size)
        dev = [prepared.sentences[number] for number in np.flatnonzero(~learnt)]
    if not dev:
        return model, 0, None
    dev = dev[:: math.ceil(len(dev) / _MOST_GIVEN_TO_TUNE_ON)]
    data = training_set(prepared.column, others, learnt)
    network = fit_joint_model(data, lambda done: progress(done / 2, "Training the network"))
    model = replace(model, joint_model=network, hint_rows=data.hint_rows, weights=FIRST_WEIGHTS)
    tuned = (
        model if learnt.all() else _with_corpus(model, model.corpus.subset(np.flatnonzero(learnt)))
    )
    weights, bleu = tune(tuned, dev, lambda done: progress(0.5 + done / 2, "Tuning"))
    return replace(model, weights=weights), len(dev), bleu


def _held_out(size: int) -> Flags:
    """Runs of sentences, not single ones: neighbours in a text are more alike than new text is."""
    wanted = min(int(_HELD_OUT_SHARE * size), _MOST_TO_TUNE_ON)
    if wanted < _LEAST_TO_TUNE_ON:
        return np.zeros(size, np.bool_)
    period = size * _HELD_OUT_RUN // wanted
    return np.arange(size) % period >= period - _HELD_OUT_RUN


def _with_corpus(model: Model, corpus: AlignedCorpus) -> Model:
    words, vocabulary = corpus.target["word"], len(model.words.target)
    language_model = estimate_language_model(words, corpus.target_starts, vocabulary)
    return replace(
        model, corpus=corpus, concordance=Concordance.of(corpus), language_model=language_model
    )
