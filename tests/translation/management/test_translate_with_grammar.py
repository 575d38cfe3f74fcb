import io
import json

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def translate(monkeypatch):
    def run(pair, lines, *flags, grammar="builtin"):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        source, target = pair.split("-")
        arguments = ["--from", source, "--to", target, "--grammar", grammar, *flags]
        call_command("translate", *arguments, stdout=(output := io.StringIO()))
        return output.getvalue().splitlines()

    return run


@pytest.mark.parametrize(
    ("pair", "examples"),
    [
        ("de-en", {"Ich lese gerne": "I like to read", "Ich lese täglich.": "I read daily."}),
        ("en-de", {"I like eating": "Ich esse gern", "I am hungry": "Ich habe Hunger"}),
        (
            "en-es",
            {
                "I like Mary": "Mary me gusta",
                "John usually goes home": "John suele ir a casa",
                "John entered the house": "John entró en la casa",
                "I stabbed John": "Le di puñaladas a John",
                "John broke into the room": "John forzó la entrada al cuarto",
            },
        ),
    ],
)
def test_head_switching_and_the_divergences(translate, pair, examples):
    assert translate(pair, examples) == list(examples.values())


def test_kays_counts(translate):
    lines = ["Her face seemed to have become thinner", "Teachers like the English book."]
    assert [json.loads(line)["count"] for line in translate("en-fr", lines, "--json")] == [8, 6]
    assert [len(json.loads(line)) for line in translate("en-fr", lines, "--nbest", "50")] == [8, 6]


def test_a_sense_is_a_shared_choice(translate):
    (line,) = translate("en-fr", ["There are three windows in the room."], "--json")
    draft = json.loads(line)
    (choice,) = draft["choices"]
    assert draft["text"] == "Il y a trois fenêtres dans la salle."
    assert (choice["start"], choice["end"], choice["shared"]) == (13, 21, True)
    assert [option["text"] for option in choice["options"]] == ["guichets"]


def test_a_given_translation_settles_the_structure(translate, tmp_path):
    french = [
        "Les professeurs comme les anglais réservent.",
        "Les professeurs aiment le livre anglais.",
        "",
    ]
    (given := tmp_path / "approved.fr").write_text("\n".join(french) + "\n", encoding="utf-8")
    lines = ["Teachers like the English book."] * 3
    assert translate("en-de", lines, "--given", f"fr={given}") == [
        "Lehrer wie die Engländer buchen.",
        *["Lehrer mögen das englische Buch."] * 2,
    ]


def test_a_term_leaves_the_verb_its_reading(translate, tmp_path):
    (terms := tmp_path / "terms.csv").write_text("en,fr\npower supply,alimentation électrique\n")
    text = "Amplifiers with higher power supply the main array of loudspeakers"
    assert " alimentent " in translate("en-fr", [text], "--terms", terms)[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_grammar_from_a_file(translate, tmp_path, encoding):
    text = 'grammar 1 from en to fr\r\nstart S\r\nrule S -> "summer" => "été"\r\n'
    (path := tmp_path / "own.grammar").write_bytes(text.encode(encoding))
    assert translate("en-fr", ["Summer!"], grammar=path) == ["Été!"]


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ('start A\nrule A -> B\nrule B -> A\nrule B -> "b"', "own.grammar, line 4: .* cyclic"),
        ("start A\nrule A - B", "own.grammar, line 3: Expected '->'"),
    ],
)
def test_a_bad_grammar_is_refused_in_one_sentence(translate, tmp_path, statements, message):
    (path := tmp_path / "own.grammar").write_text(f"grammar 1 from en to fr\n{statements}")
    with pytest.raises(CommandError, match=message):
        translate("en-fr", ["b"], grammar=path)


def test_a_missing_grammar_is_named(translate):
    with pytest.raises(CommandError, match="No grammar is built in for fr-de"):
        translate("fr-de", ["a"])
    with pytest.raises(CommandError, match=r"Cannot use nowhere\.grammar"):
        translate("en-fr", ["a"], grammar="nowhere.grammar")
