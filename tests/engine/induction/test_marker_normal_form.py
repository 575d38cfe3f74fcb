from hypothesis import given, settings
from hypothesis import strategies as st

from engine.induction.marker_normal_form import Category, is_marker_normal, to_marker_normal_form

S, E, F = map(Category, "SEF")
bodies = st.lists(st.sampled_from([S, E, F, "a", "b"]), max_size=4).map(tuple)
grammars = st.sets(st.tuples(st.sampled_from([S, E, F]), bodies), min_size=2, max_size=7)


def language(productions, start, longest):
    """Every string up to that length, by going over the productions until nothing is new."""
    strings, size = {}, None
    while size != (size := sum(map(len, strings.values()))):
        for head, body in productions:
            made = {""}
            for part in body:
                ends = {part} if isinstance(part, str) else strings.get(part, ())
                made = {a + b for a in made for b in ends if len(a + b) <= longest}
            strings.setdefault(head, set()).update(made)
    return strings.get(start, set())


@settings(max_examples=100)
@given(grammars)
def test_the_language_stays_the_same(productions):
    converted, start = to_marker_normal_form(productions, S)
    assert is_marker_normal(converted)
    assert language(converted, start, 5) == language(productions, S, 5)


def test_balanced_brackets():
    productions = {(S, ("(", E, ")", S)), (S, ("(", E, ")")), (E, ("(", E, ")")), (E, ("+",))}
    converted, start = to_marker_normal_form(productions, S)
    assert is_marker_normal(converted)
    assert language(converted, start, 6) == {"(+)", "((+))", "(+)(+)"}


def test_neighbours_of_one_kind_are_not_in_the_form():
    assert is_marker_normal({(S, (E, "a", F)), (E, ("a",)), (F, ())})
    for body in [(E, F), ("a", "b", E), (E, "a")]:
        assert not is_marker_normal({(S, body)})
