import pytest
from lxml import etree

from engine.errors import InputError
from translation.formats.files import InputFile
from translation.formats.safe_xml import parse_xml, root_name, stream_elements, text_of


def streamed(data):
    return [text_of(element) for element in stream_elements(InputFile.of(data, "a.xml"), ["b"])]


def test_a_doctype_is_accepted_and_nothing_is_resolved(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    (tmp_path / "a.dtd").write_text('<!ENTITY outer "private">')
    data = (
        f'<!DOCTYPE a SYSTEM "{tmp_path}/a.dtd" [<!ENTITY inner "expanded">'
        f'<!ENTITY file SYSTEM "{tmp_path}/private.txt">]><a><b>&file; &inner; &outer;</b></a>'
    ).encode()
    assert etree.tostring(parse_xml(data, "a.xml")) == b"<a><b>&file; &inner; &outer;</b></a>"
    assert streamed(data) == ["&file; &inner; &outer;"]


@pytest.mark.parametrize("scheme", ["", "file://", "http://127.0.0.1:1"])
def test_an_outer_dtd_is_never_read(tmp_path, scheme):
    (tmp_path / "a.dtd").write_text("<!not a declaration")
    data = f'<!DOCTYPE a SYSTEM "{scheme}{tmp_path}/a.dtd"><a><b>text</b></a>'.encode()
    assert [text_of(parse_xml(data, "a.xml"))] == streamed(data) == ["text"]


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("utf-8", "utf-16"), ("utf-16", "utf-8"), ("windows-1250", "cp1250"), ("utf-8", "utf-16-be")],
)
def test_the_bytes_count_for_more_than_the_declaration(declared, actual):
    data = f'\n<?xml version="1.0" encoding="{declared}"?><a><b>věž</b></a>'.encode(actual)
    assert text_of(parse_xml(data, "a.xml")) == "věž"
    assert streamed(data) == ["věž"]
    assert root_name(InputFile.of(data, "a")) == "a"


@pytest.mark.parametrize("read", [streamed, lambda data: parse_xml(data, "a.xml")])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<a>\n<b></a>", "line 2"),
        (b"<a><b>cut", "line 1"),
        (b"<a>" * 300 + b"</a>" * 300, "depth"),
        (b"<a><b>one</b><b>&nbsp;</b><b>three</b></a>", "nbsp"),
    ],
)
def test_broken_xml_is_refused_with_its_cause(read, data, cause):
    with pytest.raises(InputError, match=rf"a\.xml is not well-formed XML: .*{cause}"):
        read(data)


@pytest.mark.parametrize("padding", [0, *range(65_524, 65_531)])
def test_control_characters_become_spaces_wherever_a_chunk_ends(padding):
    data = b"<a>" + b" " * padding + b"<b>a&#x1E;b\x0bc&#10;d</b></a>"
    assert streamed(data) == ["a b c\nd"]
