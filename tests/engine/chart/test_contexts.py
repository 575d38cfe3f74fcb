from hypothesis import given

from engine.chart.contexts import ALWAYS, NEVER
from tests.engine.small_charts import WORLDS, context_of, formulas, holds


def models(formula):
    return [world for world in WORLDS if holds(formula, world)]


@given(formulas)
def test_a_context_holds_where_its_formula_does(formula):
    context = context_of(formula)
    assert [world for world in WORLDS if context.given(world) == ALWAYS] == models(formula)


@given(formulas, formulas)
def test_contexts_are_equal_exactly_when_equivalent(first, second):
    assert (context_of(first) == context_of(second)) == (models(first) == models(second))


@given(formulas)
def test_projection_keeps_the_values_that_some_model_has(formula):
    about_q = context_of(formula).about(frozenset("q"))
    possible = {value for value in "abc" if about_q.given({"q": value}) != NEVER}
    assert about_q.names <= {"q"}
    assert possible == {world["q"] for world in models(formula)}


@given(formulas)
def test_settled_variables_are_those_with_one_value_in_all_models(formula):
    values = {name: {world[name] for world in models(formula)} for name in "pqr"}
    expected = {name: each.pop() for name, each in values.items() if len(each) == 1}
    assert context_of(formula).settled == expected
