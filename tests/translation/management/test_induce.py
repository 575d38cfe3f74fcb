from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from engine.grammar.reader import read_grammar
from tests.engine.induction.corpora import split, urdu


@pytest.fixture(autouse=True)
def corpora(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, pairs in zip(("train", "dev"), split(urdu, 1, unseen=10), strict=True):
        for language, lines in zip(("en", "ur"), zip(*pairs, strict=True), strict=True):
            (tmp_path / f"{name}.{language}").write_text("\n".join(lines) + "\n")


def induce(arguments):
    messages = StringIO()
    call_command("induce", *f"--from en --to ur {arguments}".split(), stderr=messages)
    return messages.getvalue()


def test_it_writes_a_grammar_and_scores_it(tmp_path):
    (tmp_path / "nouns").write_text("shop\nbox\n")
    said = induce("--method categorial --corpus train --dev dev --nouns nouns --seed 3 --out new/g")
    assert "of 10 held-out sentences it translates 100% exactly" in said
    assert read_grammar((tmp_path / "new/g").read_text()).target_language == "ur"


def test_it_improves_a_grammar_in_place(tmp_path):
    induce("--corpus train --out g")
    (tmp_path / "g").write_text((tmp_path / "g").read_text().replace('=> "dukan"', '=> "wrong"'))
    induce("--corpus train --start g --out g")
    assert '"wrong"' not in (tmp_path / "g").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--corpus absent --out g", "absent"),
        ("--corpus train --out .", "is a folder"),
        ("--corpus train --out g --to en", "both the source language and the target"),
        ("--corpus train --out g --start train.en", "train.en, line 1"),
    ],
)
def test_refusals(arguments, message, tmp_path):
    with pytest.raises(CommandError, match=message):
        induce(arguments)
    assert not (tmp_path / "g").exists()
