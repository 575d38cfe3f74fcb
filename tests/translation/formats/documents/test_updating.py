import pytest

from tests.bad_input.harness import SAMPLES
from tests.translation.formats.documents.trips import pseudo
from translation.formats.documents import Target
from translation.formats.documents.updating import updated


def update(source, existing, name, language="de", only=None):
    def translate(segments):
        return {s.id: Target(pseudo(s.source)) for s in segments if only is None or only(s)}

    return updated(
        source.encode(), existing and existing.encode(), name, "en", language, translate
    ).decode()


@pytest.mark.parametrize(
    ("name", "source", "existing", "expected"),
    [
        (
            "a.json",
            '{\n  "a": "a",\n  "m": {\n    "e": "e",\n    "i": "i"\n  },\n  "u": "u"\n}',
            '{\r\n\t"old": 1,\r\n\t"u": "",\r\n\t"m": {"e": "E"}\r\n}',
            '{\r\n\t"a": "á",\r\n\t"old": 1,\r\n\t"u": "ú",\r\n\t"m": {"e": "E","i": "í"}\r\n}',
        ),
        (
            "a.yml",
            "en:\n  a: a\n  # Why\n  m:\n    e: e\n  u: u\n",
            "# Ours\nde:\n    a: A # mine\n    u:\n",
            "# Ours\nde:\n    a: A # mine\n    # Why\n    m:\n      e: é\n    u: ú\n",
        ),
        ("a.properties", "a=a\n# Why\ne=x\n", "a = A\nold=1", "a = A\n# Why\ne=x\nold=1"),
        (
            "a.strings",
            '"a" = "a";\n"e" = "e";',
            '/* Mine */\n"e" = "E";',
            '"a" = "á";\n/* Mine */\n"e" = "E";',
        ),
        (
            "a.ftl",
            "a = a\n    .x = e\n    .y = i\n",
            "a = A\n  .x = E\n",
            "a = A\n  .x = E\n  .y = í\n",
        ),
        (
            "a.xml",
            '<resources>\n <string name="h" translatable="false">a</string>\n <plurals name="p">\n'
            '  <item quantity="one">a</item>\n  <item quantity="other">e</item>\n </plurals>\n'
            "</resources>",
            '<resources>\n <plurals name="p">\n  <item quantity="other">E</item>\n </plurals>\n'
            "</resources>",
            '<resources>\n <plurals name="p">\n  <item quantity="one">á</item>\n'
            '  <item quantity="other">E</item>\n </plurals>\n</resources>',
        ),
        ("a.md", "A\n\nE\n", "Mine\n", "Mine\n"),
    ],
)
def test_a_file_gains_what_it_lacks_and_nothing_else_changes(name, source, existing, expected):
    assert update(source, existing, name) == expected


def test_a_catalogue_gains_entries_and_has_its_blanks_filled_from_the_keys_texts():
    header = (
        'msgid ""\nmsgstr ""\n"Language: {}\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
    )
    entries = 'msgid "k.a"\nmsgstr "{}"\n\n# Mine\nmsgid "k.e"\nmsgstr "{}"\n'
    source = header.format("en") + entries.format("a", "e %s") + '\nmsgid "k.i"\nmsgstr "i"\n'
    expected = header.format("de") + entries.format("A", "é %s") + '\nmsgid "k.i"\nmsgstr "í"\n'
    assert update(source, header.format("de") + entries.format("A", ""), "a.po") == expected


@pytest.mark.parametrize(
    "suffix",
    [
        "json",
        "po",
        "xlf",
        "xml",
        "strings",
        "stringsdict",
        "xcstrings",
        "yml",
        "properties",
        "resx",
        "ts",
        "ftl",
    ],
)
def test_a_file_that_is_made_in_two_steps_is_then_complete(suffix):
    source, name = (SAMPLES / f"guide.{suffix}").read_text(encoding="utf-8"), f"a.{suffix}"
    seen = []
    part = update(source, None, name, "pl", lambda each: seen.append(each) or len(seen) == 1)
    whole = update(source, part, name, "pl")
    asked = []
    assert update(source, whole, name, "pl", asked.append) == whole
    assert not asked


def test_a_new_file_leaves_out_what_has_no_translation():
    source = '{\n "a": "a",\n "m": {\n  "e": "e"\n },\n "i": "i",\n "n": 1,\n "u": "u"\n}'
    assert (
        update(source, None, "a.json", only=lambda each: each.id == "i")
        == '{\n "i": "í",\n "n": 1\n}'
    )


def test_no_draft_for_millions_takes_the_place_of_a_persons_plural():
    source, french = '{"c_one": "a", "c_other": "e"}', '{"c_one": "Un", "c_other": "Des"}'
    assert update(source, french, "a.json", "fr") == french.replace(", ", ',"c_many": "Des", ')
    french = "c:\n  one: Un\n  other: Des\n"
    assert update("c:\n  one: a\n  other: e\n", french, "a.yml", "fr") == french
