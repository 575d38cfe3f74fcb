import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.documents import Candidate, State, Target, extract, merge


def unit(content, attributes="", language=' trgLang="fr"'):
    return (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" '
        'xmlns:mtc="urn:oasis:names:tc:xliff:matches:2.0" '
        'xmlns:slr="urn:oasis:names:tc:xliff:sizerestriction:2.0" '
        f'version="2.0" srcLang="en"{language}><file id="f">'
        f'<unit id="u"{attributes}>{content}</unit></file></xliff>'
    )


def segments(*texts):
    return "".join(f"<segment><source>{text}</source></segment>" for text in texts)


def test_a_target_is_added_with_its_state_and_language():
    source = '<pc id="1">a</pc><sc id="2"/>b<ec startRef="2"/><ph id="3" dataRef="d"/>'
    data = '<originalData><data id="d">&lt;br&gt;</data></originalData>'
    gap = "<ignorable><source>skip</source></ignorable>"
    text = unit(data + segments(source) + gap, language="")
    assert read(text, "a.xlf")[0].codes["<x3/>"] == "<br>"
    target = '<ph id="3" dataRef="d"/><sc id="2"/>y<ec startRef="2"/><pc id="1">x</pc>'
    assert write(text, "a.xlf", ["<x3/><g2>y</g2><g1>x</g1>"]) == unit(
        f'{data}<segment state="translated"><source>{source}</source><target>{target}'
        f"</target></segment>{gap}"
    )


@pytest.mark.parametrize("state", [State.DRAFT, State.TRANSLATED, State.APPROVED])
def test_states_come_back(state):
    merged = write(unit(segments("a")), "a.xlf", [Target("a", state)])
    assert [(s.target, s.state) for s in read(merged, "a.xlf")] == [("a", state)]
    assert "<target" not in write(merged, "a.xlf", [""])


@pytest.mark.parametrize(
    ("texts", "attributes", "expected"),
    [
        (["No"], ' translate="no"', []),
        (['No <mrk id="1" translate="yes">yes</mrk>'], ' translate="no"', ["<x1/><g2>yes</g2>"]),
        (['A <mrk id="1" translate="no">Foo</mrk>'], "", ["A <x1/>"]),
        (['A <sm id="1" translate="no"/>', "No", '<em startRef="1"/>B'], "", ["A <x1/>", "<x1/>B"]),
    ],
)
def test_translate_no(texts, attributes, expected):
    assert sources(unit(segments(*texts), attributes), "a.xlf") == expected


def test_notes_limits_and_matches():
    content = (
        '<mtc:matches><mtc:match ref="#m" similarity="90.5"><source>a</source><target>b</target>'
        "</mtc:match></mtc:matches><notes><note>Short</note></notes>"
    ) + segments('<mrk id="m" type="mtc:match">a</mrk>')
    (segment,) = read(unit(content, ' slr:sizeRestriction="2,30"'), "a.xlf")
    assert (segment.notes, segment.max_length) == (("Short",), 30)
    assert segment.candidates == (Candidate("b", "", 90.5),)


def test_ids_that_repeat_lose_nothing():
    text = unit('<segment id="s"><source>a</source></segment>' * 2)
    assert [s.target for s in read(write(text, "a.xlf", ["x", "y"]), "a.xlf")] == ["x", "y"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (unit("<segment/>"), "no source"),
        ('<xliff version="2.0"/>', "no <file>"),
        ("<tmx/>", "not XLIFF"),
        ("<xliff>", "not well-formed"),
    ],
)
def test_a_broken_file_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.xlf")


@pytest.mark.parametrize(("source", "target"), [("en", "fr"), ("EN_gb", "FR-ca"), ("de", "ja")])
def test_text_beside_a_span_that_stays_protected_reads_back(source, target):
    data = b"""<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en"
    trgLang="fr"><file id="f"><unit id="1">
    <segment><source>Run <sm id="m" translate="no"/>make</source></segment>
    <segment><source>all<em startRef="m"/> now</source></segment></unit></file></xliff>"""
    texts = {found.id: f"[{found.source}]" for found in extract(data, "a.xlf", source, target)}
    merged = merge(data, "a.xlf", {k: Target(v) for k, v in texts.items()}, source, target)
    assert {found.id: found.target for found in extract(merged, "a.xlf", source, target)} == texts
