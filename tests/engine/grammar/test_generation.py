from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.analysis.source import analyse
from engine.chart.readings import count, count_trees
from engine.forest import Forest
from engine.grammar.inflection import Inflector
from engine.grammar.loading import builtin_grammar
from engine.grammar.reader import shipped
from engine.proposers.grammar import GrammarProposer
from tests.engine.grammar.helpers import builtin, chart_by, texts, written

KAYS_FACE = "Her face seemed to have become thinner"


def test_kays_eight_translations_agree_in_gender():
    expected = {
        f"{face} {seemed} être devenu{e} plus {thin}"
        for (face, e), seemed in product(
            [("Sa figure", "e"), ("Son visage", "")], ["paraissait", "semblait"]
        )
        for thin in ("maigre", f"petit{e}")
    }
    chart = builtin(KAYS_FACE, "fr")
    assert (set(texts(chart)), count(chart)) == (expected, 8)


def test_without_its_contexts_the_same_chart_reads_24():
    forest = Forest(analyse(KAYS_FACE, "en"), "fr", {})
    GrammarProposer(builtin_grammar("en", "fr")).propose(forest)
    chart = forest.build().chart
    assert (count_trees(chart.graph), count(chart)) == (24, 8)
    assert [variable.kind for variable in chart.variables] == ["wording"]


def test_each_sentence_agrees_on_its_own():
    chart = builtin("The woman is old. The man is old.", "fr")
    assert texts(chart) == ["La femme est vieille. L'homme est vieux."]


def test_a_sentence_that_cannot_agree_falls_back_on_fragments():
    grammar = written(
        "start S\nagree g in S: m, f\nrule S -> N A => 1[@g] 2[@g]\n"
        'rule N -> "girl" => [g=f] "fille"\nrule A -> "tall" => [g=m] "grand"'
    )
    assert texts(chart_by(grammar, "girl tall")) == ["fille grand"]


@pytest.mark.parametrize(
    ("source", "language", "expected"),
    [
        ("the key of the house", "fr", "la clé de la maison"),
        ("the key of the shop", "fr", "la clé du magasin"),
        ("the key of the hotel", "fr", "la clé de l'hôtel"),
        ("the key of a shop", "fr", "la clé d'un magasin"),
        ("the keys of the children", "fr", "les clés des enfants"),
        ("her school", "fr", "son école"),
        ("this old man", "fr", "ce vieil homme"),
        ("I drink water", "fr", "Je bois de l'eau"),
        ("I do not love her", "fr", "Je ne l'adore pas"),
        ("the key of the hotel", "es", "la llave del hotel"),
        ("the dog and the church", "es", "el perro y la iglesia"),
        ("the cold water", "es", "el agua fría"),
        ("the way to the school", "de", "the way zur Schule"),
        ("a cat with the sister", "cs", "kočka se sestrou"),
    ],
)
def test_contraction_and_elision(source, language, expected):
    assert texts(builtin(source, language))[0] == expected


def joined_by_hand(words):
    text = " ".join(words) + " "
    for left in ("le", "de"):
        text = f" {text}".replace(f" {left} ami", f" {left[0]}'ami")[1:]
    for both, one in [("de le", "du"), ("à le", "au"), ("à les", "aux")]:
        while f" {both} " in f" {text}":
            text = f" {text}".replace(f" {both} ", f" {one} ")[1:]
    return text.strip()


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(["à", "de", "le", "les", "ami", "chat", ""]), min_size=1, max_size=6)
)
def test_words_join_the_same_however_the_sentence_is_bracketed(words):
    entries = [f'rule X -> "w{n}" => {word and repr(word)}' for n, word in enumerate(words)]
    grammar = written(
        "start X\nrule X -> X X => 1 2\ncontract: à le = au, à les = aux, de le = du\n"
        "elide before am: le = l', de = d'\n" + "\n".join(entries).replace("'", '"')
    )
    chart = chart_by(grammar, " ".join(f"w{n}" for n in range(len(words))))
    assert texts(chart) == [joined_by_hand(filter(None, words))]


@pytest.mark.parametrize(
    ("language", "lemma", "inflection", "expected"),
    [
        ("fr", "château", "noun", ["château", "châteaux"]),
        ("fr", "salle d'attente", "f", ["salle d'attente", "salles d'attente"]),
        ("fr", "visite guidée", "f", ["visite guidée", "visites guidées"]),
        ("es", "casco antiguo", "noun", ["casco antiguo", "cascos antiguos"]),
        ("de", "Rathaus", "n", ["Rathaus", "Rathäuser", "Rathäusern"]),
        ("en", "power supply", "en-noun", ["power supply", "power supplies"]),
        ("fr", "bleu", "verb", []),
    ],
)
def test_the_longest_ending_gives_the_forms(language, lemma, inflection, expected):
    forms = Inflector(shipped(f"{language}-forms").statements).forms(lemma, inflection)
    assert [form.text for form in forms] == expected
