import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.neural.anchored_text import AnchoredText
from engine.neural.masking import Mask
from engine.packing.code_repair import has_codes_of
from engine.text.codes import is_well_nested


def mask_of(source):
    return Mask(source, ("en", "de"), lambda character: character.isascii() and character != "<")


def answered(mask, *words, prefix=""):
    """Each word is written as `target=source`, where the second part says what it translates."""
    written = AnchoredText("", [])
    for word in words:
        text, _, original = word.partition("=")
        offset = mask.shown.offsets[mask.shown.text.index(original or text.strip())]
        written += AnchoredText(text, [offset] * len(text))
    return mask.restore(written, prefix)


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("Hello {name}, you have %d messages.", "Hello X1, you have 57 messages."),
        ("<x1/> files copied", "57 files copied"),
        ("Open the <x1/> settings", "Open the X1 settings"),
        ("See https://example.org/a?b=1&amp;c=2.", "See X1."),
        ("Ask @ada or ada@example.org about /etc/hosts", "Ask X1 or X2 about X3"),
        ("X1 is not {0}, and {0} is {1}", "X1 is not X2, and X2 is X3"),
        ("Dvořák wrote Москва слезам then", "X1 wrote X2 then"),
        ("50% off, <g1>this &amp; that</g1>", "50% off, this & that"),
        ("<x1/>Title<x2/>", "Title"),
        ("Well done 🎉", "Well done "),
        ("Title<x1/>Text", "Title\nText"),
        ("first<x1/>second", "first second"),
        ("a wrapped\nline", "a wrapped line"),
    ],
)
def test_what_the_model_sees_and_that_it_all_comes_back(source, shown):
    mask = mask_of(source)
    assert mask.shown.text == shown
    assert mask.restore(mask.shown) == source


def test_a_code_inside_a_word_does_not_cut_it():
    mask = mask_of("the trans<x1/>lation ends")
    assert mask.restore(mask.shown) == "the translation<x1/> ends"


def test_codes_follow_their_words():
    mask = mask_of("Open <g1>the file</g1> <x2/> now.<x3/>")
    words = "Jetzt=now", " X1", " die=the", " Datei=file", " öffnen=Open", "."
    assert answered(mask, *words) == "Jetzt <x2/> <g1>die Datei</g1> öffnen.<x3/>"


def test_a_placeholder_that_is_dropped_comes_back_and_one_repeated_goes():
    mask = mask_of("Ask {who} about {what}.")
    assert answered(mask, "Frag=Ask", " nach=about", " X2", " X2", ".") == "Frag {who} nach {what}."


def test_after_a_prefix_only_what_it_lacks_is_put_in():
    mask = mask_of("<g1>Ask</g1> {who} about <g2>the new {what}</g2> now")
    prefix = "<g1>Frag</g1> {who} nach <g2>dem "
    assert mask.hide(prefix).text == "Frag X1 nach dem "
    rest = answered(mask, "neuen=new", " X2", " jetzt=now", prefix=prefix)
    assert rest == "neuen {what}</g2> jetzt"


PARTS = ["word", "Two", " ", " ", ".", ",", "\n", "{a}", "%d", "ř", "🎉", "&lt;", "&amp;", "X1"]


@st.composite
def coded_texts(draw):
    parts = draw(st.lists(st.sampled_from(PARTS), max_size=10))
    for number in range(1, draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(parts)))
        end = draw(st.integers(start, len(parts)))
        paired = f"<g{number}>{''.join(parts[start:end])}</g{number}>"
        parts[start:end] = [draw(st.sampled_from([paired, f"<x{number}/>"]))]
    return "".join(parts)


@given(coded_texts(), st.lists(st.sampled_from(["Wort", " ", ".", "X1", " X2", "57", "<", "&"])))
def test_whatever_the_model_writes_the_codes_and_placeholders_are_the_sources(source, parts):
    mask, text = mask_of(source), "".join(parts)
    offsets = [n * 7 % max(1, len(source)) for n in range(len(text))]
    restored = mask.restore(AnchoredText(text, offsets))
    assert has_codes_of(source, restored)
    assert is_well_nested(restored)
    for hidden in ("{a}", "ř", "🎉"):
        assert restored.count(hidden) == source.count(hidden)
