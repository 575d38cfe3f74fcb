import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.lexicon.entries import Entry
from engine.lexicon.keys import SLOTS, headword_keys


@pytest.mark.parametrize(
    ("headword", "keys"),
    [
        ("Pump", ["pump"]),
        ("high-pressure pump", ["high pressure pump", "highpressure pump"]),
        ("deal with sb./sth.", ["deal with"]),
        ("pick <something> up", ["pick <phrase> up"]),
        ("either... or", ["either <phrase> or"]),
        ("drag one’s heels", ["drag <possessor> heels"]),
        ("enjoy oneself", ["enjoy <reflexive>"]),
        ("in (the) aggregate", ["in the aggregate", "in aggregate"]),
        ("have dinner/supper", ["have dinner", "have supper"]),
        ("to levy a tax", ["to levy a tax", "levy a tax"]),
        ("to the end", ["to the end"]),
        ("something else", ["something else"]),
        ("sb.", ["sb"]),
        ("R&D", ["r &amp; d"]),
        ("", []),
    ],
)
def test_keys_of_a_headword(headword, keys):
    assert headword_keys(Entry(headword, ()), "en") == keys


PIECES = ["sth.", "one's", "oneself", "(", ")", "/", "-", " ", "...", "to", "word", "<phrase>"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=12))
def test_no_key_looks_like_the_beginning_of_another_or_starts_with_a_slot(pieces):
    for key in headword_keys(Entry("".join(pieces), ()), "en"):
        assert key == key.strip(" \t") != ""
        assert not key.startswith(SLOTS)
