import re

import pytest

from engine.chart.variables import Decision
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.selection.selection import Selection
from tests.engine.packing.packed import offer, packed


def concept(name, english, *french):
    return Concept(
        name, "", (Term(english, "en"), *(Term(t, "fr", status) for t, status in french))
    )


def chart_with(concepts, source, *texts):
    return packed(source, *texts, language="fr", termbase=Termbase(concepts))


WINDOWS = [
    concept("wall", "window", ("fenêtre", "preferred")),
    concept("counter", "window", ("guichet", "preferred")),
]
EMAIL = [concept("mail", "email", ("courriel", "preferred"), ("mél", "forbidden"))]


def test_the_other_sense_is_offered_and_a_decision_brings_it_in():
    chart = chart_with(WINDOWS, "Go to window 3.", "Allez vers fenêtre 3.")
    draft = Selection(chart).draft()
    choice, option = offer(draft, "guichet")
    assert draft.text == "Allez vers fenêtre 3."
    assert choice.shared
    assert (option.decisions, option.origins) == (
        (Decision("sense@6-12", "counter"),),
        ("termbase",),
    )
    assert Selection(chart, option.decisions).text() == "Allez vers guichet 3."


def test_an_engines_own_phrase_for_a_sense_brings_its_article():
    chart = chart_with(
        WINDOWS, "The window is shut.", "La fenêtre est fermée.", "Le guichet est fermé."
    )
    assert Selection(chart, [Decision("sense@4-10", "counter")]).text() == "Le guichet est fermé."
    assert [each.value for each in Selection(chart).implied("Le guichet est clos.")] == ["counter"]


def test_the_preferred_term_replaces_a_forbidden_one():
    chart = chart_with(EMAIL, "Email is quick.", "Mél est rapide.")
    assert Selection(chart).text() == "Courriel est rapide."


def test_the_preferred_term_replaces_a_word_that_is_spelt_like_the_source():
    chart = chart_with(EMAIL, "Send an email today.", "Envoyez un mail aujourd'hui.")
    draft = Selection(chart).draft()
    assert draft.text == "Envoyez un courriel aujourd'hui."
    assert offer(draft, "mail")[1].origins == ("A",)


def test_a_less_trusted_engine_wins_the_place_where_it_has_the_term():
    texts = "Envoyez vite ce message à Anne.", "Expédiez vite ce courriel à Anne."
    chart = chart_with(EMAIL, "Quickly send this email to Anne.", *texts)
    assert Selection(chart).text() == "Envoyez vite ce courriel à Anne."


def test_where_its_place_is_a_guess_a_term_is_only_offered():
    draft = Selection(chart_with(EMAIL, "Send an email.", "Envoyez un message.")).draft()
    choice, option = offer(draft, "courriel")
    assert draft.text == "Envoyez un message."
    assert (
        draft.text[: choice.start] + option.text + draft.text[choice.end :]
        == "Envoyez un courriel."
    )


def test_a_term_of_several_words_is_replaced_whole():
    terms = [
        concept("disk", "hard disk", ("disque dur", "preferred"), ("disque rigide", "forbidden"))
    ]
    chart = chart_with(terms, "The hard disk is full.", "Le disque rigide est plein.")
    assert Selection(chart).text() == "Le disque dur est plein."


def test_a_term_takes_the_ending_of_the_word_that_it_replaces():
    chart = chart_with(WINDOWS, "Three windows are shut.", "Il y a trois fenêtres.")
    assert Selection(chart, [Decision("sense@6-13", "counter")]).text() == "Il y a trois guichets."


def test_a_term_does_not_replace_half_a_word():
    plug = [concept("plug", "plug", ("fiche", "preferred"))]
    for source in ("Install the plug-in.", "Install the plug."):
        assert Selection(chart_with(plug, source, "Installez le plug-in.")).text() == (
            "Installez le plug-in."
        )


@pytest.mark.parametrize(
    ("language", "term", "engine", "expected"),
    [
        ("fr", "accès", "Ouvrez le portail.", "Ouvrez l'accès."),
        ("fr", "flambée", "L’entrée est là.", "La flambée est là."),
        ("fr", "guichet", "Près de la porte.", "Près du guichet."),
        ("fr", "barrière", "Près du portail.", "Près de la barrière."),
        ("fr", "accès", "Allez au portail.", "Allez à l'accès."),
        ("fr", "guichet", "Cette nouvelle porte.", "Ce nouveau guichet."),
        ("fr", "accès", "Pas de porte.", "Pas d'accès."),
        ("fr", "hublot", "Ouvrez l'entrée.", "Ouvrez le hublot."),
        ("es", "portal", "Cerca de la puerta.", "Cerca del portal."),
        ("es", "área", "Abra la puerta.", "Abra el área."),
        ("it", "sportello", "Apri la porta.", "Apri lo sportello."),
        ("de", "Öffnung", "Mit dem Gatter.", "Mit der Öffnung."),
    ],
)
def test_articles_follow_a_term_that_is_put_in(language, term, engine, expected):
    old = re.findall(r"port\w+|entrée|puerta|Gatter", engine)[0]
    terms = Term("gate", "en"), Term(term, language), Term(old, language, "forbidden")
    termbase = Termbase([Concept("gate", "", terms)])
    chart = packed("Open the gate.", engine, language=language, termbase=termbase)
    assert Selection(chart).text() == expected
