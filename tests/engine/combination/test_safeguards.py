import pytest

from engine.analysis.source import analyse
from engine.combination.evidence import Evidence, Knowledge
from engine.combination.opinions import Opinion
from engine.interfaces import Candidate
from engine.text.tokens import words_of


@pytest.mark.parametrize(
    ("draft", "engine", "is_proposed"),
    [
        ("Kennwort 2 erneut eingeben", "Passwort 2 erneut eingeben", True),
        ("Kennwort 2 erneut eingeben", "Kennwort 2 eingeben", False),
        ("Kennwort 2 erneut eingeben", "Kennwort erneut eingeben", False),
        ("Kennwort 2 erneut eingeben", "Kennwort 2 7 erneut eingeben", False),
        ("Kennwort 2 erneut eingeben", "Kennwort 2 erneut Eingeben", False),
        ("Kennwort 2 erneut eingeben", "passwort 2 erneut eingeben", False),
        ("Kennwort 2 der änderung", "Kennwort 2 der Änderung", True),
        ("Kennwort 2 eingeben...", "Kennwort 2 eingeben…", True),
    ],
)
def test_an_engine_may_reword_but_not_drop_meaning_figures_or_capitals(draft, engine, is_proposed):
    source, opinion = (
        analyse("Enter password 2 again", "en"),
        Opinion([words_of(engine, "de")], [1]),
    )
    evidence = Evidence(source, "de", [Candidate(draft, "neural")], Knowledge(own=opinion))
    assert bool(evidence.edits) == is_proposed
