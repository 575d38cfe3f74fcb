"""Reading only some strings of a file gives what reading all of it does."""

import json

import pytest

from tests.translation.formats.documents.strings.test_samples import SAMPLES
from translation.formats.documents import Target, extract, extract_languages
from translation.formats.documents.interface import raw_strings
from translation.formats.documents.updating import updated

FILES = {
    "en.json": b'{"a": "A", "cup_one": "A cup", "cup_other": "{{count}} cups", "b": {"c": "C"},'
    b' "n": "{n, plural, one {# day} other {# days}}", "z": "Z"}',
    "strings.xml": b'<resources><string name="a">A</string><string name="b">B</string>'
    b'<plurals name="a"><item quantity="other">%d As</item></plurals>'
    b'<string name="z">Z</string></resources>',
    "en.yml": b"en:\n  a: A\n  cups:\n    one: A cup\n    other: Cups\n  z: Z\n",
    "a.properties": b"a=A\nz=Z\n",
    "a.strings": b'"a" = "A";\n"z" = "Z";\n',
    "a.resx": b'<root><data name="a"><value>A</value></data>'
    b'<data name="z"><value>Z</value></data></root>',
}
REAL = ["android/wireguard-strings.xml", "yaml/railsi18n-en.yml"]


@pytest.mark.parametrize("name", [*FILES, *(each for each in REAL if (SAMPLES / each).exists())])
def test_each_language_gets_its_own_segments_in_their_order(name):
    data, languages = FILES.get(name) or (SAMPLES / name).read_bytes(), ["ja", "ar", "fr"]
    rows = extract_languages(data, name, "en", languages)
    for language in languages:
        own = [row[language] for row in rows if language in row]
        assert own == extract(data, name, "en", language)


@pytest.mark.parametrize("name", FILES)
def test_a_changed_string_is_found_and_read_alone(name):
    old, new = FILES[name], FILES[name].replace(b"Z", b"Zed")
    changed = raw_strings(old, name, "en").items() ^ raw_strings(new, name, "en").items()
    assert {key for key, _ in changed} == {"z"}
    read = [each for each in extract(new, name, "en", "fr", only={"z"}) if not each.plural]
    assert [(each.context, each.source) for each in read] == [("z", "Zed")]


def test_a_new_section_brings_no_string_that_was_skipped():
    source, existing = b'{"a": {"b": "B", "c": "C"}}', b'{"a.b": "Un"}'
    data = updated(source, existing, "en.json", "en", "fr", lambda _: {"a.c": Target("Deux")})
    assert json.loads(data) == {"a.b": "Un", "a": {"c": "Deux"}}
