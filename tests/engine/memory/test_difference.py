from hypothesis import given
from hypothesis import strategies as st

from engine.memory.difference import difference

TEXTS = st.lists(st.sampled_from(["a", "bc", " ", "\n", ".", "<x1/>", "&amp;"])).map("".join)


def test_a_changed_phrase_is_one_change_and_codes_stay_whole():
    assert difference("The last bus is <x1/>.", "The first train is <x2/>.") == [
        ("same", "The "),
        ("removed", "last bus"),
        ("added", "first train"),
        ("same", " is "),
        ("removed", "<x1/>"),
        ("added", "<x2/>"),
        ("same", "."),
    ]


@given(TEXTS, TEXTS)
def test_both_texts_can_be_read_from_the_changes(old, new):
    changes = difference(old, new)
    assert "".join(text for kind, text in changes if kind != "added") == old
    assert "".join(text for kind, text in changes if kind != "removed") == new
