"""Charts in formats that no folder of a release has a sample of."""

from pathlib import Path

from engine.chart.storage import load_chart
from engine.selection.selection import Selection


def test_version_2_keeps_its_words_doubts():
    chart = load_chart((Path(__file__).parent / "charts/2.mwc").read_bytes())
    draft = Selection(chart).draft()
    assert (draft.text, draft.word_doubts) == ("Der Hund schläft.", (0.31, 0.68, 0.35, 0.24))
    assert "Der Köter schläft." in Selection(chart).translations()
