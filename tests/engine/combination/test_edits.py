import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.combination.edits import Edit, can_be_made, differences, edits_towards, with_edits
from engine.text.codes import CODE, is_well_nested
from engine.text.tokens import tokenise, words_of

WORDS = st.sampled_from(["das", "Das", "Fenster", "ist", "zu", "offen", "und", "Tür"])
SENTENCES = st.lists(WORDS, min_size=1, max_size=8).map(" ".join)


def edited(text, start, stop, new):
    tokens, edit = tokenise(text, "de"), Edit(start, stop, tuple(words_of(new, "de")))
    return with_edits(text, tokens, [edit]) if can_be_made(text, tokens, edit) else None


@pytest.mark.parametrize(
    ("text", "start", "stop", "new", "result"),
    [
        ("Das Fenster ist zu.", 0, 2, "Der Schalter", "Der Schalter ist zu."),
        ("Das Fenster ist zu.", 3, 3, "heute", "Das Fenster ist heute zu."),
        ("Das Fenster ist nun zu.", 3, 4, "", "Das Fenster ist zu."),
        ("Es ist zu, ja.", 3, 5, "", "Es ist zu."),
        ("Das <g1>Fenster</g1> ist zu.", 1, 2, "Tor", "Das <g1>Tor</g1> ist zu."),
        ("Das <g1>Tor</g1> ist zu.", 1, 1, "alte", "Das alte <g1>Tor</g1> ist zu."),
        ("Das <g1>Tor</g1> ist zu.", 2, 2, "dort", "Das <g1>Tor</g1> dort ist zu."),
        (" Fenster\n", 0, 1, "Tür &amp; Tor", " Tür &amp; Tor\n"),
        ("Das <g1>Fenster</g1> ist zu.", 0, 2, "Der Schalter", None),
        ("Das <g1>Fenster</g1> ist zu.", 1, 2, "", None),
        ("Das <x1/> ist zu.", 1, 2, "Fenster", None),
        ("Das Fenster\nist zu.", 1, 2, "Tor", None),
        ("Fenster", 0, 1, "", None),
    ],
)
def test_an_edit_keeps_codes_and_layout_or_is_not_made(text, start, stop, new, result):
    assert edited(text, start, stop, new) == result


@given(SENTENCES, SENTENCES)
def test_the_differences_together_turn_a_draft_into_the_other_text(draft, other):
    goal = words_of(other, "de")
    found = differences(words_of(draft, "de"), goal)
    edits = [Edit(ours.start, ours.stop, tuple(goal[n] for n in theirs)) for ours, theirs in found]
    assert with_edits(draft, tokenise(draft, "de"), edits) == other


@given(st.lists(WORDS, min_size=1, max_size=6), st.data(), SENTENCES)
def test_edits_change_their_own_words_and_no_code(words, data, other):
    first = data.draw(st.integers(0, len(words) - 1))
    last = data.draw(st.integers(first, len(words) - 1))
    words[first] = "<g1>" + words[first]
    words[last] += "</g1>"
    text = " ".join(words)
    tokens = tokenise(text, "de")
    draft = [token.word for token in tokens]
    for edit in edits_towards(draft, words_of(other, "de")):
        if can_be_made(text, tokens, edit):
            result = with_edits(text, tokens, [edit])
            assert words_of(result, "de") == edit.made_in(draft)
            assert CODE.findall(result) == CODE.findall(text)
            assert is_well_nested(result)
            assert "<g1></g1>" not in result
