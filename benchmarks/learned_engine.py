"""Every figure of the learned engine: quality, speed, effort and propagation.

    python benchmarks/learned_engine.py DATA SCORE.py [--work DIR] [SECTION ...]

DATA holds the folders multi30k, libreoffice-help and xl-wa. Models and drafts are kept in the
work folder, and used again if they are there.
"""

import argparse
import json
import random
import runpy
import statistics
import tempfile
import time
from pathlib import Path

import alignment
from runs import Run, manyways, read_lines, write_lines

from engine.chart.storage import dump_chart
from engine.model.trained import Model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources

MANUAL, CAPTIONS = "libreoffice-help", "multi30k"


class Bench:
    def __init__(self, data: Path, scorer: Path, work: Path) -> None:
        self.data, self.work, self.scorer = data, work, runpy.run_path(str(scorer))

    def speed(self) -> None:
        print(f"train Multi30k de: {self._train(CAPTIONS, 'de')}")
        source, folder = self.data / CAPTIONS / "test.en", self._model(CAPTIONS, "de")
        for flags in ([], ["--json"]):
            done = manyways(
                "translate", "--from=en", "--to=de", "--model", folder, *flags, source=source
            )
            print(
                "translate",
                *flags,
                f"{len(done.lines) / done.seconds:.0f} sentences a second, {done}",
            )
        started = time.perf_counter()
        model = Model.load(folder, "de")
        print(f"load a model: {time.perf_counter() - started:.3f} s")
        segments = [line for line in read_lines(source) if 18 <= len(line.split()) <= 22]
        charts = build_pipeline(Resources("en", "de", model)).charts(segments)
        sizes = [len(dump_chart(chart)) / 1000 for chart in charts]
        print(f"chart of 20 words: mean {statistics.mean(sizes):.1f} kB, most {max(sizes):.1f}")
        alignment.speed(self.data, self.work)

    def scaling(self) -> None:
        """No corpus here is ten times as large, so each pair comes in ten spellings."""
        for code in ("en", "de"):
            lines = read_lines(self.data / CAPTIONS / f"train.{code}")
            copies = [_respelt(line, copy) for copy in range(10) for line in lines]
            write_lines(self.work / f"large.{code}", copies)
        print(f"train on ten times Multi30k: {self._train(CAPTIONS, 'de', self.work / 'large')}")

    def drafts(self) -> None:
        for corpus, code in [
            *((CAPTIONS, c) for c in ("de", "fr", "cs")),
            (MANUAL, "de"),
            (MANUAL, "es"),
        ]:
            lines = self._translate(corpus, code)
            choices = statistics.mean(len(json.loads(line)["choices"]) for line in lines)
            figures = self.scorer["score"](lines, self._references(corpus, code))
            print(corpus, code, figures, f"{choices:.1f} choice points a line")
        alignment.error_rate(self.data, self.work)

    def doubt(self) -> None:
        drafts = zip(
            map(json.loads, self._translate(MANUAL, "de")),
            self._references(MANUAL, "de"),
            strict=True,
        )
        ranked = [
            (draft["text"], reference)
            for draft, reference in sorted(drafts, key=lambda pair: -pair[0]["doubt"])
        ]
        fifth, whole = (
            self.scorer["edit_rate"](*zip(*part, strict=True))
            for part in (ranked[: len(ranked) // 5], ranked)
        )
        print(f"edit rate of the most doubtful fifth: {fifth / whole:.2f} times the average")

    def effort(self) -> None:
        model, corpus = self._model(MANUAL, "de"), self.data / MANUAL / "test"
        done = manyways("simulate", "--from=en", "--to=de", "--model", model, "--corpus", corpus)
        print(json.loads("".join(done.lines)))

    def propagation(self) -> None:
        for code, given in [("de", ["fr"]), ("es", ["fr"]), ("de", ["fr", "cs", "es"])]:
            references = self._references(MANUAL, code)
            before, after = (
                [json.loads(line)["text"] for line in self._translate(MANUAL, code, *others)]
                for others in ([], given)
            )
            old, new = (
                list(map(self.scorer["edits"], texts, references)) for texts in (before, after)
            )
            changes = [a - b for a, b in zip(old, new, strict=True)]
            bleu = [round(self.scorer["bleu"](texts, references), 2) for texts in (before, after)]
            print(
                f"{code} given {given}: {100 * sum(changes) / sum(old):.2f}% of edits saved, "
                f"BLEU {bleu[0]} to {bleu[1]}, {sum(c > 0 for c in changes)} segments better, "
                f"{sum(c < 0 for c in changes)} worse"
            )

    def _model(self, corpus: str, code: str) -> Path:
        """The manual's four languages are trained together, so that they can follow each other."""
        codes = "de,es,fr,cs" if corpus == MANUAL else code
        if not (self.work / corpus / code).exists():
            print(f"train {corpus} {codes}: {self._train(corpus, codes)}")
        return self.work / corpus

    def _train(self, corpus: str, codes: str, prefix: Path | None = None) -> Run:
        folder, out = self.data / corpus, self.work / (f"{prefix.name}-model" if prefix else corpus)
        files = ["--corpus", prefix or folder / "train", "--dev", folder / "dev", "--out", out]
        return manyways("train", "--from=en", f"--to={codes}", *files)

    def _translate(self, corpus: str, code: str, *given: str) -> list[str]:
        path, folder = self.work / "-".join([corpus, code, *given, "drafts"]), self.data / corpus
        if not path.exists():
            flags = [f"--given={other}={folder}/test.{other}" for other in given]
            flags += ["--from=en", f"--to={code}", f"--model={self._model(corpus, code)}", "--json"]
            write_lines(path, manyways("translate", *flags, source=folder / "test.en").lines)
        return read_lines(path)

    def _references(self, corpus: str, code: str) -> list[str]:
        return read_lines(self.data / corpus / f"test.{code}")


def _respelt(line: str, copy: int) -> str:
    """A fifth of the words get a letter more, which makes new words and new n-grams."""
    chance, letter = random.Random(f"{line}{copy}"), " bcdfghjkl"[copy].strip()
    return " ".join(
        word + letter * (word.isalpha() and chance.random() < 0.2) for word in line.split()
    )


def main() -> None:
    sections = ["speed", "scaling", "drafts", "doubt", "effort", "propagation"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("scorer", type=Path)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--work", type=Path)
    options = parser.parse_intermixed_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    with tempfile.TemporaryDirectory() as scratch:
        work = options.work or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        for section in options.sections or sections:
            getattr(Bench(options.data, options.scorer, work), section)()


if __name__ == "__main__":
    main()
