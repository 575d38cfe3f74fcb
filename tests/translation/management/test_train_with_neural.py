"""`train --neural`, with the real t5-small."""

import pytest

from engine.learning import fine_tuning
from tests.engine.neural.real_model import t5_checkpoint
from tests.translation.test_engine_commands import DEMO, manyways  # noqa: F401

CORPUS = "--corpus", DEMO / "corpus.tsv"


@pytest.mark.slow
def test_a_tuned_model_drafts_what_its_corpus_never_had(manyways, tmp_path):  # noqa: F811
    pair, out = ("--from", "en", "--to", "de"), tmp_path / "model"
    neural = "--neural", t5_checkpoint(), "--minutes", "0.1", "--with", "fr"
    assert manyways("train", *pair, *CORPUS, *neural, "--out", out)[0] == 0
    assert [path.name for path in tmp_path.iterdir()] == ["model"]
    assert (out / "fr/model.json").exists()
    assert not (out / "fr/neural").exists()

    lines = "The government wants to lower taxes next year.\n"
    _, draft = manyways("translate", *pair, "--model", out, lines=lines)
    assert "Regierung" in draft
    assert "Steuern" in draft


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--to", "de", "--minutes", "5"], "needs --neural"),
        (["--to", "de", "--neural", "x", "--minutes", "0"], "above 0"),
        (["--to", "de", "--neural", "x", "--minutes", "nan"], "above 0"),
        (["--to", "de", "--with", "en"], "both the source language"),
    ],
)
def test_flags_that_make_no_sense_are_named(manyways, tmp_path, flags, message):  # noqa: F811
    status, error = manyways("train", "--from", "en", *CORPUS, *flags, "--out", tmp_path / "m")
    assert status
    assert message in error


def test_without_the_extra_nothing_is_fetched_or_trained(manyways, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(fine_tuning, "is_available", lambda: False)
    flags = "--from", "en", "--to", "de", "--neural", "x", "--out", tmp_path / "m"
    status, error = manyways("train", *flags, *CORPUS)
    assert status
    assert "extra `tune`" in error
    assert not any(tmp_path.iterdir())
