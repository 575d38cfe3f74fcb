import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.metrics import CHRF

from engine.evaluation.significance import PairedTexts, chrf, gain_interval, ngram_counts

TEXTS = st.text("abé ", max_size=12)
RIGHT, WRONG = "the window is open", "a counter was shut"


@given(st.lists(st.tuples(TEXTS, TEXTS), min_size=1, max_size=5))
def test_chrf_from_counts_is_that_of_sacrebleu(pairs):
    texts, references = map(list, zip(*pairs, strict=True))
    expected = CHRF().corpus_score(texts, [references]).score
    assert chrf(ngram_counts(texts, references).sum(0)) == pytest.approx(expected)


def paired(wins, losses, ties=0):
    size = wins + losses + ties
    texts = [RIGHT] * wins + [WRONG] * losses + [RIGHT] * ties
    baseline = [WRONG] * wins + [RIGHT] * (losses + ties)
    return PairedTexts([str(number) for number in range(size)], [RIGHT] * size, texts, baseline)


@pytest.mark.parametrize(
    ("wins", "losses", "ties", "signs"),
    [(6, 4, 0, (-1, 1)), (180, 120, 0, (1, 1)), (2, 18, 0, (-1, -1)), (0, 0, 9, (0, 0))],
)
def test_an_interval_leaves_zero_out_only_on_enough_evidence(wins, losses, ties, signs):
    interval = gain_interval([paired(wins, losses, ties)])
    assert tuple((end > 0) - (end < 0) for end in interval) == signs


def test_the_same_sources_in_more_languages_are_no_more_evidence():
    assert gain_interval([paired(6, 4)] * 8) == pytest.approx(gain_interval([paired(6, 4)]))
