"""What fine-tuning, both learners together, the French and learning at once each bring.

    python benchmarks/learning.py DATA SCORE.py WORK [SECTION ...]

The models are trained into the folder WORK, unless they are there. That takes half an hour.
"""

import argparse
import runpy
from dataclasses import replace
from functools import cache
from pathlib import Path

from runs import manyways, read_lines, write_lines

from engine.combination.post_edits import PostEdits
from engine.model.adaptation import Adaptation
from engine.model.trained import Model
from engine.neural.model import NeuralModel
from engine.neural.runtime import keep_pytorch_out
from engine.neural.store import ModelStore
from engine.parallel import in_parallel
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import as_coded, plain

BASE, MANUAL, CAPTIONS = "google-t5/t5-small", "libreoffice-help", "multi30k"
FEW = 300  # segments


@cache
def neural_model(name: object) -> NeuralModel:
    keep_pytorch_out()
    return NeuralModel(ModelStore().obtain(str(name)), "en", "de")


class Text:
    """Line-aligned files, of which each neural model's candidates are made once."""

    def __init__(self, prefix: Path, most: int | None = None, every: int = 1) -> None:
        self._prefix, self._part, self._generated = prefix, slice(None, most, every), {}
        self.sources, self.references = self.lines("en"), self.lines("de")

    def lines(self, language: str) -> list[str]:
        return list(map(as_coded, read_lines(Path(f"{self._prefix}.{language}"))))[self._part]

    def generated(self, neural: NeuralModel | None, given=()) -> list[SegmentInput]:
        if neural not in self._generated:
            pipeline = build_pipeline(with_neural(Resources("en", "de"), neural))
            self._generated[neural] = list(pipeline.generated(map(SegmentInput, self.sources)))
        others = {code: self.lines(code) for code in given}
        return [
            replace(each, approved={code: own[at] for code, own in others.items()})
            for at, each in enumerate(self._generated[neural])
        ]

    def drafts(self, resources: Resources) -> list[str]:
        """As `translate` makes them, with the text of any other models' languages given."""
        pipeline = build_pipeline(resources)

        def draft(segment: SegmentInput) -> str:
            texts = segment.approved.items()
            implied = [
                d for pair in texts for d in pipeline.propagator.implied(segment.text, *pair)
            ]
            return Selection(pipeline.chart(segment), implied).text()

        return list(in_parallel(draft, self.generated(resources.scorer, resources.other_models)))

    def drafts_in_order(self, resources: Resources) -> list[str]:
        """Each reference is confirmed before the next draft is made."""
        adaptation, post_edits = (
            resources.model and Adaptation(resources.model),
            PostEdits("en", "de"),
        )
        pipeline = build_pipeline(replace(resources, adaptation=adaptation, post_edits=post_edits))
        drafts = []
        for segment, text in zip(self.generated(resources.scorer), self.references, strict=True):
            drafts.append(Selection(pipeline.chart(segment)).text())
            post_edits.add(segment.text, text, next((c.text for c in segment.candidates), ""))
            if adaptation:
                adaptation.add([(segment.text, text)])
        return drafts


def with_neural(resources: Resources, neural: NeuralModel | None) -> Resources:
    return replace(resources, generators=[neural], scorer=neural) if neural else resources


class Bench:
    def __init__(self, data: Path, scorer: Path, work: Path) -> None:
        self.data, self.work, self.scorer = data, work, runpy.run_path(str(scorer))
        self.test = Text(data / MANUAL / "test")

    def tuning(self) -> None:
        corpus = "--corpus", self.data / MANUAL / "train", "--dev", self.data / MANUAL / "dev"
        folder = self._train("tuned", *corpus, "--with", "fr")
        nothing, tuned = Resources("en", "de"), neural_model(folder / "de/neural")
        engine = replace(nothing, model=Model.load(folder, "de"))
        both = with_neural(engine, tuned)
        self._report("the trained engine", self.test, self.test.drafts(engine))
        alone = self.test.drafts(with_neural(nothing, tuned))
        self._report("the tuned model", self.test, alone)
        together = self.test.drafts(both)
        self._report("both", self.test, together, alone)
        french = replace(both, other_models={"fr": Model.load(folder, "fr")})
        self._report("both, given French", self.test, self.test.drafts(french), together)
        self._report("both, in order", self.test, self.test.drafts_in_order(both), together)

    def stock(self) -> None:
        stock = with_neural(Resources("en", "de"), neural_model(BASE))
        before = self.test.drafts(stock)
        self._report("the stock model", self.test, before)
        self._report("in order", self.test, self.test.drafts_in_order(stock), before)

    def forgetting(self) -> None:
        for code in ("en", "de"):
            lines = read_lines(self.data / MANUAL / f"train.{code}")
            write_lines(self.work / f"few.{code}", lines[:: len(lines) // FEW][:FEW])
        folder = self._train("few", "--corpus", self.work / "few")
        stock = with_neural(Resources("en", "de"), neural_model(BASE))
        tuned = replace(stock, model=Model.load(folder, "de"))
        tuned = with_neural(tuned, neural_model(folder / "de/neural"))
        for name, every in ((f"{MANUAL}/test", 4), (f"{CAPTIONS}/test", 2), ("wmt24/test", 3)):
            text = Text(self.data / name, every=every)
            self._report(f"{name}, stock", text, before := text.drafts(stock))
            self._report(f"{name}, after {FEW} segments", text, text.drafts(tuned), before)

    def _train(self, name: str, *flags: object) -> Path:
        if not (folder := self.work / name).exists():
            flags = *flags, "--neural", BASE, "--minutes", 20, "--out", folder
            print(f"train {name}: {manyways('train', '--from=en', '--to=de', *flags)}")
        return folder

    def _report(self, name: str, text: Text, drafts: list[str], before=None) -> None:
        drafts, references = list(map(plain, drafts)), list(map(plain, text.references))
        bleu, rate = (self.scorer[each](drafts, references) for each in ("bleu", "edit_rate"))
        line = f"{name}: BLEU {bleu:.1f}, edit rate {rate:.1f}"
        if before:
            old, new = (
                list(map(self.scorer["edits"], map(plain, own), references))
                for own in (before, drafts)
            )
            better, worse = (sum(map(test, new, old)) for test in (int.__lt__, int.__gt__))
            line += f", {1 - sum(new) / sum(old):.1%} saved, {better} better, {worse} worse"
        print(line, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "scorer", "work"):
        parser.add_argument(name, type=Path)
    parser.add_argument("sections", nargs="*", default=["tuning", "stock", "forgetting"])
    arguments = parser.parse_args()
    arguments.work.mkdir(exist_ok=True)
    bench = Bench(arguments.data, arguments.scorer, arguments.work)
    for section in arguments.sections:
        getattr(bench, section)()
