"""Fine-tuning a pretrained model on a team's sentence pairs.

PyTorch runs in a child process, so that its memory goes back when it ends.
"""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import dataclass
from importlib.machinery import PathFinder
from pathlib import Path

from engine.corpus.cleaning import Pair
from engine.learning.preparation import Progress
from engine.neural.conversion import convert
from engine.neural.errors import ModelError
from engine.neural.model import NeuralModel
from engine.neural.package import MANIFEST, Package
from engine.neural.tuning.examples import Example
from engine.neural.tuning.task import BEST_WEIGHTS, Point, Status, Task, best_of
from engine.neural.weights import read_weights

INSTALL_COMMAND = "pip install '.[tune]'"
USUAL_MINUTES = 20.0
TOO_LITTLE_TEXT = "there was too little text"

_LEAST_EXAMPLES = 20
_MOST_HELD_OUT = 400
_HELD_OUT_SHARE, _HELD_OUT_RUN = 0.1, 5
_SECONDS_AROUND = 30  # to start the process, and to convert its result
# glibc would hand each large tensor's pages back at once, and fault them in again.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(1 << 30), "MALLOC_TRIM_THRESHOLD_": str(1 << 30)}


@dataclass(frozen=True)
class FineTuning:
    checkpoints: Mapping[str, Path]  # by target language, folders in Transformers' layout
    minutes: float  # for each language
    workspace: Path  # a run that was killed resumes from what it left here
    on_curve: Callable[[str, list[Point]], None] | None = None
    keeps_base: bool = False  # whether the untuned model is written, where no other beats it


@dataclass(frozen=True)
class FineTuningReport:
    base: str
    curve: list[Point]
    best: int  # in the curve; 0 if no tuned model beat the base
    stopped_because: str
    device: str

    def summary(self) -> str:
        if not self.best:
            return f"Fine-tuning did not improve {self.base}: {self.stopped_because}."
        first, best = self.curve[0], self.curve[self.best]
        return (
            f"Fine-tuned {self.base} for {best.passes:.1f} passes on the {self.device}; it now "
            f"predicts {best.accuracy:.0%} of held-out pieces, up from {first.accuracy:.0%}. "
            f"It stopped because {self.stopped_because}."
        )


def is_available() -> bool:
    """Looks on the path, since a worker hides both packages from its own imports."""
    return all(PathFinder.find_spec(name) for name in ("torch", "transformers"))


def require_extra() -> None:
    if not is_available():
        raise ModelError(
            f"Fine-tuning needs the extra `tune`: in Manyways's folder, run {INSTALL_COMMAND}."
        )


def fine_tune(
    settings: FineTuning,
    languages: tuple[str, str],
    pairs: list[Pair],
    held_out: list[Pair],
    package: Path,
    progress: Progress,
) -> FineTuningReport:
    """Writes the best model to the new folder `package`, unless that is the untuned one."""
    checkpoint = settings.checkpoints[languages[1]]
    progress(0.0, "Fine-tuning")
    examples, unseen = _examples(checkpoint, languages, pairs, held_out)
    if len(examples) < _LEAST_EXAMPLES or not unseen:
        if settings.keeps_base:
            _convert(checkpoint, package)
        return FineTuningReport(checkpoint.name, [], 0, TOO_LITTLE_TEXT, "")
    seconds = max(60 * settings.minutes - _SECONDS_AROUND, 30 * settings.minutes)
    task = Task(str(checkpoint.resolve()), "", seconds, examples, unseen)
    folder = settings.workspace / hashlib.sha256(json.dumps(task).encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    shown = 0
    with closing(_run(task._replace(folder=str(folder)))) as statuses:
        for status in statuses:
            progress(status.done, "Fine-tuning")
            if settings.on_curve and len(status.curve) > shown:
                settings.on_curve(languages[1], status.curve)
            shown = len(status.curve)
    if best := best_of(status.curve):
        _convert(checkpoint, package, folder / BEST_WEIGHTS)
    elif settings.keeps_base:
        _convert(checkpoint, package)
    return FineTuningReport(
        checkpoint.name, status.curve, best, status.stopped_because, status.device
    )


def _examples(
    checkpoint: Path, languages: tuple[str, str], pairs: list[Pair], held_out: list[Pair]
) -> tuple[list[Example], list[Example]]:
    """Those to learn from, and those to judge by."""
    if not held_out:
        period = round(_HELD_OUT_RUN / _HELD_OUT_SHARE)
        held_out = [pair for at, pair in enumerate(pairs) if at % period < _HELD_OUT_RUN]
    sources = {source for source, _ in held_out}
    with tempfile.TemporaryDirectory() as scratch:
        _convert(checkpoint, Path(scratch, "base"))
        base = NeuralModel(Package(Path(scratch, "base")), *languages)
        unseen = base.examples(held_out[:: 1 + len(held_out) // (_MOST_HELD_OUT + 1)])
        return base.examples(pair for pair in pairs if pair[0] not in sources), unseen


def _convert(checkpoint: Path, package: Path, tuned: Path | None = None) -> None:
    package.mkdir(parents=True)
    convert(checkpoint.name, checkpoint, package, changed=read_weights(tuned) if tuned else None)
    (package / MANIFEST).write_text(json.dumps({"name": checkpoint.name}), encoding="utf-8")


def _run(task: Task) -> Generator[Status, None, None]:
    command = [sys.executable, "-P", "-m", "engine.neural.tuning.trainer"]
    with (
        tempfile.TemporaryFile("w+") as question,
        tempfile.TemporaryFile("w+", errors="replace") as errors,
    ):
        json.dump(task, question)
        question.seek(0)
        with subprocess.Popen(
            command,
            stdin=question,
            stdout=subprocess.PIPE,
            stderr=errors,
            env={**_KEEP_MEMORY, **os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        ) as child:
            try:
                for line in child.stdout or ():
                    done, curve, *rest = json.loads(line)
                    yield Status(done, list(map(Point._make, curve)), *rest)
            except BaseException:
                child.kill()
                raise
        if child.returncode:
            errors.seek(0)
            raise ModelError(f"Fine-tuning failed: {_cause(child.returncode, errors.read())}")


def _cause(status: int, errors: str) -> str:
    if status < 0:
        return "its process was killed, perhaps for want of memory."
    return errors.strip().rpartition("\n")[2]
