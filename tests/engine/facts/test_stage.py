import tomllib
from functools import cache
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.chart.storage import dump_chart, load_chart
from engine.facts.questions import answer, meaning, question
from engine.facts.stage import with_facts
from engine.pipeline.propagation import Propagator
from engine.selection.selection import Selection
from engine.translator import Translator
from tests.engine.facts.decided import stated, under
from tests.engine.packing.packed import offer, packed
from tests.engine.toy_language import learn

VERBS = {"open": "öffnen", "close": "schließen", "print": "drucken", "save": "speichern"}
NOUNS = {"file": "Datei", "page": "Seite", "table": "Tabelle", "list": "Liste"}
SOURCE = "You can open your list."


@cache
def formal_translator():
    """Its corpus has no familiar form at all."""
    corpus = [
        pair
        for verb, verb_de in VERBS.items()
        for noun, noun_de in NOUNS.items()
        for pair in (
            (f"You can {verb} your {noun}.", f"Sie können Ihre {noun_de} {verb_de}."),
            (f"Now you can {verb} the {noun}.", f"Jetzt können Sie die {noun_de} {verb_de}."),
            (f"Please {verb} your {noun}.", f"Bitte {verb_de} Sie Ihre {noun_de}."),
        )
    ]
    return Translator("en", "de", model=learn(corpus, languages=("en", "de"))[0])


@pytest.fixture
def chart():
    return load_chart(dump_chart(formal_translator().chart(SOURCE)))


def test_a_model_that_knows_only_formal_address_writes_the_familiar(chart):
    assert Selection(chart).text() == "Sie können Ihre Liste öffnen."
    assert Selection(chart, stated("familiar")).text() == "Du kannst deine Liste öffnen."


def test_variables_have_fixed_names_and_point_at_the_pronoun(chart):
    found = [(each.name, each.shared, SOURCE[each.start : each.end]) for each in chart.variables]
    assert found == [("fact:address", True, "You"), ("fact:readers", True, "You")]


def test_picking_a_possessive_changes_the_pronoun_and_the_verb(chart):
    draft = Selection(chart).draft()
    choice, option = offer(draft, "deine")
    assert choice.shared
    assert set(option.decisions) == set(stated("familiar", "one"))
    picked = Selection(chart, option.decisions).pick(draft, choice, option)
    assert picked.text == "Du kannst deine Liste öffnen."


def test_the_form_that_was_ruled_out_is_still_on_offer(chart):
    _, option = offer(Selection(chart, stated("formal")).draft(), "deine")
    assert option.ruled_out


def test_the_order_of_decisions_does_not_matter():
    chart = packed("Are you ready?", "Jste připraven?", language="cs")
    orders = permutations(stated("familiar", "one", reader="female"))
    assert {Selection(chart, order).text() for order in orders} == {"Jsi připravena?"}


@pytest.mark.parametrize(
    ("language", "text", "values"),
    [
        ("fr", "Tu pourras consulter ta liste.", {"familiar", "one"}),
        ("fr", "Vous pourrez consulter votre liste.", {"formal"}),
        ("de", "Ihr dürft eure Liste aufmachen.", {"familiar", "many"}),
        ("es", "Podrá abrir su lista.", {"formal", "one"}),
        ("cs", "Mohli byste otevřít seznam.", {"formal"}),
        ("fr", "La liste peut être ouverte.", set()),
    ],
)
def test_typed_text_implies_its_address_in_any_wording(language, text, values):
    assert {each.value for each in Propagator("en").implied(SOURCE, language, text)} == values


@pytest.mark.parametrize(
    ("source_language", "source", "language"),
    [("en", "The list is open.", "de"), ("en", SOURCE, "qaa"), ("qaa", SOURCE, "de")],
)
def test_a_chart_that_raises_no_fact_is_left_as_it_is(source_language, source, language):
    chart = Translator("qab", language).chart(source)
    assert with_facts(chart, source_language) is chart


WORDS = (
    "Sie du ihr klicken vous tu - êtes le médecin usted sé su se jste si byste , . ? @ ¶ <x1/> l' "
    "Lei non puoi você o senhor u je kunt Państwo nie masz"
)


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(WORDS.split()), min_size=4, max_size=12).map(" ".join),
    st.sampled_from(["fr", "de", "es", "cs", "it", "pt", "pt-BR", "nl", "pl"]),
)
def test_any_text_keeps_its_draft_and_has_a_reading_for_every_answer(text, language):
    source = f"Click if you see the doctor: {text}"
    bare = Translator("qab", language).chart(source)
    chart = load_chart(dump_chart(with_facts(bare, "en")))
    assert Selection(chart).text() == Selection(bare).text()
    for address in ("formal", "familiar"):
        assert Selection(chart, stated(address, "many", doctor="female")).draft().text


def test_a_word_that_is_only_a_stressed_pronoun_is_no_verb():
    assert (
        under("I know you want tea.", "es", "Sé que quieres té.", "formal") == "Sé que quiere té."
    )


def test_facts_are_worded_for_someone_who_knows_only_the_source():
    assert question("fact:gender:doctor", "en-GB") == "Is the doctor a man or a woman?"
    assert meaning("fact:gender:doctor", "female", "en") == "the doctor is a woman"
    assert question("fact:gender:Roth", "en") == "Is Roth a man or a woman?"
    assert answer("fact:readers", "one", "en") == "To one person"
    assert question("fact:address", "qaa") == question("fact:address", "en")


def test_the_manuals_example_adds_a_language_without_code(monkeypatch):
    manual = (Path(__file__).parents[3] / "docs" / "facts.md").read_text(encoding="utf-8")
    data = tomllib.loads(manual.split("```toml")[1].split("```")[0])
    files = {("it-CH", "facts-address"): data}
    monkeypatch.setattr("engine.facts.rules.language_data", lambda *name: files.get(name, {}))
    assert under("You speak well.", "it-CH", "Tu parli bene.", "many") == "Voi parlate bene."
