from hypothesis import given, settings
from hypothesis import strategies as st

from engine.memory.keys import query_groups, unit_keys
from tests.engine.memory.pairs import similarity

WORDS = st.sampled_from(["a", "the", "The", "train", "late", "7", "12", "<x1/>", "!", "駅"])


def is_found(query, unit, minimum=75):
    keys = set(unit_keys(unit))
    return any(keys >= set(group) for group in query_groups(query, minimum))


@settings(max_examples=300)
@given(
    st.lists(WORDS, max_size=40),
    st.lists(st.tuples(st.integers(0, 40), st.integers(0, 2), st.lists(WORDS, max_size=2))),
)
def test_a_unit_is_found_at_any_minimum_that_it_reaches(words, edits):
    edited = list(words)
    for place, removed, added in edits:
        edited[place : place + removed] = added
    query, unit = " ".join(words), " ".join(edited)
    if percent := similarity(query, unit):
        assert is_found(query, unit, percent)
        assert is_found(query, unit, min(percent, 75))
        assert all(query_groups(query, percent))


def test_unlike_units_are_not_fetched():
    query = "The train to the old town leaves every hour."
    assert not is_found(query, "The museum is next to the old main entrance.")
    assert not is_found(query, query * 2)


def test_stored_keys_do_not_change():
    assert unit_keys("The train leaves at 9.") == [
        -704603374,
        -175758831,
        1047195577,
        1384154989,
        2077278062,
    ]
