import pytest

from engine.memory.concordance import fold, fold_query, occurrences


@pytest.mark.parametrize(
    ("typed", "coded", "found"),
    [
        ("PREPAZKA", "Přepážka a přepážka", ["Přepážka", "přepážka"]),
        ("strasse", "Die Straße", ["Straße"]),
        ("l'oeuvre", "de l’Œuvre", ["l’Œuvre"]),
        ("café", "un cafe\u0301 noir", ["cafe\u0301"]),
        ("old  town", "the <g1>old</g1>\xa0town", ["old</g1>\xa0town"]),
        ("r&d <", "R&amp;D &lt; 5", ["R&amp;D &lt;"]),
        ("g1", "<g1>a</g1>", []),
        ("amp", "a &amp; b", []),
        (".*", "anything", []),
    ],
)
def test_the_stored_form_and_the_highlights_agree(typed, coded, found):
    assert [coded[start:end] for start, end in occurrences(typed, coded)] == found
    assert (fold_query(typed) in fold(coded)) == bool(found)


def test_an_empty_query_marks_nothing():
    assert occurrences(" ", "a b") == []
