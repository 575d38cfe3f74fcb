import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.documents import Candidate, State, Target

SEGMENTED = (
    '<source>A. B.</source><seg-source><g id="1"><mrk mtype="seg" mid="1">A.</mrk> '
    '<mrk mtype="seg" mid="2">B.</mrk></g></seg-source>'
)


def xliff(body, language="fr"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2"'
        ' xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0" xmlns:mq="MQXliff" version="1.2">'
        f'<file source-language="en" target-language="{language}"><body>{body}</body></file>'
        "</xliff>\n"
    )


def unit(content, attributes="", language="fr"):
    return xliff(f'<trans-unit id="u"{attributes}>{content}</trans-unit>', language)


def test_retranslating_keeps_the_code_and_none_of_the_old_text():
    source = '<source>Press <x id="1"/> now</source>'
    text = unit(f'{source}<target>Vieux <x id="1"/> texte</target><!-- c --><sdl:new/>')
    assert read(text, "a.xlf")[0].target == "Vieux <x1/> texte"
    assert write(text, "a.xlf", ["<x1/> vite"]) == unit(
        f'{source}<target state="translated"><x id="1"/> vite</target><!-- c --><sdl:new/>'
    )


def test_inline_elements():
    inline = (
        '<bpt id="1">&lt;b&gt;</bpt>a<ept id="1">&lt;/b&gt;</ept><g id="2">%s</g>'
        '<mrk mtype="protected">Foo</mrk>'
    )
    text = unit(f"<source>{inline}</source>")
    (segment,) = read(text, "a.xlf")
    assert segment.source == "<g1>a</g1><g2><x3/></g2><x4/>"
    assert [segment.codes[tag] for tag in ("<g1>", "</g1>", "<x4/>")] == ["<b>", "</b>", "Foo"]
    assert f'"translated">{inline}</target>' in write(text, "a.xlf", [segment.source])


def test_a_code_that_only_the_target_has_can_be_kept():
    text = unit('<source>a</source><target><g id="9">b</g></target>')
    assert '<g id="9">c</g>' in write(text, "a.xlf", ["<g1>c</g1>"])


@pytest.mark.parametrize(
    ("attributes", "target", "expected"),
    [
        ("", "<target>b</target>", ("b", State.TRANSLATED)),
        ("", '<target state="needs-review-l10n">b</target>', ("b", State.DRAFT)),
        ("", '<target state="new">a</target>', ("", State.NEW)),
        ("", '<target state="signed-off">b</target>', ("b", State.APPROVED)),
        (' approved="yes"', "<target>b</target>", ("b", State.APPROVED)),
        (' mq:status="PreTranslated"', "<target>b</target>", ("b", State.DRAFT)),
    ],
)
def test_states_are_read_and_left_alone(attributes, target, expected):
    text = unit(f"<source>a</source>{target}", attributes)
    assert [(s.target, s.state) for s in read(text, "a.xlf")] == [expected]
    assert write(text, "a.xlf", [Target(*expected)]) == text


@pytest.mark.parametrize("state", [State.DRAFT, State.TRANSLATED, State.APPROVED])
@pytest.mark.parametrize("attributes", ["", ' approved="yes"', ' mq:status="NotStarted"'])
def test_states_are_written(state, attributes):
    merged = write(unit("<source>a</source>", attributes), "a.xlf", [Target("b", state)])
    assert read(merged, "a.xlf")[0].state == state


def test_translate_no_is_inherited():
    body = (
        '<group translate="no"><trans-unit id="1"><source>No</source></trans-unit>'
        '<trans-unit id="2" translate="yes"><source>Yes</source></trans-unit></group>'
    )
    assert sources(xliff(body), "a.xlf") == ["Yes"]


def test_notes_limits_and_alternatives():
    content = (
        '<source>a <x id="1"/></source><note>Short</note><alt-trans match-quality="85%" '
        'origin="tm">'
        '<target><x id="1"/> b<x id="7"/></target><target xml:lang="de">c</target></alt-trans>'
    )
    (segment,) = read(unit(content, ' resname="k" maxwidth="9" size-unit="char"'), "a.xlf")
    assert (segment.context, segment.notes, segment.max_length) == ("k", ("Short",), 9)
    assert segment.candidates == (Candidate("<x1/> b", "tm", 85),)


def test_trados_segments_have_their_own_states():
    states = '<sdl:seg-defs><sdl:seg id="1"/><sdl:seg id="2"{}/></sdl:seg-defs>'
    merged = write(unit(SEGMENTED + states.format("")), "a.sdlxliff", [None, "Deux."])
    target = (
        '<target><g id="1"><mrk mtype="seg" mid="1"/> <mrk mtype="seg" mid="2">Deux.</mrk>'
        "</g></target>"
    )
    assert merged == unit(
        SEGMENTED + target + states.format(' conf="Translated" origin="interactive"')
    )


def test_a_subflow_is_a_segment_of_its_own():
    text = unit('<source>See <ph id="1">alt=<sub>Cat</sub></ph></source>')
    assert sources(text, "a.xlf") == ["See <x1/>", "Cat"]
    merged = write(text, "a.xlf", ["Voir <x1/>", "Chat"])
    assert '>Voir <ph id="1">alt=<sub>Chat</sub></ph></target>' in merged
    assert [s.target for s in read(write(merged, "a.xlf", ["<x1/>!", None]), "a.xlf")] == [
        "<x1/>!",
        "Chat",
    ]


def test_another_language_is_not_mixed_in():
    body = "".join(
        f'<trans-unit id="{n}"><source>a</source><target>Deutsch</target></trans-unit>'
        for n in "12"
    )
    merged = write(xliff(body, "de-DE"), "a.xlf", ["b", None])
    assert "Deutsch" not in merged
    assert [s.target for s in read(merged, "a.xlf")] == ["b", ""]


def test_utf16_and_line_ends_are_kept():
    def saved(content):
        return unit(content).replace("UTF-8", "UTF-16").replace("\n", "\r\n").encode("utf-16")

    merged = write(saved("\n <source>a</source>\n"), "a.xlf", ["č"])
    assert merged == saved('\n <source>a</source>\n <target state="translated">č</target>\n')


def test_entities_are_never_followed(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    doctype = f'<!DOCTYPE xliff [<!ENTITY e SYSTEM "{secret.as_uri()}">]><xliff'
    text = unit("<source>a &e;</source>").replace("<xliff", doctype)
    assert read(text, "a.xlf")[0].codes == {"<x1/>": "&e;"}
    assert "b &e;</target>" in write(text, "a.xlf", ["b <x1/>"])


def test_a_character_that_xml_cannot_hold_is_named():
    with pytest.raises(InputError, match=r"1/u holds the character U\+000B"):
        write(unit("<source>a</source>"), "a.xlf", ["a\vb"])


def test_the_deepest_nesting_that_xml_allows_is_read():
    text = unit("<source>" + '<g id="1">' * 245 + "a" + "</g>" * 245 + "</source>")
    assert write(text, "a.xlf", sources(text, "a.xlf")).count("<g ") == 490


@pytest.mark.parametrize(
    "text",
    [
        '<xliff version="1.2"><file source-language="en" target-language="en"><body><trans-unit '
        'id="a">{}</trans-unit></body></file></xliff>',
        '<xliff version="2.0" srcLang="en" trgLang="en"><file><unit id="a"><segment>{}</segment>'
        "</unit></file></xliff>",
    ],
)
def test_a_file_in_the_source_language_has_its_sources_beside_keys(text):
    text = text.format("<source>hi.text</source><target>Hi %name%</target>")
    assert [(s.context, s.source) for s in read(text, "a.xlf")] == [("hi.text", "Hi <x1/>")]
    merged = write(text, "a.xlf", ["Salut <x1/>"])
    assert "<source>hi.text</source>" in merged
    assert ">Salut %name%</target>" in merged
