from pathlib import Path

import pytest

from engine.chart.readings import count
from engine.chart.variables import Decision
from engine.learning.training import train
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry, Sense
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.model.trained import Model
from engine.selection.selection import Selection
from tests.engine.grammar.helpers import builtin, chart_by, pick, texts, written

DEMO = Path(__file__).parents[3] / "translation/demo/data/corpus.tsv"
TEACHERS, WINDOWS = "Teachers like the English book", "There are three windows in the room"
LIKINGS = [
    "Le livre anglais plaît aux professeurs",
    "Le livre anglais plaît à des professeurs",
    "Les professeurs aiment le livre anglais",
    "Des professeurs aiment le livre anglais",
]
BOOKINGS = [
    "Les professeurs comme les anglais réservent",
    "Des professeurs comme les anglais réservent",
]


def concept(name, **terms):
    return Concept(name, "", tuple(Term(text, language) for language, text in terms.items()))


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    heading, *rows = (line.split("\t") for line in DEMO.read_text("utf-8").splitlines())
    corpora = {each: [(row[0], row[heading.index(each)]) for row in rows] for each in ("fr", "de")}
    train("en", corpora, folder := tmp_path_factory.mktemp("grammar") / "model")
    return {each: Model.load(folder, each) for each in corpora}


def test_two_structures_have_six_translations():
    chart = builtin(TEACHERS, "fr")
    assert (set(texts(chart)), count(chart)) == ({*LIKINGS, *BOOKINGS}, 6)


@pytest.mark.parametrize("chosen", LIKINGS)
def test_choosing_a_liking_removes_the_booking_from_german(chosen):
    german = builtin(TEACHERS, "de")
    (inferred,) = Selection(builtin(TEACHERS, "fr")).implied(chosen)
    left = texts(german, [Decision(inferred.variable, inferred.value)])
    assert set(texts(german)) - set(left) == {"Lehrer wie die Engländer buchen"}


def test_picking_the_booking_leaves_only_it_in_german():
    decisions = pick(builtin(TEACHERS, "fr"), BOOKINGS[0])
    assert texts(builtin(TEACHERS, "de"), decisions) == ["Lehrer wie die Engländer buchen"]


def test_four_structures_are_two_questions():
    chart = builtin("Visiting relatives would beat entertaining children", "de")
    assert count(chart) == len(texts(chart)) == 4
    assert [len(variable.values) for variable in chart.variables] == [2, 2]


def test_the_sense_of_window_carries_over_both_ways():
    french, german = builtin(WINDOWS, "fr"), builtin(WINDOWS, "de")
    counter = pick(french, "Il y a trois guichets dans la salle")
    assert texts(german, counter) == ["Es gibt drei Schalter im Zimmer"]
    (choice,) = Selection(french).draft().choices
    assert texts(german, choice.decisions) == ["Es gibt drei Fenster im Zimmer"]
    counter = pick(german, "Es gibt drei Schalter im Zimmer")
    assert texts(french, counter) == ["Il y a trois guichets dans la salle"]


def test_the_termbases_senses_replace_the_grammars():
    termbase = Termbase(
        [concept("shop", en="window", fr="vitrine"), concept("ship", en="window", fr="hublot")]
    )
    chart = builtin("I see the window", "fr", termbase=termbase)
    assert [(each.name, each.values) for each in chart.variables] == [
        ("sense@10-16", ("shop", "ship"))
    ]
    assert texts(chart, [Decision("sense@10-16", "shop")]) == ["Je vois la vitrine"]
    assert texts(chart, [Decision("sense@10-16", "ship")]) == ["Je vois le hublot"]


def test_a_term_does_not_foreclose_its_words():
    termbase = Termbase([concept("psu", en="power supply", de="Netzteil")])
    text = "Amplifiers with higher power supply the main array of loudspeakers"
    assert "mit höherer Leistung versorgen" in texts(builtin(text, "de", termbase=termbase))[0]
    assert texts(builtin("We need new power supplies", "de", termbase=termbase)) == [
        "Wir brauchen neue Netzteile"
    ]


@pytest.mark.parametrize(
    ("language", "term", "expected"),
    [
        ("fr", "vieille ville", "Mary attend dans la vieille ville"),
        ("de", "Altstadt", "Mary wartet in der Altstadt"),
        ("cs", "staré město", "Mary čeká ve starém městě"),
    ],
)
def test_a_term_is_inflected(language, term, expected):
    termbase = Termbase([concept("centre", en="historic quarter", **{language: term})])
    chart = builtin("Mary waits in the historic quarter", language, termbase=termbase)
    assert texts(chart)[0] == expected


def test_a_dictionarys_words_are_parsed_and_inflected():
    entries = [
        Entry(word, (Sense((translation,)),), kind)
        for word, translation, kind in [
            ("turtle", "tortue", "noun"),
            ("admire", "admirer", "verb"),
            ("lazy", "paresseux", "adjective"),
        ]
    ]
    lexicon = Lexicon([Dictionary.of(entries, "en", "fr")])
    assert texts(builtin("We admire the lazy turtles", "fr", lexicon=lexicon)) == [
        "Nous admirons les tortues paresseuses"
    ]


def test_forty_words_have_the_39th_catalan_number_of_readings_in_a_cubic_chart():
    grammar = written('start X\nrule X -> X X => 1 2\nrule X -> "a" => "b"')
    chart = chart_by(grammar, " ".join("a" * 40))
    assert count(chart) == 680425371729975800390
    assert len(chart.graph.rule) < 40**3 / 5


def test_twenty_prepositional_phrases_are_counted_exactly():
    chart = builtin("The man sees the woman" + " in the park with the dog" * 10, "de")
    assert count(chart) == 24466267020  # the 21st Catalan number
    assert len(chart.variables) == 20


def test_weights_rank_and_words_are_moved_inserted_and_deleted():
    grammar = written(
        'start S\nrule S -> V NP "from" NP => 2 3 "se" 1 weight 0.9\n'
        'rule S -> V NP "from" NP => 3 "se" 2 1 weight 0.1\nrule NP -> Det N => 1 2\n'
        'rule Det -> "the" =>\nrule V -> "fetch" => "lao"\n'
        'rule N -> "book" => "kitab"\nrule N -> "office" => "daftar"',
        target="ur",
    )
    assert texts(chart_by(grammar, "Fetch the book from the office!")) == [
        "Kitab daftar se lao!",
        "Daftar se kitab lao!",
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("", ""),
        ("?!", "?!"),
        ("Frobnicate", "Frobnicate"),
        ("The old man frobs the apple.", "Le vieil homme frobs la pomme."),
        ("I sleep. Zzz zzz.", "Je dors. Zzz zzz."),
        ("<x1/>She sees the <g2>red</g2> car.", "<x1/>Elle voit la voiture <g2>rouge</g2>."),
        ("a dog &amp; a cat", "un chien &amp; un chat"),
    ],
)
def test_there_is_never_a_dead_end(source, expected):
    assert Selection(builtin(source, "fr")).text() == expected


def test_with_no_time_the_source_still_comes_through():
    assert texts(builtin("The dog sleeps", "fr", seconds=0)) == ["The dog sleeps"]


def test_a_fragment_joins_the_models_edges(models):
    text = "Welcome to the station, my hungry horses."
    draft = Selection(builtin(text, "fr", model=models["fr"])).text()
    assert draft.startswith("Bienvenue")
    assert "mes chevaux affamés" in draft


def test_a_structure_carries_over_beside_a_model(models):
    text = "Entertaining children can be expensive."
    french, german = (builtin(text, each, model=models[each]) for each in ("fr", "de"))
    (variable,) = (each for each in french.variables if each.kind == "structure")
    drafts = [
        [Selection(chart, [Decision(variable.name, value)]).text() for chart in (french, german)]
        for value in variable.values
    ]
    assert [each[1] for each in drafts] == [
        "Kinder zu unterhalten kann teuer sein.",
        "Unterhaltsame Kinder können teuer sein.",
    ]
    other = next(each for each in drafts if each[0] != Selection(french).text())
    assert Selection(german, pick(french, other[0])).text() == other[1]
