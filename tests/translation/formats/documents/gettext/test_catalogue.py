import shutil
import subprocess

import polib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.text.codes import escape, plain
from tests.translation.formats.documents.trips import SEEDED, read, write
from translation.formats.documents import State, Target

PLURAL = '#, c-format\nmsgid "%d day"\nmsgid_plural "%d days"\n'
FOUR = "nplurals=4; plural=(n==1 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : n%10==0 ? 2 : 3);"


def catalogue(body, language="fr", plurals="nplurals=2; plural=(n > 1);", charset="UTF-8"):
    return (
        f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Plural-Forms: {plurals}\\n"\n'
        f'"Content-Type: text/plain; charset={charset}\\n"\n\n{body}'
    )


def forms(*texts):
    return "".join(f'msgstr[{index}] "{text}"\n' for index, text in enumerate(texts))


def test_an_entry_with_all_that_it_can_have():
    body = (
        '# By me\n#. For you\n#: a.c:1\n#, fuzzy, max-length:20\n#| msgid "Old"\n'
        'msgctxt "menu"\nmsgid ""\n"Open\\t"\n"\\"it\\"\\n"\nmsgstr "Caf\\303\\251\\n"\n\n'
        '#~ msgid "Gone"\n'
    )
    (segment,) = read(catalogue(body), "a.po")
    assert (segment.source, segment.target, segment.state) == ('Open\t"it"', "Café", State.DRAFT)
    assert (segment.context, segment.max_length) == ("menu", 20)
    assert segment.notes == ("For you", "By me", "a.c:1")
    expected = body.replace("fuzzy, ", "").replace('#| msgid "Old"\n', "")
    assert write(catalogue(body), "a.po", ["Ouvrir"]) == catalogue(
        expected.replace("Caf\\303\\251", "Ouvrir")
    )


def test_a_draft_is_fuzzy_and_a_cleared_target_is_not():
    text = catalogue('msgid "a"\nmsgstr "b"\n')
    fuzzy = write(text, "a.po", [Target("b", State.DRAFT)])
    assert fuzzy == catalogue('#, fuzzy\nmsgid "a"\nmsgstr "b"\n')
    assert write(fuzzy, "a.po", [""]) == catalogue('msgid "a"\nmsgstr ""\n')


def test_a_lithuanian_header_with_four_forms_is_kept():
    text = catalogue(PLURAL + forms("%d a", "%d b", "%d c", "%d d"), "lt", FOUR)
    assert write(text, "a.po", [None, None, "<x1/> C", None], "lt") == text.replace("%d c", "%d C")


def test_a_formula_may_have_extra_parentheses():
    text = catalogue(
        PLURAL + forms("", "", ""), "fr", "nplurals=3; plural=(((n==1)) ? 0 : ((n==2) ? 1 : 2));"
    )
    assert len(read(text, "a.po")) == 3


def test_a_letter_beyond_latin_1_makes_the_file_utf8():
    data = catalogue('msgid "café"\nmsgstr ""\n', charset="ISO-8859-1").encode("latin-1")
    assert write(data, "a.po", ["ḓ"]).decode() == catalogue('msgid "café"\nmsgstr "ḓ"\n')
    assert write(data, "a.po", ["thé"]) == data.replace(
        b'\xe9"\nmsgstr ""', b'\xe9"\nmsgstr "th\xe9"'
    )


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
@pytest.mark.parametrize(
    ("language", "count"), [("fr", 2), ("cs", 3), ("ja", 1), ("ar", 6), ("pt-BR", 2)]
)
def test_a_template_gets_the_forms_of_the_language(language, count):
    text = catalogue(PLURAL + forms("", ""), "", "nplurals=INTEGER; plural=EXPRESSION;", "CHARSET")
    merged = write(text, "a.pot", ["<x1/> é"] * count, language)
    assert list(polib.pofile(merged)[0].msgstr_plural.values()) == ["%d é"] * count
    assert f"Language: {language.replace('-', '_')}" in merged
    assert "fuzzy" not in merged
    subprocess.run(
        ["msgfmt", "-c", "-o", "-", "-"], input=merged.encode(), check=True, capture_output=True
    )


def test_translations_into_another_language_are_left_out():
    text, warnings = catalogue('msgid "a"\nmsgstr "b"\n\nmsgid "c"\nmsgstr "d"\n', "de_DE"), []
    assert [s.target for s in read(text, "a.po", "DE")] == ["b", "d"]
    merged = polib.pofile(write(text, "a.po", ["x", None], warn=warnings.append))
    assert ([entry.msgstr for entry in merged], merged.metadata["Language"]) == (["x", ""], "fr")
    assert "are in German (de_DE)" in warnings[0]


@pytest.mark.parametrize(
    ("flag", "source", "target", "written", "fuzzy"),
    [
        ("c", "%s has %d", "<x2/> à <x1/>", "%2$d à %1$s", False),
        ("c", "<a href='%s'>x</a> %d", "<x2/> <g1>y</g1>", "%2$d <a href='%1$s'>y</a>", False),
        ("c", "%d left", "<x1/> % de plus", "%d %% de plus", False),
        ("c", "%d left", "rien", "rien", True),
        ("python", "%s has %s", "<x2/> <x1/>", "%s %s", True),
        ("python", "%(a)s has %(b)d", "<x2/> <x1/>", "%(b)d %(a)s", False),
        ("python-brace", "Hi {a}", "<x1/> {", "{a} {", True),
    ],
)
def test_directives_cannot_crash_the_program(flag, source, target, written, fuzzy):
    text = catalogue(f'#, {flag}-format\nmsgid "{source}"\nmsgstr ""\n')
    merged = write(text, "a.po", [target])
    assert (polib.pofile(merged)[0].msgstr, polib.pofile(merged)[0].fuzzy) == (written, fuzzy)
    if "$" in written:
        assert read(merged, "a.po")[0].target == target


def test_a_plural_with_a_form_missing_is_fuzzy():
    merged = write(catalogue(PLURAL + forms("", "")), "a.po", ["<x1/> jour", None])
    assert polib.pofile(merged)[0].fuzzy


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('msgid "a\nmsgstr ""', "line 1"),
        ('msgid "a"\n', "cut short"),
        ('msgstr "a"', "out of place"),
        ("# a", "no msgid"),
    ],
)
def test_a_broken_file_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.po")


TEXTS = st.text('ab "\\\n\t#é<&', max_size=120).map(lambda text: f"a{text}z")


@SEEDED
@given(st.lists(st.tuples(TEXTS, TEXTS), min_size=1, max_size=3))
def test_agrees_with_polib(pairs):
    original = polib.POFile()
    original.extend(polib.POEntry(msgid=source) for source, _ in pairs)
    assert [plain(s.source) for s in read(str(original), "a.po")] == [source for source, _ in pairs]
    merged = write(str(original), "a.po", [escape(target) for _, target in pairs])
    assert [(entry.msgid, entry.msgstr) for entry in polib.pofile(merged)] == pairs


def test_a_catalogue_in_the_source_language_has_its_sources_beside_keys():
    body = 'msgid "cup.n"\nmsgid_plural "cup.ns"\n' + forms("A cup", "Cups")
    text = catalogue('msgid "hi.text"\nmsgstr "Hi %s"\n\n' + body, "en")
    found = [(each.context, each.source, each.target) for each in read(text, "en.po")]
    assert found == [("hi.text", "Hi <x1/>", ""), ("cup.n", "A cup", ""), ("cup.n", "Cups", "")]
    merged = polib.pofile(write(text, "en.po", ["Salut <x1/>", "a", "b"]))
    assert (merged[0].msgid, merged[0].msgstr) == ("hi.text", "Salut %s")


def test_a_form_for_21_has_its_number():
    text = catalogue('msgid "One day"\nmsgid_plural "%d days"\n' + forms("", ""), "")
    assert [read(text, "a.pot", code)[0].source for code in ("de", "ru")] == [
        "One day",
        "<x1/> days",
    ]


def test_translations_with_no_language_header_are_told_by_their_text():
    warnings = []
    text = 'msgid "The folder could not be opened"\nmsgstr "Die gids kon nie oopgemaak word nie"\n'
    assert read(text, "a.po", "fr", warn=warnings.append)[0].target == ""
    assert "are in Afrikaans" in warnings[0]
    assert read(text, "a.po", "af", existing_language="fr")[0].target.startswith("Die gids")
