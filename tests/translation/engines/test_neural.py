import json
import shutil

import pytest

from tests.translation.engines.loopback import ask, texts
from tests.translation.engines.tiny_model import tokeniser, write_model
from translation.engines.registry import build_engine


@pytest.fixture
def opus(tmp_path):
    folder = tmp_path / "opus-mt-en-es"
    write_model(folder)
    for name in ("source.spm", "target.spm"):
        (folder / name).write_bytes(tokeniser())
    return folder


@pytest.fixture
def argos(tmp_path):
    folder = tmp_path / "unpacked" / "en_es"
    write_model(folder / "model")
    (folder / "sentencepiece.model").write_bytes(tokeniser())
    (folder / "metadata.json").write_text(json.dumps({"from_code": "en", "to_code": "es"}))
    return folder


@pytest.fixture
def zipped(argos, tmp_path):
    archive = shutil.make_archive(tmp_path / "package", "zip", argos.parent)
    return shutil.move(archive, tmp_path / "en_es.argosmodel")


def run(path, *sources, into="es", **settings):
    engine = build_engine("ctranslate2", {"path": path, "variants": 2} | settings)
    return ask(engine, *sources, target=into)


@pytest.mark.parametrize("kind", ["opus", "argos", "zipped"])
def test_each_kind_of_package_gives_its_n_best(request, kind):
    outcome = run(request.getfixturevalue(kind), "window", "dog")
    assert texts(outcome) == [["ventana", "taquilla"], ["perro", "can"]]


def test_sentences_are_translated_one_by_one(opus):
    assert texts(run(opus, "A window !\n\nA dog !")) == [["ventana\n\nperro", "taquilla\n\ncan"]]


def test_a_placeholder_that_the_model_drops_is_put_back_and_flagged(opus):
    translation = run(opus, "dog {user_name}").translations[0][0]
    assert translation.text == "perro {user_name}"
    assert "put back" in translation.warning


def test_an_endless_sentence_is_left_out(opus):
    outcome = run(opus, "dog " * 600, "window")
    assert texts(outcome) == [[], ["ventana", "taquilla"]]
    assert "too long" in outcome.error


def test_a_model_serves_its_own_languages_only(opus):
    assert "does not translate English into German" in run(opus, "dog", into="de").error
    unnamed = opus.rename(opus.with_name("mine"))
    assert "does not name its languages" in run(unnamed, "dog").error
    assert texts(run(unnamed, "dog", source="en", target="es")) == [["perro", "can"]]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("model.bin", None, "must hold one CTranslate2 model"),
        ("model.bin", b"junk", "damaged"),
        ("source.spm", None, "source.spm"),
        ("target.spm", b"junk", "damaged"),
    ],
)
def test_a_broken_model_is_an_error_in_plain_words(opus, name, content, message):
    (opus / name).unlink()
    if content:
        (opus / name).write_bytes(content)
    assert message in run(opus, "dog").error


def test_a_wrong_path_is_named(tmp_path):
    assert "no folder or Argos package" in run(tmp_path / "absent", "dog").error
