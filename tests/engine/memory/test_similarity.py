import pytest

from engine.memory.similarity import SourceMatch, best_matches
from tests.engine.memory.pairs import similarity


@pytest.mark.parametrize(
    ("first", "second", "percent"),
    [
        ("The train is late.", "The train is late.", 100),
        ("The train is late.", "the TRAIN is late.", 99),
        ("The train is late.", "The train is late!", 99),
        ("The train is late.", "The train  is late.", 99),
        ("The train is late.", "The <g1>train</g1> is late.", 98),
        ("Pay 1,200.50 now.", "Pay 3 now.", 98),
        ("Pay 4 now.", "pay <x1/>3 now", 94),
        ("The train is late.", "The bus is late.", 75),
        ("The train is late.", "The last train is late.", 80),
        ("one<x1/>two", "one two", 98),
        ("Platform A4", "Platform A5", 50),
        ("駅はどこ", "店はどこ", 75),
        ("यह किताब नई है", "यह गाड़ी नई है", 75),
        ("café", "cafe\u0301", 99),
        ("***", "---", 0),
        ("", "word", 0),
    ],
)
def test_percentages(first, second, percent):
    assert similarity(first, second) == similarity(second, first) == percent


def test_the_best_come_first_and_equals_keep_their_order():
    candidates = list(enumerate(["a b c x", "a b y z", "a b c d", "a b x d", "x b c d"]))
    assert best_matches("a b c d", candidates, limit=3) == [
        SourceMatch(2, "a b c d", 100),
        SourceMatch(0, "a b c x", 75),
        SourceMatch(3, "a b x d", 75),
    ]
    assert best_matches("a b c d", candidates[1:2]) == []
