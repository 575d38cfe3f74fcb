import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from translation.formats.documents import Segment, State, Target
from translation.formats.documents.cuts import append, cut, join, place_to_cut, whole_of
from translation.formats.documents.recoding import protect_pair

WORDS = st.lists(st.sampled_from(["one", "R&amp;D", "<x1/>", "<g2>a b</g2>", "end."]), min_size=2)


@settings(max_examples=100)
@given(WORDS.map(" ".join), st.integers(0, 40))
def test_parts_that_copy_their_sources_join_to_the_source(source, offset):
    try:
        start = place_to_cut(source, offset)
    except InputError:
        return
    whole = Segment("7", source)
    parts = cut(whole, [start], "fr")
    assert [whole_of(part.id, {"7": [start]}) for part in parts] == [("7", 0), ("7", start)]
    joined = join(whole, [start], [Target(part.source, State.APPROVED) for part in parts])
    assert joined.text.replace(" ", "") == source.replace(" ", "")
    assert joined.state == State.APPROVED


@pytest.mark.parametrize(
    ("first", "second", "both"),
    [("Un.", "Deux.", "Un. Deux."), ("一。", "二。", "一。二。"), ("Un", ", deux", "Un, deux")],
)
def test_parts_are_spaced_as_their_script_asks(first, second, both):
    assert append(first, second) == both


@pytest.mark.parametrize(
    ("pair", "coded"),
    [
        (
            ("%s of <g1>{n}</g1>", "<g1>{n}</g1> de %s"),
            ("<x1/> of <g2><x3/></g2>", "<g2><x3/></g2> de <x1/>"),
        ),
        (("&lt;b>Hi&lt;/b>", "&lt;b>Salut&lt;/b>"), ("<g1>Hi</g1>", "<g1>Salut</g1>")),
        (("50% off &amp; more", "-50 % de plus"), ("50% off &amp; more", "-50 % de plus")),
    ],
)
def test_a_memorys_placeholders_become_codes(pair, coded):
    assert protect_pair(*pair, {})[:2] == coded
