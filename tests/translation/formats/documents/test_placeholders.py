import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import is_well_nested
from tests.translation.formats.documents.trips import SEEDED
from translation.formats.documents.inline import Codes, spell
from translation.formats.documents.placeholders import protect, protect_string

PLACEHOLDERS = "%s %1$s %5.2f %ld %@ %(name)s {} {0} {user_name} {0:>8} {{x}} ${id} %{n} %1 %Y"
PLACEHOLDERS += " %name% :name %<n>.2f #{n} $name $user$ __n__ @:menu.open {0,-8:N2} %1$#@files@"


@pytest.mark.parametrize("text", [*PLACEHOLDERS.split(), "{n, number, percent}", "{{ a | b }}"])
def test_a_placeholder_is_one_code(text):
    codes = Codes(protect_string([f"Say {text} now"]))
    assert (codes.source, codes.labels) == ("Say <x1/> now", {"<x1/>": text})


@pytest.mark.parametrize("text", ["50% off", "100%sure", "a%2Fb", "{a set, of things}", "$5 or $6"])
def test_prose_is_left_alone(text):
    assert protect([text]) == [text]


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("%a1%%b2% or %d%% of %dx%d", ["%a1%", "%b2%", "%d", "%%", "%d", "%d"]),
        ("At 10:30, see http://a.b or std::vector. Note:this", []),
        ("[installed,local] between '{' and '}'", []),
        ("{0} None|[1,*] :count cups", ["{0}", "|[1,*]", ":count"]),
    ],
)
def test_one_frameworks_placeholders_are_told_from_anothers(text, codes):
    assert list(Codes(protect_string([text])).labels.values()) == codes


def test_tags_in_a_string_are_codes_but_words_in_brackets_are_not():
    codes = Codes(protect_string(["<b>Usage</b>: cp <file><br>"]))
    assert codes.source == "<g1>Usage</g1>: cp &lt;file><x2/>"


def test_icu_syntax_is_protected_and_keeps_its_order():
    codes = Codes(protect_string(["{n, plural, one {# cat} other {# cats}}"]))
    assert codes.source == "<x1/><x2/> cat<x3/><x4/> cats<x5/>"
    written = spell(codes.decode("<x3/><x2/> chat<x1/><x4/> chats", "1"))
    assert written == "{n, plural, one {# chat} other {# chats}}"


@SEEDED
@given(st.lists(st.sampled_from([*"{}%s<>/b #'&;", "{n, plural, one {", "<b>", "</b>", "<i>"])))
def test_any_string_survives_being_coded(parts):
    codes = Codes(protect_string(["".join(parts)]))
    assert is_well_nested(codes.source)
    assert spell(codes.decode(codes.source, "1")) == "".join(parts)
