import itertools
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.learning import fine_tuning
from engine.learning.fine_tuning import TOO_LITTLE_TEXT, FineTuning, fine_tune
from engine.neural.errors import ModelError
from engine.neural.model import NeuralModel
from engine.neural.package import Package
from engine.neural.tuning.examples import PADDING, Example, batches
from engine.neural.tuning.network import Network
from engine.neural.tuning.task import BEST_WEIGHTS, ENOUGH_PASSES, NO_GAIN, Task, best_of
from engine.neural.tuning.trainer import Trainer
from engine.neural.weights import read_weights
from tests.engine.neural.marian import save_marian
from tests.engine.neural.real_model import installed_t5

pytestmark = pytest.mark.xdist_group("fine-tuning")

WORDS = {"dog": "pies", "cat": "kot", "window": "okno", "door": "drzwi", "friend": "przyjaciel"}
PAIRS = [
    (" ".join(words), " ".join(WORDS[word] for word in words))
    for words in itertools.permutations(WORDS, 4)
]


class Cancelled(Exception):
    pass


@pytest.fixture(scope="module")
def checkpoint(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checkpoints") / "tiny-marian"
    save_marian(folder)
    return folder


@pytest.fixture
def tuning(checkpoint, tmp_path):
    return FineTuning({"pl": checkpoint}, 10, tmp_path / "workspace")


def tune(settings, package, pairs=PAIRS, held_out=(), progress=lambda done, step: None):
    return fine_tune(settings, ("en", "pl"), pairs, list(held_out), package, progress)


def likelihood(package):
    model = NeuralModel(Package(package), "en", "pl")
    return sum(scores.sum() for scores in model.word_scores(PAIRS[:5]))


@given(st.lists(st.tuples(st.integers(1, 40), st.integers(1, 40)), min_size=1), st.integers(1, 200))
def test_a_pass_holds_each_example_once_in_batches_that_fit(lengths, room):
    examples = [Example([n] * ours, [n] * theirs) for n, (ours, theirs) in enumerate(lengths)]
    made = batches(examples, room)
    rows = [
        Example(*(side[side != PADDING].tolist() for side in row))
        for batch in made
        for row in zip(*batch, strict=True)
    ]
    assert sorted(rows) == examples
    assert all(len(b.source) == 1 or b.source.size + b.target.size <= room for b in made)


@pytest.mark.slow
def test_a_stopped_run_resumes_and_its_marian_model_learns(tuning, tmp_path):
    curves = []

    def stop_after_three(language, curve):
        curves.append(curve)
        if len(curve) == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        tune(replace(tuning, on_curve=stop_after_three), tmp_path / "tuned")
    assert not (tmp_path / "tuned").exists()

    progress = []
    report = tune(tuning, tmp_path / "tuned", progress=lambda done, step: progress.append(done))
    assert report.curve[:3] == curves[-1]
    assert min(progress[1:]) > 2 / 12
    assert report.stopped_because == ENOUGH_PASSES
    assert report.curve[report.best].loss < report.curve[0].loss
    tune(replace(tuning, keeps_base=True), tmp_path / "base", PAIRS[:3])
    assert likelihood(tmp_path / "tuned") > likelihood(tmp_path / "base")


def test_a_run_that_no_longer_improves_stops_and_keeps_its_best(checkpoint, tmp_path, monkeypatch):
    losses, weights = iter([5, 4, 3, 3.5, 3.1, 4, 6, 1]), []

    def judge(network, batch):
        weights.append({name: values.clone() for name, values in network.exact.items()})
        return next(losses), 0

    monkeypatch.setattr(Network, "judge", judge)
    examples = [Example([3 + n % 7, 0], [4 + n % 5, 0]) for n in range(200)]
    *_, status = Trainer(Task(str(checkpoint), str(tmp_path), 600, examples, examples[:1])).run()
    assert (status.stopped_because, len(status.curve), best_of(status.curve)) == (NO_GAIN, 7, 2)
    kept = read_weights(tmp_path / BEST_WEIGHTS)
    are_kept = [all((kept[name] == each[name].numpy()).all() for name in kept) for each in weights]
    assert are_kept == [False, False, True, False, False, False, False]


def test_a_handful_of_pairs_is_not_tuned_on(tuning, tmp_path):
    report = tune(tuning, tmp_path / "tuned", PAIRS[:10])
    assert report.summary() == f"Fine-tuning did not improve tiny-marian: {TOO_LITTLE_TEXT}."
    assert not (tmp_path / "tuned").exists()


def test_a_failure_of_the_process_names_its_cause(tuning, tmp_path, monkeypatch):
    (tmp_path / "safetensors.py").write_text("raise ImportError('no room for a GPU')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ModelError, match="Fine-tuning failed: ImportError: no room for a GPU"):
        tune(tuning, tmp_path / "tuned")


def test_without_pytorch_the_error_gives_the_command(monkeypatch):
    monkeypatch.setattr("sys.path", [])
    with pytest.raises(ModelError, match=r"extra `tune`.*pip install"):
        fine_tuning.require_extra()


def test_examples_are_masked_and_cut_as_drafts_are():
    model = NeuralModel(Package(installed_t5().path), "en", "de")
    vocabulary = Package(installed_t5().path).target_vocabulary
    examples = model.examples(
        [
            ("Open <g1>{name}</g1>. It is new.", "Laden Sie <g1>{name}</g1>. Es ist neu."),
            ("Close {name}.", "Schließen."),
            ("China", "中国"),
        ]
    )
    spelt = [["".join(vocabulary[n] for n in side) for side in each] for each in examples]
    assert spelt == [
        ["▁translate▁English▁to▁German:▁Open▁X1.</s>", "▁Laden▁Sie▁X1.</s>"],
        ["▁translate▁English▁to▁German:▁It▁is▁new.</s>", "▁Es▁ist▁neu.</s>"],
    ]
