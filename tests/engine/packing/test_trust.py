import pytest

from engine.interfaces import Candidate
from engine.packing.trust import Tally, shares, tally, trust


def test_without_a_record_each_engine_has_half_the_trust_of_the_one_before():
    assert trust(["a", "b", "c"]) == {"a": 1, "b": 0.5, "c": 0.25}


def test_a_long_record_overturns_the_order_and_a_short_one_does_not():
    short = trust(["a", "b"], {"a": Tally(5, 10), "b": Tally(9, 10)})
    long = trust(["a", "b"], {"a": Tally(500, 1000), "b": Tally(700, 1000)})
    assert short["a"] > short["b"]
    assert long["b"] > 4 * long["a"]


def test_a_tally_counts_the_approved_words_that_needed_no_edit():
    assert tally("Der Bus ist spät.", "Der Zug ist spät.", "de") == Tally(4, 5)
    assert tally("Ganz etwas anderes hier", "Ja", "de") == Tally(0, 1)


def test_variants_share_their_engines_trust():
    candidates = [Candidate("x", "a"), Candidate("y", "a"), Candidate("z", "b")]
    assert shares(candidates) == pytest.approx([1 / 3, 1 / 6, 1 / 2])
