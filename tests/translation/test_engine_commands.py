"""The commands that need no database, called as a shell would call them."""

import io
import json
import sys
from pathlib import Path

import pytest
from django.core.management import execute_from_command_line

DEMO = Path(__file__).parents[2] / "translation/demo/data"
WINDOWS = "There are three windows in the room.\n"


@pytest.fixture
def manyways(capsys, monkeypatch):
    def run(*arguments, lines=""):
        data = lines if isinstance(lines, bytes) else lines.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        try:
            execute_from_command_line(["manyways", *map(str, arguments)])
        except SystemExit as stop:
            return stop.code, capsys.readouterr().err
        return 0, capsys.readouterr().out

    return run


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    arguments = ["--from", "en", "--to", "fr,de", "--corpus", DEMO / "corpus.tsv", "--out", folder]
    execute_from_command_line(["manyways", "train", *map(str, arguments)])
    return folder


@pytest.fixture
def translate(manyways, model):
    def run(language, *flags, lines=WINDOWS):
        languages = "--from", "en", "--to", language
        return manyways("translate", *languages, "--model", model, *flags, lines=lines)[1]

    return run


def test_a_line_comes_out_for_each_line_in(translate):
    lines = "Welcome to the museum.\r\n\r\nR&D <b>\r\n".encode("utf-16")
    assert translate("fr", lines=lines) == "Bienvenue au musée.\n\nR&D <b>\n"
    assert translate("fr", lines="") == ""
    assert translate("fr", lines="<g1>Xy\n") == "<g1>Xy\n"


def test_json_offsets_count_the_text_as_printed(translate):
    lines = "A & B. " + WINDOWS
    draft = json.loads(translate("fr", "--terms", DEMO / "terms.csv", "--json", lines=lines))
    choice = next(each for each in draft["choices"] if each["options"][0]["text"] == "guichets")
    assert draft["text"].endswith("& B. Il y a trois fenêtres dans la salle.")
    assert (draft["text"][choice["start"] : choice["end"]], choice["shared"]) == ("fenêtres", True)
    assert draft["count"] > 1


def test_nbest_lists_distinct_translations(translate):
    best = json.loads(translate("de", "--nbest", 4))
    assert len(set(best)) == 4
    assert best[0] + "\n" == translate("de")


@pytest.mark.parametrize("terms", [["--terms", DEMO / "terms.csv"], []])
def test_given_french_the_german_follows(translate, tmp_path, terms):
    (french := tmp_path / "fr").write_text("Il y a trois guichets dans la salle.\n")
    assert "drei Fenster" in translate("de", *terms)
    assert "drei Schalter" in translate("de", *terms, "--given", f"fr={french}")


def test_align_evaluate_and_simulate(manyways, model, tmp_path):
    (english := tmp_path / "t.en").write_text("the national museum\n\n")
    (french := tmp_path / "t.fr").write_text("le musée national\n\n")
    links = manyways("align", english, french)[1].split("\n")
    assert {"1-2", "2-1"} <= set(links[0].split())
    assert links[1:] == ["", ""]
    assert json.loads(manyways("evaluate", french, english)[1])["wer"]["score"] == 100
    flags = "--from", "en", "--to", "fr", "--model", model, "--corpus", tmp_path / "t"
    actions = json.loads(manyways("simulate", *flags)[1])["actions"]
    assert 0 < actions["all"]["total"] <= actions["none"]["total"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("train --from en --to fr --corpus {}/uneven --out {}/out", "uneven.fr has 1 line"),
        ("train --from en --to fr --corpus {}/none --out {}/out", "There is no file"),
        ("train --from en --to fr --corpus {}/binary --out {}/out", "binary"),
        ("train --from en --to en --corpus {}/uneven --out {}/out", "both the source"),
        ("translate --from en --to fr", "Give --neural, --model"),
        ("translate --from en --to fr --model {}", "no model in"),
        ("translate --from en --to fr --grammar builtin --nbest 0", "at least 1"),
        ("translate --from en --to fr --grammar builtin --given de", "as fr=FILE"),
        ("translate --from en --to fr --grammar builtin --given de={}/uneven.en", "has 2 for 1"),
        ("align {}/uneven.en {}/uneven.fr", "has 2 lines"),
        ("evaluate {}/uneven.en {}/uneven.fr", "1 translations for 2"),
    ],
)
def test_bad_input_gets_one_sentence_and_leaves_nothing(manyways, tmp_path, command, message):
    files = {
        "uneven.en": b"a\nb\n",
        "uneven.fr": b"x\n",
        "binary.en": b"\x89PNG\0\0",
        "binary.fr": b"x",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    status, error = manyways(
        *(part.replace("{}", str(tmp_path)) for part in command.split()), lines="a\n"
    )
    assert status != 0
    assert message in error
    assert error.count("\n") == 1
    assert {path.name for path in tmp_path.iterdir()} == set(files)
