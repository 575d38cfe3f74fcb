import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from translation.management.dictionaries import DictionaryArgument

FREEDICT = Path("/usr/share/dictd")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "manyways" / "dictionaries"


@pytest.fixture
def look_up(monkeypatch):
    def run(lines, dictionary, *flags, pair="en-cs"):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        source, target = pair.split("-")
        arguments = ["--from", source, "--to", target, "--dictionary", dictionary, *flags]
        call_command("lookup", *arguments, stdout=(output := io.StringIO()))
        return [json.loads(line) for line in output.getvalue().splitlines()]

    return run


@pytest.fixture
def small(tmp_path):
    (path := tmp_path / "words.csv").write_text("en,cs\nthe,ten\ndevelop,vyvinout\nR&D,vývoj\n")
    return f"en-cs={path}"


def installed(name):
    if not (path := FREEDICT / f"freedict-{name}.index").exists():
        pytest.skip(f"Debian's dict-freedict-{name} is not installed")
    return path


def headwords(answer):
    return [match["headword"] for match in answer]


def test_a_list_for_each_line(look_up, small):
    assert look_up(["the", "", "the R&D", "development"], small) == [
        [{"text": "the", "headword": "the", "translations": ["ten"]}],
        [],
        [{"text": "R&D", "headword": "R&D", "translations": ["vývoj"]}],
        [
            {
                "text": "development",
                "headword": "develop",
                "translations": ["vyvinout"],
                "derived": True,
            }
        ],
    ]
    assert look_up(["the"], small, "--mode", "text") == [[]]


@pytest.mark.parametrize(
    ("dictionary", "message"),
    [
        ("words.csv", "as fr-de=PATH"),
        ("en-cs=", "as fr-de=PATH"),
        ("fr-de=words.csv", "give --dictionary en-cs=PATH"),
        ("en-cs=missing.index", "Cannot use missing.index"),
    ],
)
def test_bad_arguments(look_up, dictionary, message):
    with pytest.raises(CommandError, match=message):
        look_up(["the"], dictionary)


@pytest.mark.parametrize(
    ("pair", "languages"),
    [("en-pt-BR", ("en", "pt-BR")), ("en-US-fr", ("en-US", "fr")), ("ENG-ces", ("en", "cs"))],
)
def test_language_pairs(pair, languages):
    assert DictionaryArgument.parse(f"{pair}=a=b.csv") == (*languages, Path("a=b.csv"))


def test_the_cache_follows_the_file_and_survives_damage(look_up, tmp_path, cache):
    path, note = tmp_path / "large.csv", "x" * 300_000
    for word in ("okno", "okénko"):
        path.write_text(f"en,cs,id\nwindow,{word},{note}\n", encoding="utf-8")
        for _ in range(2):
            assert look_up(["windows"], f"en-cs={path}")[0][0]["translations"] == [word]
            assert [file.write_bytes(b"damaged") for file in cache.iterdir()]


def test_strossas_examples_in_freedict(look_up):
    expected = {
        "lives": ["lives", "life", "live"],
        "bases": ["bases", "base", "basis"],
        "axes": ["axes", "axe", "ax", "axis"],
        "means": ["means", "mean"],
        "left": ["left", "leave"],
        "he deals primarily, but not exclusively, with theoretical problems": ["deal with"],
        "he gives his functions gradually up": ["give up"],
        "she dragged her heels": ["drag one's heels"],
        "high-pressure pump": ["high pressure", "pump"],
        "high pressure pump": ["high pressure", "pump"],
        "over-view": ["overview"],
        "the": ["the"],
    }
    lines = [*expected, "the, of, is", "swallowed"]
    *answers, negative, swallowed = look_up(lines, f"en-cs={installed('eng-ces')}")
    for answer, first in zip(answers, expected.values(), strict=True):
        assert headwords(answer)[: len(first)] == first
    translations = [each for match in swallowed for each in match["translations"]]
    assert (negative, "polknout" in translations, "vlaštovka" in translations) == ([], True, False)


def test_freedict_without_parts_of_speech(look_up):
    (answer,) = look_up(["swallowed"], f"en-fr={installed('eng-fra')}", pair="en-fr")
    assert answer[0]["translations"] == ["avaler"]


def test_freedict_with_glosses(look_up):
    (answer,) = look_up(["avocats"], f"fr-de={installed('fra-deu')}", "--senses", pair="fr-de")
    lawyer, fruit = answer[0]["senses"]
    assert ("Anwalt" in lawyer["translations"], fruit["translations"]) == (True, ["Avocado"])
    assert (fruit["part_of_speech"], "Fruit" in fruit["gloss"]) == ("noun", True)
