"""What each string format offers, and what its own program makes of an export."""

import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.text.codes import escape
from tests.bad_input.harness import SAMPLES
from tests.translation.formats.documents.strings import consumers
from tests.translation.formats.documents.strings.consumers import LRELEASE, needs
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.documents import State, Target, extract
from translation.formats.documents.registry import detect_format
from translation.formats.documents.stored import spelled

AWKWARD = """@l'été: "50 %" & <3 {ou} 60 % #1 \\n ☕"""


def sample(suffix):
    return (SAMPLES / f"guide.{suffix}").read_text(encoding="utf-8")


def export(suffix, language, **texts):
    """`texts` are by the number of the segment, as `s0`."""
    count = len(read(sample(suffix), f"a.{suffix}", language))
    return write(
        sample(suffix), f"a.{suffix}", [texts.get(f"s{n}") for n in range(count)], language
    )


OFFERED = {
    "xml": {
        "buy": "Buy a\xa0ticket, it's   easy",
        "leaves": "<x1/> leaves <g2>now</g2>",
        "help": "Ask <g1>us</g1>",
        "tickets[one]": "<x1/> ticket to <x2/>",
        "tickets[other]": "<x1/> tickets to <x2/>",
        "classes[0]": "First",
    },
    "strings": {"buy": 'Buy a "ticket"…', "leaves": "<x1/> leaves at <x2/>", "Help": "Help"},
    "stringsdict": {
        "tickets": "Buy <x1/>",
        "tickets/count[one]": "a ticket",
        "tickets/count[other]": "<x1/> tickets",
    },
    "xcstrings": {
        "Buy": "Buy",
        "Help": "Help",
        "tickets": "Buy <x1/>",
        "tickets[n/one]": "<x1/> ticket",
        "tickets[n/other]": "<x1/> tickets",
    },
    "yml": {
        "buy": "Buy a ticket",
        "leaves": "<x1/> leaves",
        "help": "Ask at the window",
        "tickets[zero]": "No tickets",
        "tickets[one]": "<x1/> ticket",
        "tickets[other]": "<x1/> tickets",
        "classes.0": "First",
    },
    "properties": {
        "buy": "Buy a ticket…",
        "leaves": "<x1/> doesn't leave",
        "tickets": "<x1/>No tickets<x2/>One ticket<x3/><x4/> tickets<x5/>",
    },
    "resx": {"buy": "&amp;Buy", "leaves": "<x1/> leaves at <x2/>"},
    "ts": {
        "Window/%1 leaves": "<x1/> leaves",
        "Window/%n ticket(s)[one]": "<x1/> ticket(s)",
        "Window/%n ticket(s)[other]": "<x1/> ticket(s)",
    },
    "ftl": {
        "-brand": "Rail",
        "buy": "Buy from <x1/>",
        "buy.title": "Ask at\nthe window",
        "tickets": "Buy <x1/> now",
        "tickets#1[one]": "one ticket",
        "tickets#1[other]": "<x1/> tickets",
    },
}


@pytest.mark.parametrize("suffix", OFFERED)
def test_what_is_offered(suffix):
    assert {s.id: s.source for s in read(sample(suffix), f"a.{suffix}", "de")} == OFFERED[suffix]


@pytest.mark.parametrize(
    ("suffix", "number", "note", "limit"),
    [
        ("xml", 0, "On the button. [CHAR LIMIT=30]", 30),
        ("strings", 0, "On the button, max 30 characters", 30),
        ("strings", 1, "A train", None),
        ("xcstrings", 1, "A link", None),
        ("yml", 0, "On the button", None),
        ("yml", 1, "A train", None),
        ("properties", 0, "On the button", None),
        ("resx", 0, "{MaxLength=30}", 30),
        ("ts", 0, "A train", None),
        ("ftl", 1, "On the button", None),
    ],
)
def test_comments_and_limits_reach_the_revisor(suffix, number, note, limit):
    segment = read(sample(suffix), f"a.{suffix}")[number]
    assert (segment.notes, segment.max_length) == ((note,), limit)


@pytest.mark.parametrize(
    ("suffix", "name", "format_id"),
    [
        ("xml", "a.xml", "android"),
        ("resx", "a.xml", "resx"),
        ("ts", "a.xml", "qt"),
        ("stringsdict", "a.plist", "stringsdict"),
        ("xcstrings", "a.json", "xcstrings"),
    ],
)
def test_a_format_is_known_by_its_content(suffix, name, format_id):
    assert detect_format(sample(suffix).encode(), name).id == format_id


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.ts", "export const a = 1;", "TypeScript"),
        ("a.ftl", "<#if a>${b}</#if>", "not valid Fluent: line 1"),
        ("a.strings", '"a" = "b";\n"c" = "d"\n"e" = "f";', "line 2"),
        ("a.yml", "a: b\n c: d", "not valid YAML.*line 2"),
        ("a.yml", "[" * 200, "limit of 100"),
        ("a.xml", "<resources><string>a</resources>", "not well-formed"),
        ("a.xcstrings", "{}", "not a string catalogue"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(name, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


def test_yaml_builds_no_object_and_follows_no_alias():
    doubling = "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
    text = f"a0: &a0 Hi\n{doubling}b: !!python/name:os.getcwd x\n"
    assert sources(text, "a.yml") == ["Hi"]


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["LF", "CRLF"])
@pytest.mark.parametrize("suffix", ["xml", "strings", "yml", "properties", "resx", "ftl"])
@settings(max_examples=15)
@given(st.text(st.sampled_from("aé☕😀 \n'\"\\@?#:=-*.[]{}|&<>!,"), min_size=1))
def test_any_translation_is_read_back_as_it_was_typed(suffix, newline, text):
    text, name = f"{text.strip()}.", f"a.{suffix}"
    if suffix == "ftl":
        text = "\n".join(line.strip() for line in text.split("\n"))
    file = sample(suffix).replace("\n", newline)
    rest = read(file, name, "de")[1:]
    merged = write(file, name, [escape(text), *[None] * len(rest)], "de")
    first, *others = extract(merged.encode(), name, "de", "de")
    if suffix == "ftl":  # whose literals are codes
        assert consumers.fluent(f"{merged}\nshown = {{ -brand }}", "de")("shown") == text
    else:
        assert spelled(first) == text
    assert others == rest
    assert merged.count("\n") == merged.count(newline)


@needs("aapt2")
def test_aapt_compiles_an_export(tmp_path):
    texts = {"s0": escape(AWKWARD), "s1": "<g2>Départ</g2> : <x1/>", "s5": "<x2/> : 5 % de <x1/>"}
    merged = export("xml", "fr", **texts)
    listing = consumers.aapt(merged, tmp_path)
    assert f'"{AWKWARD}"' in listing
    assert 'many="%2$s : 5 %% de %1$d"' in listing
    assert '<b>Départ</b> : <xliff:g id="train">%1$s</xliff:g>' in merged


@needs("java")
def test_java_formats_an_export(tmp_path):
    choice = "<x1/>Aucun<x2/>Un<x3/><x4/> d'un coup<x5/>"
    merged = export("properties", "fr", s0=escape(AWKWARD), s1="L'{a} d'<x1/>", s2=choice)
    assert merged.isascii()
    assert consumers.java(merged, tmp_path) == [AWKWARD, "L'{a} d'5", "5 d’un coup"]


@needs("ruby")
def test_rails_loads_an_export(tmp_path):
    merged = export("yml", "no", s0=escape(AWKWARD), s1="l'<x1/>", s2="a\nb", s6="no")
    texts = consumers.rails(merged, "no", tmp_path)
    assert (texts["buy"], texts["again"], texts["leaves"]) == (AWKWARD, AWKWARD, "l'%{train}")
    assert (texts["help"], texts["classes"]) == ("a\nb\n", ["no", 2])


def test_yaml_keeps_its_layout_and_gets_the_languages_forms():
    merged = export("yml", "pl", s1="<x1/> jedzie", s4="<x1/> bilet", s7="<x1/> biletu")
    added = '    few: "%{count} biletu"\n    many: "%{count} biletu"\n    other: "%{count} biletu"'
    expected = sample("yml").replace("en:", "pl:", 1).replace("} leaves", "} jedzie")
    assert merged == expected.replace('    other: "%{count} tickets"', added).replace(
        ' ticket"', ' bilet"'
    )
    assert list(yaml.safe_load(merged)["pl"]["tickets"]) == ["zero", "one", "few", "many", "other"]


@needs(LRELEASE)
@pytest.mark.parametrize("language", ["fr", "pl", "ja", "tr", "ar", "lv", "cy", "ga", "sl", "hu"])
def test_lrelease_compiles_an_export_with_qts_forms(language, tmp_path):
    count = len(read(sample("ts"), "a.ts", language))
    merged = write(sample("ts"), "a.ts", [f"<x1/> {escape(AWKWARD)}"] * count, language)
    assert consumers.lrelease(merged, tmp_path) == 2
    converted = consumers.run(
        LRELEASE.replace("lrelease", "lconvert"), "-of", "po", tmp_path / "a.ts"
    )
    assert f"nplurals={count - 1};" in converted


def test_qt_has_states_and_leaves_another_language_out():
    merged, warnings = export("ts", "fr", s0=Target("<x1/> part", State.DRAFT)), []
    assert (read(merged, "a.ts")[0].target, read(merged, "a.ts")[0].state) == (
        "<x1/> part",
        "draft",
    )
    assert read(merged, "a.ts", "de", warn=warnings.append)[0].target == ""
    assert "are in French" in warnings[0]


def test_fluent_formats_an_export():
    forms = {"s4": "<x1/> билет", "s5": "<x1/> билета", "s6": "<x1/> билетов"}
    merged = export("ftl", "ru", s2=f"* a\n[b]\n\n{escape(AWKWARD)}", s3="<x1/>!", **forms)
    show = consumers.fluent(merged, "ru")
    assert [show("tickets", n=n) for n in (21, 3, 5)] == ["21 билет!", "3 билета!", "5 билетов!"]
    assert show("buy", "title") == f"* a\n[b]\n\n{AWKWARD}"


@pytest.mark.parametrize(
    ("language", "forms"), [("ja", ["other"]), ("ru", ["one", "few", "many", "other"])]
)
def test_a_stringsdict_gets_the_languages_forms_and_keeps_its_settings(language, forms):
    texts = ["<x1/> &lt;", *["<x1/> &amp;"] * len(forms)]
    merged = consumers.plist(write(sample("stringsdict"), "a.stringsdict", texts, language))
    settings = {
        "NSStringFormatSpecTypeKey": "NSStringPluralRuleType",
        "NSStringFormatValueTypeKey": "d",
    }
    assert merged["tickets"] == {
        "NSStringLocalizedFormatKey": "%#@count@ <",
        "count": settings | dict.fromkeys(forms, "%d &"),
    }


def test_apple_strings_keep_utf_16_and_number_what_changes_places():
    merged = write(
        sample("strings").encode("utf-16"), "a.strings", [None, "<x2/> h: <x1/>", "Aide"]
    )
    expected = sample("strings").replace("%@ leaves at %d", "%2$d h: %1$@")
    assert merged == expected.replace('"Help"', '"Help" = "Aide"').encode("utf-16")


def test_a_string_catalogue_gains_a_language_in_xcodes_layout():
    assert read(sample("xcstrings"), "a.xcstrings", "pl")[1].state == State.DRAFT
    merged = export(
        "xcstrings", "fr", s0="Acheter", s1=Target("Aide", State.DRAFT), s3="<x1/> billet"
    )
    strings = json.loads(merged)["strings"]
    assert merged == json.dumps(
        json.loads(merged), indent=2, separators=(",", " : "), sort_keys=True
    )
    assert list(strings["Help"]["localizations"]) == ["de", "fr", "pl"]
    assert strings["Help"]["localizations"]["fr"] == {
        "stringUnit": {"state": "needs_review", "value": "Aide"}
    }
    count = strings["tickets"]["localizations"]["fr"]["substitutions"]["n"]
    assert (count["argNum"], list(count["variations"]["plural"])) == (1, ["many", "one", "other"])
    assert count["variations"]["plural"]["one"]["stringUnit"]["value"] == "%arg billet"


def test_a_brace_in_a_dotnet_format_is_doubled():
    assert "<value>{1:HH mm} {{{0}}}</value>" in export("resx", "fr", s1="<x2/> {<x1/>}")
