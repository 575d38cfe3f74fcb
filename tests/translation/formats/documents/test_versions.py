from hypothesis import given
from hypothesis import strategies as st

from tests.translation.formats.documents.trips import SEEDED, read
from translation.formats.documents import Changes, Segment, match_versions


def lines(*texts):
    return [Segment(str(number), text) for number, text in enumerate(texts)]


def test_moved_edited_added_and_removed():
    old = lines("Title", "Press the red button", "Unrelated words", "The end")
    new = lines("42", "The end", "Title", "Press the green button")
    assert match_versions(old, new) == Changes({"1": "3", "2": "0"}, {"3": "1"}, ["0"], ["2"])


def test_a_repeated_segment_keeps_the_work_of_its_own_place():
    changes = match_versions(lines("Doors", "Open", "Shops", "Open"), lines("Shops", "Open"))
    assert changes.unchanged == {"0": "2", "1": "3"}


def test_a_key_outweighs_wording():
    old, new = (
        read('{"a": "Save", "b": "Quit"}', "a.json"),
        read('{"c": "Quit", "a": "Keep it"}', "a.json"),
    )
    assert match_versions(old, new) == Changes({"c": "b"}, {"a": "a"}, [], [])


VERSIONS = st.lists(st.sampled_from(["Open", "Open it", "Close", "Save all", "Save"]))


@SEEDED
@given(VERSIONS, VERSIONS)
def test_each_segment_is_accounted_for_once_and_no_work_is_lost(before, after):
    changes = match_versions(lines(*before), lines(*after))
    pairs = changes.unchanged | changes.changed
    assert sorted(map(int, [*pairs, *changes.added])) == list(range(len(after)))
    assert sorted(map(int, [*pairs.values(), *changes.removed])) == list(range(len(before)))
    assert all(after[int(new)] == before[int(old)] for new, old in changes.unchanged.items())
    assert len(changes.unchanged) == sum(min(before.count(t), after.count(t)) for t in set(after))
