import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources, write

FIRST = """<?xml version="1.0" encoding="UTF-8"?><xliff version="1.2">
<file source-language="en" target-language="{}"><body>{}</body></file></xliff>"""
SECOND = """<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en"><file>
<unit id="a"><segment><source><ph id="1" canReorder="firstNo"/>a<ph id="2" canReorder="no"/>b
<ph id="3"/></source></segment></unit></file></xliff>"""


@pytest.mark.parametrize(
    ("language", "text", "encoding"),
    [
        ("fr", "Fermez la fenêtre à l’arrière", "cp1252"),
        ("cs", "Zavřete dveře", "cp1250"),
        ("ru", "Закройте окно", "cp1251"),
    ],
)
def test_the_file_s_language_decides_a_code_page_that_is_not_declared(language, text, encoding):
    unit = f"<trans-unit><source>Close it</source><target>{text}</target></trans-unit>"
    data, told = FIRST.format(language, unit).encode(encoding), []
    assert read(data, "a.xlf", language, warn=told.append)[0].target == text
    assert told[0].startswith("a.xlf should be UTF-8 but is not. It was read as cp125")
    assert f">{text}!<" in write(data, "a.xlf", [f"{text}!"], language).decode()


def test_a_repeated_xml_id_is_read():
    unit = '<trans-unit xml:id="a"><source>Go</source></trans-unit>'
    assert sources(FIRST.format("fr", unit * 2), "a.xlf") == ["Go", "Go"]


def test_codes_that_may_not_move_keep_their_order():
    assert 'id="3"/>x<ph id="1"' in write(SECOND, "a.xlf", ["<x3/>x<x1/><x2/>"])
    with pytest.raises(InputError, match="changes the order of codes"):
        write(SECOND, "a.xlf", ["<x2/>x<x1/><x3/>"])
