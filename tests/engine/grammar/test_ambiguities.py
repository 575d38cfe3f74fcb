from itertools import product

import pytest
from hypothesis import given, settings

from engine.chart.graph import NoReading
from engine.chart.readings import count
from engine.chart.restriction import restrict
from engine.chart.storage import dump_chart, load_chart
from engine.chart.variables import Decision
from tests.engine.grammar.helpers import builtin, chart_by, texts, written
from tests.engine.grammar.test_parser import RULES, as_grammar, count_by_enumeration, strings


def structures(chart):
    return [variable for variable in chart.variables if variable.kind == "structure"]


def test_two_structures_are_one_question_that_a_stored_chart_can_put():
    chart = load_chart(dump_chart(builtin("Teachers like the English book", "fr")))
    (variable,) = structures(chart)
    assert (variable.name, variable.start, variable.end) == ("structure@9-13", 9, 13)
    assert variable.values == ("“like” is a preposition", "“like” is a verb")


@pytest.mark.parametrize("language", ["fr", "de", "es", "cs"])
def test_an_attachment_is_asked_alike_in_every_language(language):
    (variable,) = structures(builtin("She sees the man with the telescope.", language))
    assert variable.name == "structure@17-21:join"
    assert variable.values == (
        "“with the telescope” describes “the man”",
        "“with the telescope” says how, when or where",
    )


def test_an_attachment_shows_in_german_word_order():
    chart = builtin("We can read the newspaper in the garden", "de")
    (variable,) = structures(chart)
    assert [texts(chart, [Decision(variable.name, value)]) for value in variable.values] == [
        ["Wir können die Zeitung im Garten lesen"],
        ["Wir können im Garten die Zeitung lesen"],
    ]


def test_an_unambiguous_sentence_asks_nothing():
    assert not structures(builtin("The old man sleeps in the garden", "fr"))


def test_a_fragment_has_its_questions_too():
    (variable,) = structures(builtin("Alas, she sees the man with the telescope", "fr"))
    assert variable.start == len("Alas, she sees the man ")


def test_readings_that_differ_only_in_a_category_are_told_apart():
    grammar = written(
        'start S\nrule S -> A => "one"\nrule S -> B => "other"\n'
        'rule A -> W => 1\nrule B -> W => 1\nrule W -> "w" => "w"'
    )
    chart = chart_by(grammar, "w")
    (variable,) = structures(chart)
    assert {value: texts(chart, [Decision(variable.name, value)]) for value in variable.values} == {
        "“w” A": ["one"],
        "“w” B": ["other"],
    }


@settings(max_examples=150)
@given(RULES, strings("ab", 2, 4))
def test_answering_every_question_leaves_one_structure_at_most(rules, words):
    if not 2 <= count_by_enumeration(rules, words) <= 12:
        return
    chart = chart_by(as_grammar(rules), " ".join(words))
    names, left = [each.name for each in chart.variables], set()
    for values in product(*(each.values for each in chart.variables)):
        try:
            left.add(count(restrict(chart, dict(zip(names, values, strict=True)))))
        except NoReading:
            continue
    assert left == {1}
