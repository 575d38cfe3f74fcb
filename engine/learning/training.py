"""From sentence pairs to a model folder."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from engine.corpus.cleaning import Pair
from engine.learning.combination_weights import weigh
from engine.learning.fine_tuning import FineTuning, FineTuningReport, fine_tune, require_extra
from engine.learning.finishing import Finished, finish
from engine.learning.preparation import Prepared, Progress, prepare
from engine.model.senses import learn_senses
from engine.model.trained import Model
from engine.neural.model import NeuralModel
from engine.neural.package import TUNED, Package
from engine.pipeline.resources import Resources
from engine.text.counted import counted

_PREPARATION = 0.2  # of the trained engine's time
_TUNING = 0.9  # of the neural model's
_MINUTES_A_PAIR = 1 / 25_000  # that the trained engine takes, to share out the progress


@dataclass(frozen=True)
class TrainingReport:
    read: int  # pairs
    kept: int  # pairs of sentences; a pair of paragraphs may give several
    dropped: dict[str, int]  # by reason
    tuned_on: int
    dev_bleu: float | None
    fine_tuning: FineTuningReport | None = None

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
        ) + (f" {self.fine_tuning.summary()}" if self.fine_tuning else "")


class _Trained(NamedTuple):
    prepared: Prepared
    finished: Finished

    @property
    def report(self) -> TrainingReport:
        prepared, (model, _, held_out, bleu) = self
        return TrainingReport(
            prepared.read, model.corpus.size, prepared.dropped, len(held_out), bleu
        )


def train(
    source_language: str,
    corpora: Mapping[str, Iterable[Pair]],
    folder: Path,
    *,
    dev: Mapping[str, Iterable[Pair]] | None = None,
    progress: Progress | None = None,
    fine_tuning: FineTuning | None = None,
) -> dict[str, TrainingReport]:
    """Learn a model for each target language. The folder changes only if all of them succeed."""
    tuned = [code for code in corpora if fine_tuning and code in fine_tuning.checkpoints]
    if tuned:
        require_extra()
    # Every file is read first, so that a fault in the last shows before any time is spent.
    texts = {language: list(pairs) for language, pairs in corpora.items()}
    dev_texts = {language: list(pairs) for language, pairs in (dev or {}).items()}
    minutes = _MINUTES_A_PAIR * (1 + sum(map(len, texts.values())))
    share = minutes / (minutes + (fine_tuning.minutes * len(tuned) if fine_tuning else 0))
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".training-", dir=folder.parent) as scratch:
        trained = dict(_train(source_language, texts, dev_texts, _part(progress, 0, share)))
        reports = {}
        for language, each in trained.items():
            model, reports[language] = each.finished.model, each.report
            package = Path(scratch, f"{language}.{TUNED}")
            if fine_tuning and language in tuned:
                width = (1 - share) / len(tuned)
                part = _part(progress, share + tuned.index(language) * width, width, language)
                model, reports[language] = _with_neural(
                    fine_tuning, trained, language, package, part
                )
            model.save(Path(scratch, language))
            if package.exists():
                package.rename(Path(scratch, language, TUNED))
        _move(Path(scratch), folder, corpora)
    return reports


def train_models(
    source_language: str,
    corpora: Mapping[str, list[Pair]],
    dev: Mapping[str, list[Pair]] | None = None,
    progress: Progress | None = None,
) -> Iterator[tuple[Model, TrainingReport]]:
    """The trained engine's models alone, in memory."""
    for _, each in _train(source_language, corpora, dev or {}, progress):
        yield each.finished.model, each.report


def _train(
    source_language: str,
    corpora: Mapping[str, list[Pair]],
    dev: Mapping[str, list[Pair]],
    progress: Progress | None,
) -> Iterator[tuple[str, _Trained]]:
    """Languages that are trained together learn senses, and learn to follow each other."""
    first, second = _PREPARATION / len(corpora), (1 - _PREPARATION) / len(corpora)
    prepared = [
        prepare(source_language, language, pairs, _part(progress, number * first, first, language))
        for number, (language, pairs) in enumerate(corpora.items())
    ]
    columns = [each.column for each in prepared]
    senses = learn_senses(source_language, columns)
    for number, (language, own) in enumerate(zip(corpora, prepared, strict=True)):
        others = [column for column in columns if column.language != language]
        report = _part(progress, _PREPARATION + number * second, second, language)
        finished = finish(own, others, dev.get(language, []), report)
        yield (
            language,
            _Trained(own, finished._replace(model=replace(finished.model, senses=senses))),
        )


def _with_neural(
    settings: FineTuning,
    trained: Mapping[str, _Trained],
    language: str,
    package: Path,
    progress: Progress,
) -> tuple[Model, TrainingReport]:
    """Fine-tunes into `package`, and then learns how to weigh that against the trained engine."""
    own = trained[language]
    model, blind, held_out, _ = own.finished
    languages, tuning = (model.source_language, language), _part(progress, 0, _TUNING)
    report = fine_tune(settings, languages, own.prepared.sentences, held_out, package, tuning)
    if package.exists() and held_out:
        neural = NeuralModel(Package(package), *languages)
        others = {code: each for code, each in trained.items() if code != language}
        resources = Resources(
            *languages,
            blind,
            other_models={code: each.finished.model for code, each in others.items()},
            generators=[neural],
            scorer=neural,
        )
        given = {
            code: dict(each.prepared.sentences + each.finished.held_out)
            for code, each in others.items()
        }
        weighing = _part(progress, _TUNING, 1 - _TUNING)
        weights, leads = weigh(resources, held_out, given, weighing)
        model = replace(model, combination=weights, leads=leads)
    return model, replace(own.report, fine_tuning=report)


def _part(progress: Progress | None, start: float, width: float, language: str = "") -> Progress:
    def report(fraction: float, step: str) -> None:
        if progress:
            progress(start + width * fraction, f"{step} ({language})" if language else step)

    return report


def _move(scratch: Path, folder: Path, languages: Iterable[str]) -> None:
    folder.mkdir(exist_ok=True)
    for language in languages:
        if (folder / language / "model.json").exists():
            shutil.move(folder / language, scratch / f"old-{language}")
        (scratch / language).rename(folder / language)
