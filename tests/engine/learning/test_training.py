import json

import numpy as np
import pytest

from engine.errors import InputError
from engine.joint_model.fitting import fit_joint_model
from engine.joint_model.samples import training_set
from engine.learning.preparation import prepare
from engine.learning.training import train
from engine.model.trained import Model
from engine.model.weights import FIRST_WEIGHTS
from tests.engine.toy_language import learn, pairs, select, toy_model


@pytest.mark.slow
def test_a_corpus_without_a_dev_set_is_tuned_on_held_out_sentences():
    corpus = pairs(2240)
    model, report = learn(corpus[:2200])
    assert (report.kept, report.tuned_on) == (2200, 100)
    assert model.corpus.size == 2200
    assert model.weights != FIRST_WEIGHTS
    assert report.dev_bleu > 90
    right = sum(select(source, model).text() == target for source, target in corpus[2200:])
    assert right >= 38


@pytest.mark.slow
def test_the_network_learns_agreement_and_is_the_same_every_time():
    prepared = prepare("qaa", "qab", pairs(1500), lambda fraction, step: None)
    model, data = prepared.model, training_set(prepared.column, [], np.ones(1500, bool))
    network, again = (fit_joint_model(data, lambda done: None) for _ in "ab")
    assert all(map(np.array_equal, network, again))

    def prefers(source, article):
        words = model.words.source.numbers(source.split())
        layer = network.source_layer(words, np.array([0, len(words)]))[0]
        hidden = np.maximum(layer + network.history[1].sum(axis=0), 0)
        scores = network.output[network.target_row[model.words.target.numbers(["lo", "la"])]]
        return ["lo", "la"][np.argmax(scores @ np.append(hidden, 1))] == article

    assert prefers("the old king sees", "lo")
    assert prefers("the old queen sees", "la")


def test_bad_pairs_are_dropped_and_counted_by_reason():
    good = pairs(400)
    crossed = [(good[n][0], f"Xu{n} qe{n} wi{n} ro{n} zy{n}.") for n in range(3)]
    bad = [
        good[0],
        ("The cat.", " "),
        ("the cat " * 60, "lo miro " * 60),
        ("The cat sees the dog.", "The cat sees the dog."),
        ("The cat.", "Lo miro " * 12),
    ]
    _, report = learn([*good, *bad, *crossed])
    assert report.dropped == {
        "repeated": 1,
        "empty": 1,
        "too long": 1,
        "untranslated": 1,
        "misaligned": 4,
    }
    assert "1 too long" in report.summary()


def test_a_pair_in_another_language_is_dropped():
    good = [(f"The train leaves at {n}.", f"Le train part à {n} heures.") for n in range(5)]
    foreign = ("The train leaves this morning.", "Der Zug fährt heute früh pünktlich weg.")
    _, report = learn([*good, foreign], languages=("en", "fr"))
    assert report.dropped == {"in the wrong language": 1}


def test_paragraphs_are_learnt_from_as_sentences():
    first, second = pairs(2)
    _, report = learn([(f"{first[0]} {second[0]}", f"{first[1]} {second[1]}")])
    assert (report.read, report.kept) == (1, 2)


def test_a_language_without_pairs_leaves_no_folder(tmp_path):
    with pytest.raises(InputError, match=r"no usable qaa-qac pair \(1 empty\)"):
        train("qaa", {"qab": pairs(5), "qac": [("a", "")]}, tmp_path / "model")
    assert list(tmp_path.iterdir()) == []


def test_a_saved_model_translates_as_before_and_can_be_replaced(tmp_path):
    train("qaa", {"qab": [("a", "b")]}, tmp_path)
    train("qaa", {"qab": pairs(400)}, tmp_path)
    text = "The quick goat bites the old king 7 times."
    assert select(text, Model.load(tmp_path, "QAB-x")).draft() == select(text).draft()


def newer(folder):
    path = folder / "model.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 99}))


@pytest.mark.parametrize(
    ("change", "language", "message"),
    [
        (lambda folder: None, "de", "translates into qab, not into de"),
        (lambda folder: (folder / "model.json").unlink(), "qab", "no model in"),
        (lambda folder: (folder / "corpus.source.npy").write_bytes(b"x"), "qab", "corpus.source"),
        (lambda folder: (folder / "model.json").write_text("{"), "qab", "damaged"),
        (newer, "qab", "This model has format 99"),
    ],
)
def test_a_model_that_cannot_be_used_says_why(tmp_path, change, language, message):
    toy_model().save(tmp_path / "qab")
    change(tmp_path / "qab")
    with pytest.raises(InputError, match=message):
        Model.load(tmp_path, language)
