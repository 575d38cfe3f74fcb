from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from engine.errors import InputError
from engine.text.codes import is_well_nested
from translation.formats.files import InputFile
from translation.formats.safe_xml import XML_LANG
from translation.formats.tmx import read_tmx, write_tmx
from translation.formats.units import NoPairs, Unit

SHARED = Path(__file__).parents[3].parent / "shared"


def read(body, source="en", target="fr"):
    data = (
        f'<!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><header srclang="EN-GB"/><body>{body}</body></tmx>'
    )
    return list(read_tmx(InputFile.of(data.encode(), "a.tmx"), source, target))


def tu(source, target, extra=""):
    return (
        f'<tu>{extra}<tuv xml:lang="En-uS"><seg>{source}</seg></tuv>'
        f'<tuv lang="FR_fr"><seg>{target}</seg></tuv></tu>'
    )


def pair(i, text, markup="", x=""):
    return f'<bpt i="{i}"{x and f" x={x!r}"}>{markup}</bpt>{text}<ept i="{i}"/>'


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("a &lt; b &amp; c", "d<!-- note -->e", ("a &lt; b &amp; c", "de")),
        (
            pair(1, "black", x="7") + pair(2, "cat", x="8"),
            pair(1, "chat", x="8") + pair(2, "noir", x="7"),
            ("<g1>black</g1><g2>cat</g2>", "<g2>chat</g2><g1>noir</g1>"),
        ),
        (
            pair(1, "black", "B") + pair(2, "cat", "U"),
            pair(1, "chat", "U") + pair(2, "noir", "B"),
            ("<g1>black</g1><g2>cat</g2>", "<g2>chat</g2><g1>noir</g1>"),
        ),
        ("a<ph>img <sub>alt</sub></ph>", "b<ph>other</ph><ut/>", ("a<x1/>", "b<x1/><x2/>")),
        ('a<ph x="1"/>', 'b<ph x="2"/>', ("a<x1/>", "b<x2/>")),
        ('<it pos="begin"/><hi>a</hi>', "<hi>b</hi>", ("<x1/><g2>a</g2>", "<g2>b</g2>")),
        (
            '<bpt i="1"/>a<bpt i="2"/>b<ept i="1"/>c<ept i="2"/>',
            "d",
            ("<g1>a<x2/>b</g1>c<x3/>", "d"),
        ),
    ],
)
def test_inline_elements_become_codes(source, target, expected):
    [unit] = read(tu(source, target))
    assert (unit.source, unit.target) == expected


MARKS = ["a", "<ph/>", "<hi>b</hi>", *(f'<{t} i="{i}"/>' for t in ("bpt", "ept") for i in "12")]


@given(st.lists(st.sampled_from(MARKS), min_size=1), st.lists(st.sampled_from(MARKS), min_size=1))
def test_any_order_of_elements_is_well_nested_and_survives_export(source, target):
    [unit] = read(tu("".join(source), "".join(target)))
    assert is_well_nested(unit.source)
    assert is_well_nested(unit.target)
    written = b"".join(write_tmx({"fr": [unit]}, "en"))
    assert list(read_tmx(InputFile.of(written, "a"), "en", "fr")) == [unit]


def test_the_header_s_region_does_not_matter_and_either_language_can_be_the_source():
    assert read(tu("one", "un") + tu("two", " "), "en-GB") == [Unit("one", "un")]
    assert read(tu("one", "un"), "fr", "en") == [Unit("un", "one")]


def test_what_other_tools_say_about_a_unit():
    extra = '<prop type="prev">a &amp; b</prop><prop type="x-client">c</prop><note>n</note>'
    body = tu("one", "un", extra).replace("<tu>", '<tu changeid="a" creationdate="soon">')
    [unit] = read(
        body.replace('lang="FR_fr"', 'lang="fr" changeid="b" changedate="20240102T030405Z"')
    )
    assert (unit.changed, unit.changed_by) == (datetime(2024, 1, 2, 3, 4, 5, tzinfo=UTC), "b")
    assert (unit.created, unit.previous) == (None, "a &amp; b")
    assert (unit.notes, unit.properties) == (("n",), (("x-client", "c"),))


def test_an_export_keeps_everything_and_labels_a_german_source_de():
    unit = Unit(
        "<g1>Tür</g1> &amp; &lt;Tor>",
        'a\r\n"<g1>porte</g1>"',
        {"<g1>": '<a href="x">', "</g1>": "</a>"},
        created=datetime(2024, 1, 2, tzinfo=UTC),
        created_by='a "b" <c>',
        context="key",
        previous="<x1/>vorher",
        following="nachher",
        notes=("note",),
        properties=(("x-client", "c"),),
    )
    data = b"".join(write_tmx({"fr": [unit], "cs": [replace(unit, target="dveře\x01.")]}, "DE"))
    root = etree.fromstring(data)
    assert root.find("header").get("srclang") == "de"
    assert [tuv.get(XML_LANG) for tuv in root.iter("tuv")] == ["de", "fr", "de", "cs"]
    assert list(read_tmx(InputFile.of(data, "a"), "de", "fr")) == [unit]


def test_missing_languages_and_other_xml_are_named():
    with pytest.raises(NoPairs, match="both en and de; its languages are en-US, fr-FR"):
        read(tu("one", "un"), "en", "de")
    with pytest.raises(InputError, match="is XML, but not TMX"):
        list(read_tmx(InputFile.of(b"<html/>", "a.tmx"), "en", "fr"))


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the public files in ../shared")
def test_every_public_file_gives_all_its_units():
    paths = sorted(SHARED.glob("*/*/*.tmx"))
    assert paths
    for path in paths:
        units = [
            [(tuv.get(XML_LANG) or tuv.get("lang")).lower() for tuv in unit.iter("tuv")]
            for unit in etree.parse(path).iter("tu")
        ]
        source, target = units[0][0], units[0][-1]
        found = list(read_tmx(InputFile.at(path), source, target))
        assert len(found) >= sum(source in unit and target in unit for unit in units), path
        assert all(is_well_nested(unit.source) and is_well_nested(unit.target) for unit in found)
