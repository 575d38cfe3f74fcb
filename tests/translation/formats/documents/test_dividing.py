import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import is_well_nested, plain
from translation.formats.documents.dividing import divide


@pytest.mark.parametrize(
    ("language", "sources", "parts"),
    [
        ("de", ["If it rains,", "we stay at home."], ["Wenn es morgen regnet,", "bleiben wir."]),
        ("fr", ["Note:", "it is hot."], ["Attention à ceci :", "c'est chaud."]),
        ("fr", ["It rains.", "We stay."], ["Il pleut. Oui.", "Nous restons."]),
        ("fr", ["Open <g1>it</g1>", "now"], ["Ouvrez <g1>le grand dossier</g1>", "là"]),
        ("fr", ["Copy <x1/>", "to <x2/>"], ["Copier <x1/>", "vers <x2/>"]),
        ("ja", ["If it rains,", "we stay."], ["雨が降ったら、", "家にいます。"]),
        ("fr", ["One", "two", "three"], ["Un", "deux", "trois"]),
    ],
)
def test_the_cut_follows_length_punctuation_and_codes(language, sources, parts):
    whole = ("" if language == "ja" else " ").join(parts)
    assert divide(whole, sources, language) == (parts, False)


def test_placeholders_in_another_order_go_to_their_own_parts():
    first, second = divide("Vers <x2/> copier <x1/>", ["Copy <x1/>", "to <x2/>"], "fr").texts
    assert (first.count("<x1/>"), second.count("<x2/>"), (first + second).count("<x")) == (1, 1, 2)


WORDS = ["Un", "mot,", "fin.", "«", "»", "<x1/>", "<g2>en gras</g2>", "&amp;", "雨が", "(a)"]


@given(st.lists(st.sampled_from(WORDS), max_size=12))
def test_every_word_goes_to_one_part_in_order(words):
    whole = " ".join(words)
    parts = divide(whole, ["Take <x1/> now,", "and <g2>go</g2>."], "fr").texts
    assert "".join(plain("".join(parts)).split()) == "".join(plain(whole).split())
    assert all(map(is_well_nested, parts))
