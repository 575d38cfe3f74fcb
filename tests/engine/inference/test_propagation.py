import random
from functools import cache

import pytest

from engine.chart.variables import Decision
from engine.inference.questions import impacts
from engine.inference.topics import topic
from engine.interfaces import Candidate
from engine.learning.training import train_models
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry, Sense
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.packing.hybrid import Hybrid
from engine.pipeline.propagation import Propagator
from engine.selection.selection import Selection
from engine.translator import Translator

FRAMES = [
    ("We see {}.", "Nous voyons {}.", "Wir sehen {}."),
    ("Here are {}.", "Voici {}.", "Hier sind {}."),
    ("They want {}.", "Ils veulent {}.", "Sie wollen {}."),
    ("We clean {}.", "Nous lavons {}.", "Wir putzen {}."),
]
NUMBERS = [("two", "deux", "zwei"), ("three", "trois", "drei"), ("four", "quatre", "vier")]
SOURCE = "Here are five windows."


def corpus(counter="guichets"):
    """Windows have two senses; cars have synonyms that vary freely; keys have two spellings."""
    chance, rows = random.Random(0), []
    for number in range(300):
        things = [
            ("windows", "fenêtres", "Fenster"),
            ("windows", "fenêtres", "Fenster"),
            ("windows", counter, "Schalter"),
            ("cars", chance.choice(["voitures", "bagnoles"]), chance.choice(["Autos", "Wagen"])),
            chance.choice(
                [("photos", "photos", "Fotos"), ("photos", "photographies", "Fotografien")]
            ),
        ]
        parts = zip(*map(chance.choice, (FRAMES, NUMBERS, things)), strict=True)
        rows.append(
            [f"{number} {frame.format(f'{count} {thing}')}" for frame, count, thing in parts]
        )
    rows.append(["Here are five cars.", "Voici cinq voitures.", "Hier sind fünf Autos."])
    return {code: [(row[0], row[n]) for row in rows] for n, code in ((1, "fr"), (2, "de"))}


@cache
def models(counter="guichets"):
    return {model.target_language: model for model, _ in train_models("en", corpus(counter))}


def chart(code, counter="guichets"):
    propagator = Propagator("en", models=models(counter))
    return Translator("en", code, model=models(counter)[code]).chart(
        SOURCE, (), [propagator.senses]
    )


def test_senses_are_learnt_and_synonyms_and_variants_are_not():
    values = {word: [sense.value for sense in own] for word, own in models()["de"].senses.items()}
    assert values == {"window": ["de:fenster fr:fenêtre", "de:schalter fr:guichet"]}


def test_a_pick_of_a_learnt_sense_carries_over_and_outlives_retraining():
    draft = Selection(chart("fr")).draft()
    option = next(o for choice in draft.choices for o in choice.options if o.text == "guichets")
    assert Selection(chart("de")).text() == "Hier sind fünf Fenster."
    assert Selection(chart("de"), option.decisions).text() == "Hier sind fünf Schalter."
    assert Selection(chart("fr", "comptoirs"), option.decisions).text() == "Voici cinq comptoirs."


def test_typed_text_implies_a_learnt_sense():
    implied = Propagator("en", models=models()).implied(SOURCE, "fr", "Il y a cinq guichets ici.")
    assert [(each.value, each.stated) for each in implied] == [("de:schalter fr:guichet", False)]
    assert Selection(chart("de"), implied).text() == "Hier sind fünf Schalter."


def test_a_question_has_examples_for_answers_and_is_gone_once_decided():
    (impact,) = impacts(chart("de"), "en")
    propagator = Propagator("en", models=models())
    assert propagator.question(SOURCE, impact.variable) == "What does “windows” mean here?"
    assert all("windows" in propagator.meaning(SOURCE, impact.variable, v) for v in impact.values)
    assert 0 < impact.edits < 1
    assert impacts(chart("de"), "en", [Decision(impact.variable.name, impact.values[0])]) == []


TERMBASE = Termbase(
    Concept(name, f"a {name}", (Term("window", "en"), Term(french, "fr")))
    for name, french in (("pane", "fenêtre"), ("counter", "guichet"))
)


@pytest.mark.parametrize(
    ("text", "values"),
    [("Cinq guichets se trouvent ici.", ["counter"]), ("Voici cinq trous.", []), (" ", [])],
)
def test_terms_are_read_from_typed_text_without_a_model(text, values):
    implied = Propagator("en", termbase=TERMBASE).implied(SOURCE, "fr", text)
    assert [each.value for each in implied] == values


def test_one_topic_covers_every_form_and_place_of_a_word():
    translator = Translator("en", "fr", termbase=TERMBASE)
    (first,), others = (translator.chart(t).variables for t in (SOURCE, "A window, a window."))
    assert topic(SOURCE, "en", first) == "sense:window"
    assert [topic("A window, a window.", "en", each) for each in others] == ["sense:window"] * 2
    assert [each.value_like("counter") for each in others] == ["counter"] * 2


def dictionary(source, target, **words):
    entries = (Entry(word, tuple(Sense((t,)) for t in own.split())) for word, own in words.items())
    return Dictionary.of(entries, source, target)


DICTIONARIES = [
    dictionary("en", "fr", bank="banque rive berge"),
    dictionary("en", "de", bank="Geldinstitut Ufer"),
    dictionary("fr", "de", banque="Geldinstitut", rive="Ufer", berge="Ufer"),
]
ENGINES = [
    Candidate("Dort ist ein Geldinstitut.", "a", 1.0),
    Candidate("Dort ist ein Ufer.", "b", 0.5),
]


@pytest.mark.parametrize(
    ("french", "word"),
    [
        ("Il y a des berges.", "Ufer"),
        ("Voilà une banque.", "Geldinstitut"),
        ("Oui.", "Geldinstitut"),
    ],
)
def test_dictionaries_let_the_french_choose_between_outside_engines(french, word):
    propagator = Propagator("en", dictionaries=DICTIONARIES[2:])
    packed = Hybrid(Translator("en", "de")).chart(
        "There is a bank.", ENGINES, (), [propagator.given({"fr": french})]
    )
    assert Selection(packed).text() == f"Dort ist ein {word}."


def test_dictionaries_make_senses_of_linked_translations():
    propagator = Propagator("en", dictionaries=DICTIONARIES)
    packed = Hybrid(Translator("en", "de")).chart(
        "There is a bank.", ENGINES, (), [propagator.senses]
    )
    assert packed.variables[0].values == ("de:ufer fr:berge", "de:geldinstitut fr:banque")
    implied = propagator.implied("There is a bank.", "fr", "Une rive est là.")
    assert [each.value for each in implied] == ["de:ufer fr:berge"]
    assert (
        Selection(packed, [Decision(implied[0].variable, implied[0].value)]).text()
        == "Dort ist ein Ufer."
    )
