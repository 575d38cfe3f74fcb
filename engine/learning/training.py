"""From sentence pairs to a model folder."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from engine.compiled import Flags
from engine.errors import InputError
from engine.learning.aligned_corpus import AlignedCorpus
from engine.learning.alignment.aligner import Links, align
from engine.learning.alignment.bitext import Bitext
from engine.learning.cleaning import Pair, distinct_pairs, faults, poorly_linked, sentence_pairs
from engine.learning.compounds import learn_compounds
from engine.learning.encoding import Wordlists, encode
from engine.learning.language_model import estimate_language_model
from engine.learning.model import Model
from engine.learning.neural.fitting import fit_joint_model
from engine.learning.neural.joint_model import JointModel
from engine.learning.rules.retrieval import Concordance
from engine.learning.sentences import Sentences
from engine.learning.surfaces import settle_surfaces
from engine.learning.tuning import tune
from engine.learning.weights import DEFAULT_WEIGHTS

Progress = Callable[[float, str], None]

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
            f"Read {self.read:,} pairs and learnt from {self.kept:,} sentences; "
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

    def report(number: int, language: str, fraction: float, step: str) -> None:
        if progress:
            progress((number + fraction) / len(corpora), f"{step} ({language})")

    # Every file is read first, so that a fault in the last shows before any time is spent.
    texts = {language: list(pairs) for language, pairs in corpora.items()}
    dev_texts = {language: list(pairs) for language, pairs in (dev or {}).items()}
    folder.parent.mkdir(parents=True, exist_ok=True)
    reports = {}
    with tempfile.TemporaryDirectory(prefix=".training-", dir=folder.parent) as scratch:
        for number, language in enumerate(corpora):
            model, reports[language] = train_model(
                source_language,
                language,
                texts.pop(language),
                dev_texts.get(language, []),
                partial(report, number, language),
            )
            model.save(Path(scratch, language))
        folder.mkdir(exist_ok=True)
        for language in corpora:
            if (folder / language / "model.json").exists():
                shutil.move(folder / language, Path(scratch, f"old-{language}"))
            Path(scratch, language).rename(folder / language)
    return reports


def train_model(
    source_language: str,
    target_language: str,
    pairs: list[Pair],
    dev: list[Pair],
    progress: Progress,
) -> tuple[Model, TrainingReport]:
    progress(0.0, "Cleaning the corpus")
    dropped: Counter[str] = Counter()
    split = partial(
        sentence_pairs, source_language=source_language, target_language=target_language
    )
    sentences = [each for pair in distinct_pairs(pairs, dropped) for each in split(pair)]
    source = Sentences.read((text for text, _ in sentences), source_language)
    target = Sentences.read((text for _, text in sentences), target_language)
    sound = np.ones(len(sentences), np.bool_)
    for reason, flags in faults(source, target).items():
        dropped[reason] += int((flags & sound).sum())
        sound &= ~flags
    if not sound.any():
        reasons = ", ".join(f"{count} {reason}" for reason, count in (+dropped).items())
        raise InputError(
            f"The corpus has no usable {source_language}-{target_language} pair"
            + (f" ({reasons})." if reasons else ".")
        )

    progress(0.05, "Aligning words")
    source, target = source.subset(sound), target.subset(sound)
    links = align(Bitext.of(source.side, target.side, source.keys, target.keys))
    linked = ~poorly_linked(source, target, links)
    dropped["misaligned"] += int((~linked).sum())

    progress(0.15, "Learning the language")
    dev = [each for pair in distinct_pairs(dev, Counter()) for each in split(pair)]
    model = _learn(source, target, links, linked)
    learnt = model.corpus
    if len(dev) < _LEAST_TO_TUNE_ON:
        held_out = _held_out(learnt.size)
        dev = [sentences[number] for number in np.flatnonzero(sound)[linked][held_out]]
        learnt = learnt.subset(np.flatnonzero(~held_out))
    bleu = None
    if dev:
        dev = dev[:: -(-len(dev) // _MOST_GIVEN_TO_TUNE_ON)]
        network = fit_joint_model(
            learnt, model.words, lambda done: progress(0.2 + 0.4 * done, "Training the network")
        )
        model = replace(model, joint_model=network)
        tuned = model if learnt is model.corpus else _with_corpus(model, learnt)
        weights, bleu = tune(tuned, dev, lambda done: progress(0.6 + 0.4 * done, "Tuning"))
        model = replace(model, weights=weights)
    report = TrainingReport(len(pairs), int(linked.sum()), dict(+dropped), len(dev), bleu)
    return model, report


def _held_out(size: int) -> Flags:
    """Runs of sentences, not single ones: neighbours in a text are more alike than new text is."""
    wanted = min(int(_HELD_OUT_SHARE * size), _MOST_TO_TUNE_ON)
    if wanted < _LEAST_TO_TUNE_ON:
        return np.zeros(size, np.bool_)
    period = size * _HELD_OUT_RUN // wanted
    return np.arange(size) % period >= period - _HELD_OUT_RUN


def _learn(source: Sentences, target: Sentences, links: Links, kept: Flags) -> Model:
    words = Wordlists()
    links = _links_in(source, target, links, kept)
    corpus, link_counts = encode(source.subset(kept), target.subset(kept), links, words)
    return Model(
        source.language,
        target.language,
        dict(DEFAULT_WEIGHTS),
        words,
        settle_surfaces(corpus, len(words.target)),
        corpus,
        Concordance.of(corpus),
        link_counts,
        estimate_language_model(corpus.target["word"], corpus.target_starts, len(words.target)),
        JointModel.absent(len(words.source), len(words.target)),
        learn_compounds(corpus, words, link_counts),
    )


def _with_corpus(model: Model, corpus: AlignedCorpus) -> Model:
    language_model = estimate_language_model(
        corpus.target["word"], corpus.target_starts, len(model.words.target)
    )
    return replace(
        model, corpus=corpus, concordance=Concordance.of(corpus), language_model=language_model
    )


def _links_in(source: Sentences, target: Sentences, links: Links, kept: Flags) -> Links:
    """The links of the kept sentences, numbered as their tokens will be."""
    wanted = kept[source.sentence[links.source]]
    new_source, new_target = (np.cumsum(kept[side.sentence]) - 1 for side in (source, target))
    return Links(
        new_source[links.source[wanted]], new_target[links.target[wanted]], links.belief[wanted]
    )
