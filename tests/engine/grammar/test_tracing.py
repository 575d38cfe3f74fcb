import json

import pytest

from engine.errors import InputError
from engine.grammar.loading import builtin_grammar
from engine.grammar.reader import shipped_files
from engine.grammar.tracing import trace
from tests.engine.grammar.helpers import written


def test_the_chart_grows_word_by_word():
    found = json.loads(json.dumps(trace(builtin_grammar("de", "en"), "Ich lese gerne.")))
    assert [step["best"] for step in found["steps"]][:3] == ["I", "I read", "I like to read"]
    phrases = {each["id"]: each for step in found["steps"] for each in step["phrases"]}
    (sentence,) = (phrases[number] for number in found["sentences"])
    assert sentence["translations"] == [{"category": "S", "text": "I like to read"}]
    assert [phrases[number]["category"] for number in sentence["parts"][0]] == ["NP", "VP"]
    assert len(found["used"]) == 6
    assert found["finished"]
    for number, step in enumerate(found["steps"], 1):
        assert all(phrase["end"] == number for phrase in step["phrases"])


def test_an_open_edge_points_to_its_line():
    (edge,) = trace(builtin_grammar("de", "en"), "lese gerne")["steps"][1]["open"]
    lines = shipped_files()["de-en"].read_text("utf-8").splitlines()
    assert lines[edge["line"] - 1] == "transfer VP -> V Adv => ^1 2"


def test_unknown_words_are_marked_and_texts_are_plain():
    steps = trace(builtin_grammar("en", "fr"), "Smith frobs &amp; dogs")["steps"]
    assert [(step["word"], step["known"]) for step in steps] == [
        ("Smith", True),
        ("frobs", False),
        ("&", True),
        ("dogs", True),
    ]


def test_an_explosive_grammar_is_cut_short():
    grammar = written(
        'start X\nrule X -> X X X X X X => 1 2 3 4 5 6\nrule X -> X X => 1 2\nrule X -> "a" => "b"'
    )
    found = trace(grammar, " ".join("a" * 60), seconds=0.2)
    assert not found["finished"]
    assert len(found["steps"]) == 60


@pytest.mark.parametrize("text", ["", "a " * 61])
def test_the_sentence_has_a_sensible_length(text):
    with pytest.raises(InputError, match="1 to 60 words"):
        trace(builtin_grammar("en", "fr"), text)
