import gzip
import zipfile

import pytest

from engine.errors import InputError
from translation.formats.corpora import corpus_paths, read_corpus
from translation.formats.tables import write_xlsx
from translation.formats.tmx import write_tmx
from translation.formats.units import NoPairs, Unit

PAIRS = [("one", "un"), ("R&amp;D", "été")]
ENGLISH, FRENCH = "one\nR&D\n", "un\nété\n"
TMX = b"".join(write_tmx({"fr": [Unit(*pair) for pair in PAIRS]}, "en"))
PO = """msgid ""
msgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"

msgid "one"
msgstr "un"

#, fuzzy
msgid "two"
msgstr "douze"

msgid "three"
msgstr ""

msgid "R&D"
msgstr "été"
"""
XLIFF = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" datatype="plaintext" source-language="en" target-language="fr"><body>
<trans-unit id="1"><source>one</source><target>un</target></trans-unit>
<trans-unit id="2"><source>two</source></trans-unit>
<trans-unit id="3"><source>R&amp;D</source><target state="final">été</target></trans-unit>
</body></file></xliff>"""
XLIFF_2 = """<xliff version="2.0" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en"
trgLang="fr"><file id="f">
<unit id="1"><segment><source>one</source><target>un</target></segment></unit>
<unit id="2"><segment state="final"><source>R&amp;D</source><target>été</target></segment></unit>
</file></xliff>"""
CORPORA = [
    {"a.fr": FRENCH, "a.en": ENGLISH, "a.de": "eins\n", "README": "About"},
    {"a_EN-us.txt": ENGLISH.encode("utf-16"), "a_fr_FR.txt": FRENCH.encode("cp1252")},
    {"news.en-fr.en": ENGLISH, "news.en-fr.fr.gz": gzip.compress(FRENCH.encode())},
    {"news-fr-en.en": ENGLISH, "news-fr-en.fr": FRENCH},
    {"en/a.txt": ENGLISH, "fr/a.txt": FRENCH},
    {"english.txt": ENGLISH, "French.txt": FRENCH},
    {"a.en": "one\r\n\r\nlost\r\nR&D", "a.fr": "un\r\r\rété\r\r\r"},
    {"a.en": "one", "a.fr": "un", "b.en": "R&D", "b.fr": "été", "c.en": "x", "c.de": "y"},
    {"a.tmx": TMX, "b.tmx": TMX.replace(b'"fr"', b'"de"')},
    {"memory.xml.gz": gzip.compress(TMX)},
    {"a.po": PO},
    {"a.xlf": XLIFF},
    {"a.xml": XLIFF_2},
    {"a.csv": "Title\n\nid;French;EN\n1;un;one\n;;\n2;été;R&D\n3;;x\n"},
    {"a.txt": "en\tfr\none\tun\nR&D\tété".encode("utf-16")},
    {"news.fr-en.tsv": "un\tone\nété\tR&D"},
    {"a.xlsx": write_xlsx([["en", "fr"], ["one", "un"], [], ["R&D", "été"]], "a")},
]


def saved(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return [folder / name for name in files]


@pytest.mark.parametrize("files", CORPORA, ids=" ".join)
def test_every_kind_reads_the_same_loose_or_zipped(tmp_path, files):
    assert list(read_corpus(saved(tmp_path, files), "en", "fr")) == PAIRS
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(f"corpus/{name}", content)
    assert list(read_corpus([tmp_path / "all.zip"], "en", "fr")) == PAIRS


def test_a_stray_control_character_costs_no_pair(tmp_path):
    paths = saved(tmp_path, {"a.en": "one\n" * 2000 + "a\0b", "a.fr": "un\n" * 2001})
    assert list(read_corpus(paths, "en", "fr"))[-1] == ("a b", "un")


def test_codes_in_lines_are_kept_and_other_markup_is_text(tmp_path):
    paths = saved(tmp_path, {"a.en": "<g1>a</g1>\n<b>", "a.fr": "<g1>b</g1>\nx\u2028y"})
    pairs = [("<g1>a</g1>", "<g1>b</g1>"), ("&lt;b>", "x\u2028y")]
    assert list(read_corpus(paths, "en", "fr")) == pairs


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.en": "a\nb\nc\n", "a.fr": "a\nb\n"}, "a.en has 3 lines but a.fr has 2 lines"),
        ({"a.en": "", "a.fr": "a"}, "a.en is empty"),
        ({"a.en": "a", "a.fr": bytes(range(256))}, "a.fr is a binary file"),
        ({"a.en": "a"}, "a.en has no fr file"),
        ({"a.fr": "a"}, "a.fr has no en file"),
        ({"a.en": "a", "a.en.txt": "a", "a.fr": "a"}, "Both a.en and a.en.txt"),
        ({"one.txt": "a", "two.txt": "b"}, "names end in .en and .fr"),
        ({"a.tmx": ""}, "a.tmx is empty"),
        ({"a.pdf": "%PDF-1.4"}, "a PDF file"),
        ({"a.tsv": "one\tun"}, "say which column"),
        ({}, "No corpus file"),
    ],
)
def test_bad_input_is_refused_before_the_first_pair(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        next(read_corpus(saved(tmp_path, files), "en", "fr"))


@pytest.mark.parametrize("files", [CORPORA[1], {"a.po": PO}, {"a.tmx": TMX}, CORPORA[-1]])
def test_a_corpus_for_another_language_is_told_from_a_broken_one(tmp_path, files):
    with pytest.raises(NoPairs, match="cs"):
        next(read_corpus(saved(tmp_path, files), "en", "cs"))


@pytest.mark.parametrize("files", [{"a.po": PO}, {"a.xlf": XLIFF}, {"a.xlf": XLIFF_2}])
def test_a_bilingual_document_serves_in_reverse_but_for_no_third_language(tmp_path, files):
    paths = saved(tmp_path, files)
    assert list(read_corpus(paths, "fr", "en")) == [pair[::-1] for pair in PAIRS]
    with pytest.raises(NoPairs):
        next(read_corpus(paths, "fr", "de"))


@pytest.mark.parametrize("name", ["fr.po", "app.fr_FR.po", "locale/fr/LC_MESSAGES/app.po"])
def test_a_catalogue_without_a_language_header_goes_by_its_name(tmp_path, name):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr(name, PO.replace("Language: fr\\n", ""))
    assert list(read_corpus([tmp_path / "a.zip"], "en", "fr")) == PAIRS
    with pytest.raises(NoPairs):
        next(read_corpus([tmp_path / "a.zip"], "en", "de"))


def test_a_prefix_or_a_file(tmp_path):
    english, french, tmx, _ = saved(
        tmp_path, {"v1.2.en": "a", "v1.2.fr-FR.gz": "a", "a.tmx": TMX, "v1.2.old.fr": "a"}
    )
    assert corpus_paths(f"{tmp_path}/v1.2", "en", "fr") == [english, french]
    assert corpus_paths(str(tmx), "en", "fr") == [tmx]
    with pytest.raises(InputError, match=r"no file .*v1\.2\.de to go with .*v1\.2\.en"):
        corpus_paths(f"{tmp_path}/v1.2", "en", "de")
    with pytest.raises(InputError, match=r"no file .*gone/b, nor"):
        corpus_paths(f"{tmp_path}/gone/b", "en", "fr")
