import re
from importlib import import_module
from pathlib import Path

import pytest

from engine.packing.candidate import Candidate
from engine.packing.hybrid import Hybrid
from engine.selection.selection import Selection
from engine.text.tokens import Word
from engine.translator import Translator
from manyways import InputError, LanguagePair

MANUAL = Path(__file__).parent.parent / "docs" / "scripts.md"
RELEASED = """
engine.translator Translator | engine.packing.hybrid Hybrid | engine.packing.candidate Candidate
engine.proposers.forest Forest Proposer | engine.proposers.grammar GrammarProposer
engine.selection.selection Selection | engine.chart.variables Decision
engine.chart.storage dump_chart load_chart | engine.learning.model Model
engine.learning.adaptation Adaptation | engine.lexicon.termbase Termbase
engine.grammar.loading builtin_grammar | engine.grammar.writer write_grammar
engine.grammar.interpreter Interpreter | engine.grammar.tracing trace
translation.engines.interface Engine | translation.engines.web_service WebService
"""


def test_the_manuals_example_carries_a_pick_over_to_german(capsys):
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1], {})
    draft, picked, german = capsys.readouterr().out.splitlines()
    assert (draft[-13:], picked[-9:], german[-6:]) == ("livre anglais", "réservent", "buchen")


def test_candidates_terms_and_given_text_work_together(tmp_path):
    (terms := tmp_path / "terms.csv").write_text(
        "en,fr,de\nwindow,fenêtre,Fenster\nwindow,guichet,Schalter\n", encoding="utf-8"
    )
    german = LanguagePair("en", "de", terms=terms, others=["fr"])
    drafts, french = {"engine": ["Drei Fenster."] * 2}, ["Trois guichets.", "Trois fenêtres."]
    selections = german.translate(["Three windows."] * 2, candidates=drafts, given={"fr": french})
    assert [each.text() for each in selections] == ["Drei Schalter.", "Drei Fenster."]


def test_a_column_of_another_length_is_refused():
    with pytest.raises(InputError, match="fr has 0 translations for 1 texts"):
        LanguagePair("en", "de").translate(["Yes"], given={"fr": []})


@pytest.mark.parametrize("row", re.split(r" \| |\n", RELEASED.strip()))
def test_what_the_first_release_named_is_where_it_was(row):
    module, *names = row.split()
    assert set(names) <= set(vars(import_module(module)))


def test_a_proposer_written_for_the_first_release_still_joins_the_chart():
    class Greeting:
        def propose(self, forest):
            words = [forest.anchored(Word.of("Salut"), 0)]
            forest.add(forest.rival(1.0, "greeting"), words, {}, "greeting")

    translator = Translator("en", "fr", proposers=[Greeting()])
    assert Selection(translator.chart("Hello")).text() == "Salut"
    chart = Hybrid(translator, has_grammar=True).chart("Hello", [Candidate("Bonjour", "engine")])
    assert list(Selection(chart).translations()) == ["Bonjour", "Salut"]
