"""The articles here are model-written, in the layouts that FreeDict's dictionaries have."""

import gzip
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.lexicon.entries import Entry, Sense
from translation.formats.dictionaries import read_dictionary
from translation.formats.dictionaries.freedict import parse_entry
from translation.formats.dictionaries.notation import parse_sense
from translation.formats.tables import write_xlsx

DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


def write_dictd(folder, articles, packed=True):
    data, index = b"", ""
    for word, article in articles.items():
        place = (DIGITS[n // 64] + DIGITS[n % 64] for n in (len(data), len(article.encode())))
        index += "\t".join([word, *place]) + "\n"
        data += article.encode()
    (folder / ("d.dict.dz" if packed else "d.dict")).write_bytes(
        gzip.compress(data) if packed else data
    )
    (path := folder / "d.index").write_text(index, encoding="utf-8")
    return path


def read(path):
    return read_dictionary([path], "en", "fr")


def written(folder, name, text, encoding="utf-8"):
    (path := folder / name).write_text(text, encoding=encoding)
    return path


@pytest.mark.parametrize("packed", [True, False])
@pytest.mark.parametrize(
    ("about", "article", "senses", "part"),
    [
        (
            "",
            "bay <n>\n [geo] baie (petite, calme)\n",
            [(("baie",), "petite, calme", ("geo",))],
            "noun",
        ),
        ("", "bay /beɪ/\n1. baie, anse\n2. laurier\n", [(("baie", "anse"),), (("laurier",),)], ""),
        (
            "",
            'bay /bˈeɪ/\nbaie <fem> [geo.] , anse <fem>\n      "a bay"  - une baie\n'
            "   Synonym: {cove}\n\n see: {bays}\n\n         Note: on a coast\n",
            [(("baie", "anse"), "on a coast", ("geo.",))],
            "noun",
        ),
        (
            "FreeDict+WikDict",
            "bay /beɪ/ /be/ <v>\n1. aboyer 2.\nto bark\n 3.\nto howl\n2. acculer\n4. to corner\n",
            [(("aboyer",), "to bark; to howl"), (("acculer",), "4. to corner")],
            "verb",
        ),
        ("", "baie, anse\n", [(("baie", "anse"),)], ""),
    ],
)
def test_dictd_layouts(tmp_path, packed, about, article, senses, part):
    path = write_dictd(tmp_path, {"00databaseshort": f"Small {about}\n", "bay": article}, packed)
    dictionary = read(path)
    assert dictionary.size == 1
    assert dictionary.entries("bay") == [Entry("bay", tuple(Sense(*s) for s in senses), part)]


def test_abbreviations_and_references_point_at_their_entries(tmp_path):
    articles = {"volume": "volume /v/ (vol. /v/)\ntome\n", "book": "book\n see: {volume}\n"}
    dictionary = read(write_dictd(tmp_path, articles))
    for key in ("vol", "book"):
        assert dictionary.entries(key)[0].senses == (Sense(("tome",), "volume"),)


def test_dictd_from_either_half_or_a_zip(tmp_path):
    index = write_dictd(tmp_path, {"bay": "bay\nbaie\n"})
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.write(index, "en-fr/d.index")
        archive.write(tmp_path / "d.dict.dz", "en-fr/d.dict.dz")
        archive.writestr("en-fr/COPYING", "Free, as in\nfree, really")
    assert read(tmp_path / "d.dict.dz").size == read(tmp_path / "all.zip").size == 1


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("d.index", b"bay\tA\t//\n", "points beyond the end of d.dict.dz"),
        ("d.index", b"bay\tA\tB\nnonsense\n", "Line 2 of d.index"),
        ("d.dict.dz", gzip.compress(b"bay\nbaie\n")[:-9], "damaged"),
        ("e.index", b"bay\tA\tB\n", "needs e.dict.dz or e.dict"),
        ("d.tei", b"<TEI><entry>", "not well-formed"),
        ("d.xml", b"<html/>", "neither a TEI dictionary nor TBX"),
        ("d.tei", b"<TEI/>", "no entries from en into fr"),
        ("d.csv", b"en,de\nbay,Bucht\n", "no header that names en and fr"),
        ("d.csv", b"en,pos\nbay,n\n", "no header that names en and fr"),
        ("d.tei", b"", "empty"),
    ],
)
def test_bad_files_are_refused_by_cause(tmp_path, name, content, message):
    write_dictd(tmp_path, {"bay": "bay\nbaie\n"})
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / name)


TEI = """<?xml version="1.0"?><!DOCTYPE TEI SYSTEM "freedict-P5.dtd">
<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
<entry><form><orth>harbour</orth><orth>harbor</orth><pron>x</pron></form>
  <hom><gramGrp><pos>n</pos></gramGrp>
    <sense><usg>naut.</usg><cit type="trans"><quote>port</quote><quote>havre</quote></cit>
      <cit type="trans" xml:lang="de"><quote>Hafen</quote></cit>
      <cit type="example"><quote>in harbour</quote>
        <cit type="trans"><quote>à quai</quote></cit></cit>
      <sense><def>for ships</def></sense></sense></hom>
  <sense><gramGrp><pos>v</pos></gramGrp><trans><tr>abriter</tr></trans></sense>
  <re><form><orth>harbour master</orth></form>
    <sense><cit type="trans"><quote>capitaine de port</quote></cit></sense></re>
</entry>
<entry><form><orth>hbr</orth></form><sense><xr><ref>harbour</ref></xr></sense></entry>
</body></text></TEI>"""


def test_tei(tmp_path):
    dictionary = read(written(tmp_path, "d.tei", TEI))
    assert dictionary.entries("harbor") == [
        Entry("harbor", (Sense(("port", "havre"), "for ships", ("naut.",)),), "noun"),
        Entry("harbor", (Sense(("abriter",)),), "verb"),
    ]
    assert dictionary.entries("harbour master")[0].translations == ["capitaine de port"]
    assert dictionary.entries("hbr")[0].translations == ["port", "havre"]


def test_tbx_leaves_out_forbidden_translations(tmp_path):
    text = """<martif><text><body><termEntry><descrip type="definition">for ships</descrip>
    <langSet xml:lang="en"><tig><term>harbour</term><termNote type="partOfSpeech">noun</termNote>
    </tig></langSet><langSet xml:lang="fr"><tig><term>port</term></tig><tig><term>havre</term>
    <termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig></langSet>
    </termEntry></body></text></martif>"""
    assert read(written(tmp_path, "d.tbx", text)).entries("harbour") == [
        Entry("harbour", (Sense(("port",), "for ships"),), "noun")
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('French,POS,English\n"fenêtre, baie",n,window\n', "utf-8-sig"),
        ("My words\n\nheadword;part of speech;translation\nwindow;noun;fenêtre | baie\n", "utf-16"),
        ("window\tn.\tfenêtre; baie\n", "utf-8"),
        ("window <n>\tfenêtre, baie\n", "utf-8"),
    ],
)
def test_tables(tmp_path, text, encoding):
    dictionary = read(written(tmp_path, "d.txt", text, encoding))
    assert dictionary.size == 1
    assert dictionary.entries("window") == [Entry("window", (Sense(("fenêtre", "baie")),), "noun")]


def test_a_workbook_with_glosses(tmp_path):
    rows = [["en", "fr", "definition"], ["window", "guichet", "for tickets"]]
    (path := tmp_path / "d.xlsx").write_bytes(write_xlsx(rows, "Words"))
    assert read(path).entries("window")[0].senses == (Sense(("guichet",), "for tickets"),)


WORDS = st.lists(st.text("abcéž", min_size=1, max_size=5), min_size=1, max_size=3).map(" ".join)
NOISE = st.text(' ab,;/<>[](){}.12:"n', max_size=30)


@given(
    WORDS, st.lists(st.lists(WORDS, min_size=1, unique=True), min_size=1, max_size=4), st.booleans()
)
def test_numbered_senses_come_back_as_written(headword, senses, has_gloss_lines):
    body = [f"{number}. {', '.join(sense)}" for number, sense in enumerate(senses, 1)]
    (entry,) = parse_entry(f"{headword} /x/ <n, fem>", body, has_gloss_lines)
    assert entry == Entry(headword, tuple(Sense(tuple(sense)) for sense in senses), "noun", "f")


@given(NOISE, st.lists(NOISE, max_size=4), st.booleans())
def test_any_article_gives_only_tidy_translations(head, body, has_gloss_lines):
    entries = [e for e in parse_entry(head, body, has_gloss_lines) if isinstance(e, Entry)]
    texts = [text for entry in entries for text in entry.translations]
    assert all(text == text.strip() != "" for text in (*texts, *parse_sense(head, "").translations))


@pytest.mark.parametrize(
    "title", ["français-Deutsch FreeDict+WikDict dictionary", "French - German", "freedict fra-deu"]
)
def test_the_languages_in_a_header_are_believed(tmp_path, title):
    dictd = write_dictd(tmp_path, {"00databaseshort": f"{title}\n", "baie": "baie\nBucht\n"})
    (tei := tmp_path / "d.tei").write_text(
        f"<TEI><teiHeader><fileDesc><titleStmt><title>{title}</title></titleStmt></fileDesc>"
        "</teiHeader><entry><form><orth>baie</orth></form><sense><cit type='trans'>"
        "<quote>Bucht</quote></cit></sense></entry></TEI>"
    )
    for path in (dictd, tei):
        with pytest.raises(InputError, match="from French into German, not from English into"):
            read_dictionary([path], "en", "fr")
        assert read_dictionary([path], "fr-CA", "de").size == 1
