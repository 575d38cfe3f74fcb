import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import CODE, escape, is_well_nested
from translation.engines.interface import LanguagePair
from translation.engines.masking import MOVED, REPAIRED, Mask, Translation

PAIR = LanguagePair("en", "de")
SOURCE = "Press <g1>the <x2/> key</g1>, {user_name} &amp; see [1]."
both_styles = pytest.mark.parametrize("reads_tags", [True, False])


@both_styles
@pytest.mark.parametrize(
    "hidden", ["{user_name}", "%(count)d", "%s", "https://a.test/b?c&amp;d", "[1]"]
)
def test_a_placeholder_is_not_sent_and_comes_back_unchanged(reads_tags, hidden):
    mask = Mask(f"Hello {hidden} there", reads_tags)
    assert mask.text == ("Hello <x1/> there" if reads_tags else "Hello [1] there")
    answer = mask.text.replace("Hello", "Hallo").replace("there", "dort")
    assert mask.restore(answer, PAIR) == Translation(f"Hallo {hidden} dort")


@pytest.mark.parametrize(
    ("source", "answer", "restored", "warning"),
    [
        ("Hello {user_name}", "Hallo", "Hallo {user_name}", REPAIRED),
        ("Press <x1/> now.", "Drücke jetzt.", "Drücke <x1/> jetzt.", REPAIRED),
        ("Press <x1/> now.", "Drücke [1] [1] jetzt [7].", "Drücke <x1/> jetzt.", REPAIRED),
        ("Open <g1>Writer</g1>.", "Öffne Writer[2].", "Öffne <g1>Writer</g1>.", REPAIRED),
        ("Open <g1>it</g1> now.", "Öffne [ 1 ] es [2] jetzt.", "Öffne <g1>es</g1> jetzt.", ""),
        ("Move %s to %d now", "Nach [2] nun [1] tun", "Nach %d nun %s tun", MOVED),
        ("Hello {name}", "[1] Hallo", "{name} Hallo", MOVED),
    ],
)
def test_a_lost_or_moved_code_is_put_back_or_flagged(source, answer, restored, warning):
    assert Mask(source, False).restore(answer, PAIR) == Translation(restored, warning)


@both_styles
def test_markup_in_an_answer_stays_text(reads_tags):
    restored = Mask("Hello", reads_tags).restore("<script>a & b</script>", PAIR)
    assert restored.text == "&lt;script>a &amp; b&lt;/script>"


def test_tags_are_recognised_as_services_rewrite_them():
    restored = Mask('Say "a" <x1/> now', True).restore("Sag &quot;a&quot; <X1></x1> nun", PAIR)
    assert restored == Translation('Sag "a" <x1/> nun')


@both_styles
@given(st.text("ab <&[1]{}%s.\n", max_size=20))
def test_an_echo_restores_the_source(reads_tags, text):
    source = f"{escape(text)}Go <g1>on</g1> <x2/>"
    mask = Mask(source, reads_tags)
    assert mask.restore(mask.text, PAIR) == Translation(source)


JUNK = ["Wort", " ", ".", "<", "&", "<g1>", "</g1>", "<x2/>", "<x3/>", "[1]", "[2]", "[3]", "[9]"]


@both_styles
@given(st.lists(st.sampled_from(JUNK), max_size=10))
def test_whatever_comes_back_ends_with_the_sources_codes(reads_tags, pieces):
    text = Mask(SOURCE, reads_tags).restore("Ja " + "".join(pieces), PAIR).text
    assert sorted(CODE.findall(text)) == sorted(CODE.findall(SOURCE))
    assert is_well_nested(text)
    assert text.count("{user_name}") == 1
