import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis.source import analyse
from engine.chart.building import Anchored, ChartBuilder
from engine.selection.writing import write
from engine.text.codes import find_codes, is_well_nested, plain
from engine.text.tokens import Word


def written(text, words):
    """Each word is given with the position of the source token that it translates."""
    source = analyse(text, "en")
    builder = ChartBuilder(source.for_chart, "fr")
    builder.add(root := builder.node(), [])
    reading = [
        Anchored(Word.of(word, "" if word == "." else " "), source.tokens[position].start)
        for word, position in words
    ]
    return write(builder.build(root), reading).text


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        ("A <g1>red</g1> car", [("une", 0), ("auto", 2), ("rouge", 1)], "Une auto <g1>rouge</g1>"),
        (
            "<g1>a <g2>red</g2> car</g1>",
            [("une", 0), ("auto", 2), ("rouge", 1)],
            "<g1>une auto <g2>rouge</g2></g1>",
        ),
        ("<g1>The</g1> car", [("auto", 1)], "<g1>Auto</g1>"),
        ("<g1>The</g1> <g2>car</g2>", [("auto", 1)], "<g1></g1><g2>Auto</g2>"),
        ("Go. Stop.", [("va", 0), (".", 1), ("halte", 2), (".", 3)], "Va. Halte."),
        ("STOP NOW", [("halte", 0), ("ici", 1)], "HALTE ICI"),
        ("PDF", [("fichier", 0), ("PDF", 0)], "Fichier PDF"),
        ("My iPod", [("iPod", 1)], "iPod"),
        (" One\ntwo ", [("un", 0), ("deux", 1)], " Un\ndeux "),
    ],
)
def test_case_layout_and_codes_follow_the_source(text, words, expected):
    assert written(text, words) == expected


@given(st.lists(st.integers(0, 5), max_size=8))
def test_every_pair_is_kept_and_well_nested_whatever_the_word_order(positions):
    text = "<g1>a <g2>b</g2> <g3></g3><g4>c d</g4></g1> e <g5>f</g5>"
    result = written(text, [("w", position) for position in positions])
    assert is_well_nested(result)
    assert sorted(c.tag for c in find_codes(result)) == sorted(c.tag for c in find_codes(text))
    assert plain(result) == " ".join("w" * len(positions))
