import pytest

from engine.selection.doubt import doubtful_words

TEXT = "Die Lampe ist offen."


@pytest.mark.parametrize(
    ("doubts", "words"),
    [
        ([0.1, 0.9, 0.1, 0.4, 0.1], ["Lampe"]),
        ([0.8, 0.85, 0.8, 0.8, 0.8], []),  # the whole draft is doubtful
        ([0.1, 0.1, 0.1, 0.1, 0.9], []),
        ([0.1, 0.9, 0.1], []),  # of a text that another release cut into words
        ([], []),
    ],
)
def test_doubtful_words_stand_out_from_their_text(doubts, words):
    assert [TEXT[start:end] for start, end in doubtful_words(TEXT, doubts, "de")] == words
