"""The termbase and dictionaries in drafts, with and without a model of model-written pairs."""

from itertools import islice

import pytest

from engine.chart.variables import Decision
from engine.learning.training import train
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.model.trained import Model
from engine.proposers.dictionary import DictionaryProposer
from engine.selection.selection import Selection
from engine.translator import Translator
from tests.engine.lexicon.small_dictionaries import lexicon_of

NOUNS = {"window": "fenêtre", "door": "porte", "table": "table", "room": "salle", "car": "voiture"}
FRAMES = {
    "I see the {}.": "Je vois la {}.",
    "I see three {}s.": "Je vois trois {}s.",
    "He gives the {}.": "Il donne la {}.",
    "He is up.": "Il est debout.",
    "Amplifiers supply the {}.": "Les amplificateurs alimentent la {}.",
    "The {} with higher power.": "La {} avec plus de puissance.",
}
OTHERS = [
    ("I see the guided tour.", "Je vois le tour guidé."),
    ("I see the tour.", "Je vois le tour."),
    ("I see the counter.", "Je vois le guichet."),
    ("I see the main array of loudspeakers.", "Je vois la rangée principale de haut-parleurs."),
    ("I see the power.", "Je vois la puissance."),
]
LEXICON = lexicon_of(
    "give verb donner | give_up verb abandonner | he pronoun il | the article la | up adverb haut"
    "| door noun portière | swallow noun hirondelle | take verb prendre | heel noun talon"
    "| take_to_one's_heels verb détaler | bring_sth._to_light verb mettre_qch_au_jour"
    "| bill noun facture | SUM noun somme",
    target="fr",
)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    pairs = [(s.format(en), t.format(fr)) for s, t in FRAMES.items() for en, fr in NOUNS.items()]
    folder = tmp_path_factory.mktemp("terms") / "model"
    train("en", {"fr": pairs + OTHERS}, folder)
    return Model.load(folder, "fr")


def concept(name, english, **french):
    terms = (Term(text, "fr", status) for status, text in french.items())
    return Concept(name, "", (Term(english, "en"), *terms))


def with_terms(text, model, *concepts, decisions=()):
    translator = Translator("en", "fr", model=model, termbase=Termbase(concepts))
    return Selection(translator.chart(text), decisions)


def with_dictionary(text, model=None):
    proposers = [DictionaryProposer(LEXICON, model)]
    return Selection(Translator("en", "fr", model=model, proposers=proposers).chart(text))


def readings(selection):
    return list(islice(selection.translations(), 500))


def test_a_termbase_alone_gives_the_plural():
    counter = concept("counter", "window", preferred="guichet")
    assert with_terms("three windows", None, counter).text().lower() == "three guichets"
    assert with_terms("one window", None, counter).text().lower() == "one guichet"


@pytest.mark.parametrize(("term", "plural"), [("guichet", "guichets"), ("vitrail", "vitraux")])
def test_a_draft_has_a_form_that_the_model_never_saw(model, term, plural):
    selection = with_terms("I see three windows.", model, concept("c", "window", preferred=term))
    assert selection.text() == f"Je vois trois {plural}."
    assert "Je vois trois fenêtres." in readings(selection)


def test_the_preferred_term_leads_an_allowed_one_that_the_model_likes(model):
    window = concept("c", "window", allowed="fenêtre", preferred="baie")
    assert with_terms("I see the window.", model, window).text() == "Je vois la baie."


@pytest.mark.parametrize(
    ("text", "english", "french", "absent"),
    [
        ("I see three windows.", "window", {"forbidden": "fenêtre", "allowed": "baie"}, "fenêtre"),
        ("I see three windows.", "window", {"forbidden": "fenêtre"}, "fenêtre"),
        ("I see the guided tour.", "guided tour", {"forbidden": "tour guidé"}, "tour guidé"),
    ],
)
def test_a_draft_has_no_forbidden_term(model, text, english, french, absent):
    assert absent in with_terms(text, model).text()
    assert absent not in with_terms(text, model, concept("c", english, **french)).text()


def test_a_forbidden_source_term_still_gets_the_preferred_target(model):
    terms = (Term("car", "en", "forbidden"), Term("coach", "en"), Term("berline", "fr"))
    assert (
        with_terms("I see the car.", model, Concept("c", "", terms)).text() == "Je vois la berline."
    )


@pytest.mark.parametrize(("sense", "word"), [("wall", "fenêtres"), ("counter", "guichets")])
def test_a_decided_sense_holds_for_the_plural(model, sense, word):
    concepts = (
        concept("wall", "window", preferred="fenêtre"),
        concept("counter", "window", preferred="guichet"),
    )
    decisions = [Decision("sense@12-19", sense)]
    selection = with_terms("I see three windows.", model, *concepts, decisions=decisions)
    assert selection.text() == f"Je vois trois {word}."


def test_a_compound_term_leaves_the_verb_reading_open(model):
    text = "Amplifiers with higher power supply the main array of loudspeakers"
    found = readings(
        with_terms(text, model, concept("c", "power supply", preferred="bloc secteur"))
    )
    assert "bloc secteur" in found[0]
    assert any("puissance alimentent" in reading for reading in found)


@pytest.mark.parametrize(
    ("text", "draft", "word_by_word"),
    [
        ("he gives the door up", "il abandonner la portière", "il donner la portière haut"),
        ("he took to his heels", "il détaler", "il prendre to his talons"),
        ("bring the door to light", "mettre la portière au jour", "bring la portière to light"),
    ],
)
def test_an_idiom_leads_and_leaves_its_words_open(text, draft, word_by_word):
    found = [reading.lower() for reading in readings(with_dictionary(text))]
    assert found[0] == draft
    assert word_by_word in found


def test_a_dictionary_fills_in_only_what_the_model_lacks(model):
    assert with_dictionary("I see three swallows.", model).text() == "Je vois trois hirondelles."
    assert with_dictionary("I see the door.", model).text() == "Je vois la porte."
    assert with_dictionary("I see Bill.", model).text() == "Je vois Bill."
    assert with_dictionary("I see SUM.", model).text() == "Je vois SUM."


def test_beside_a_model_a_known_words_entry_is_a_reading(model):
    assert "Je vois la portière." in readings(with_dictionary("I see the door.", model))


def test_beside_a_model_an_idiom_is_a_reading(model):
    found = readings(with_dictionary("He gives the window up.", model))
    assert "Il abandonner la fenêtre." in found
    assert any("donne la fenêtre" in reading for reading in found)


def test_a_models_article_follows_a_word_that_it_has_not_seen(model):
    access = concept("access", "window", preferred="accès")
    assert with_terms("I see the window.", model, access).text() == "Je vois l'accès."
    assert with_dictionary("I see the swallow.", model).text() == "Je vois l'hirondelle."
    assert with_dictionary("I see the heel.", model).text() == "Je vois le talon."


def test_a_sentence_after_a_line_break_has_its_capital(model):
    text = with_terms("He is up.<x1/>I see the door.", model).text()
    assert text == "Il est debout.<x1/>Je vois la porte."


def test_a_code_at_either_end_brings_no_space_with_it(model):
    assert with_terms("<x1/> see the <x2/>", model).text().startswith("<x1/> ")
    assert with_terms("I see the <x1/>", model).text().endswith(" <x1/>")
