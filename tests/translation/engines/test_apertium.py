import os
import shutil

import pytest

from tests.translation.engines.loopback import ask, texts
from translation.engines.interface import LanguagePair, Query
from translation.engines.registry import build_engine

installed = pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium-eng-spa")


@installed
def test_segments_stay_apart_and_keep_their_codes():
    sources = "Two dogs", "I see <g1>the red house</g1> &amp; {user_name}.", "$(dog) &lt;p>\n[a] ^b"
    outcome = ask(build_engine("apertium", {}), *sources, target="es-MX")
    assert texts(outcome)[:2] == [["Dos perros"], ["Veo <g1>la casa roja</g1> &amp; {user_name}."]]
    assert texts(outcome)[2][0].lower().startswith("$(perro) &lt;p>\n")
    assert not outcome.error


@installed
def test_only_installed_pairs_are_supported():
    engine = build_engine("apertium", {})
    assert engine.supports(LanguagePair("es", "en-US"))
    assert "does not translate English into Japanese" in ask(engine, "Dog", target="ja").error


def test_a_missing_program_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "not installed" in ask(build_engine("apertium", {}), "Dog", target="es").error


def test_a_pipeline_that_hangs_is_ended(monkeypatch, tmp_path):
    program = tmp_path / "apertium"
    program.write_text("#!/bin/sh\nsleep 600 | cat\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    outcome = ask(build_engine("apertium", {"timeout": 1}), "Dog", target="es")
    assert outcome.error == "Apertium did not finish in 1 s."


@pytest.mark.parametrize(
    ("pair", "mode"),
    [
        ("en hr", "eng-hbs_HR"),
        ("en bs", "eng-hbs_BS"),
        ("en sr", "eng-hbs"),
        ("hr en", "hbs-eng"),
        ("sv no", "swe-nob"),
        ("sv nn", "swe-nno"),
    ],
)
def test_a_language_is_found_under_apertiums_name(monkeypatch, tmp_path, pair, mode):
    modes = "eng-hbs eng-hbs_BS eng-hbs_HR hbs-eng swe-nno swe-nob"
    program = tmp_path / "apertium"
    program.write_text(f'#!/bin/sh\n[ "$1" = -l ] && echo {modes} || echo "<p>$4</p>"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    engine = build_engine("apertium", {})
    assert engine.translate_batch([Query("Dog")], LanguagePair(*pair.split())) == [[mode]]
