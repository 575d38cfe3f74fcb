import gzip
from pathlib import Path

import pytest
from lxml import etree

from engine.errors import InputError
from engine.lexicon.termbase import Concept, Term
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import XML_LANG
from translation.formats.termbases import KINDS, read_termbase, write_termbase

SHARED = Path(__file__).parents[3].parent / "shared"
COACH = (Term("coach", "en"), Term("voiture", "fr"), Term("wagon", "fr", "forbidden"))
MARTIF = """<!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd"><martif xml:lang="en"><text><body>
<termEntry id="c1">
<langSet xml:lang="FR"><descrip type="definition">d'un train</descrip>
<ntig><termGrp><term>wagon</term>
<termNote type="normativeAuthorization">deprecatedTerm</termNote></termGrp></ntig>
<tig><term> voiture </term></tig><tig><term/></tig></langSet>
<langSet xml:lang="en"><descripGrp><descrip type="definition">of a
  <hi>train</hi></descrip></descripGrp><tig><term>coach</term></tig></langSet>
</termEntry></body></text></martif>"""
VERSION_3 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2" xmlns:b="urn:b" style="dct"><text><body>
<conceptEntry id="c1"><b:definition>of a train</b:definition>
<langSec xml:lang="en"><termSec><term>coach</term></termSec></langSec>
<langSec xml:lang="fr"><termSec><term>voiture</term></termSec><termSec><term>wagon</term>
<b:administrativeStatus>supersededTerm-admn-sts</b:administrativeStatus></termSec></langSec>
</conceptEntry></body></text></tbx>"""


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.csv", **arguments):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_termbase(tmp_path / name, **arguments)

    return read


def unordered(concepts):
    return [(concept.id, concept.definition, set(concept.terms)) for concept in concepts]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tbx", MARTIF),
        ("a.xml.gz", gzip.compress(VERSION_3.encode("utf-16"), mtime=0)),
        ("a.csv", "ID,Definition,en,fr,fr (forbidden)\nc1,of a train,coach,voiture,wagon"),
        (
            "a.csv",
            "Our terms\n\nConcept ID;English;French;French status;Definition (fr);en definition\n"
            "c1;coach;wagon;Deprecated;d'un train;of a train\n;;;\nc1;coach;voiture;new",
        ),
        (
            "a.tsv",
            "concept\tlanguage\tterm\tstatus\tdefinition\nc1\ten\tcoach\t\tof a train\n"
            "c1\tFrench\tvoiture\tpreferred\nc1\tfr\twagon\tdo not use",
        ),
    ],
    ids=["martif", "version 3", "status in heading", "status column", "row for each term"],
)
def test_every_layout_gives_the_same_concept(read, name, content):
    assert unordered(read(content, name)) == [("c1", "of a train", set(COACH))]


def test_the_first_unmarked_term_is_preferred_unless_another_is(read):
    [concept] = read("id,en,en,fr,fr preferred\n1,coach,carriage,wagon,voiture")
    assert [term.status for term in concept.terms] == [
        "preferred",
        "allowed",
        "allowed",
        "preferred",
    ]


def test_made_up_ids_are_distinct_and_do_not_depend_on_order(read):
    first = read("en,fr\nwindow,fenêtre\nwindow,guichet\nwindow,guichet")
    second = read("fr,en\nporte,door\nguichet,window\nfenêtre,window")
    assert len({concept.id for concept in first}) == len(first) == 2
    assert [concept.id for concept in first] == [second[2].id, second[1].id]


def test_a_repeated_id_in_tbx_is_made_distinct(read):
    entry = (
        '<termEntry id="a"><langSet xml:lang="en"><tig><term>{}</term></tig></langSet></termEntry>'
    )
    concepts = read(f"<martif>{entry.format('x')}{entry.format('y')}</martif>", "a.tbx")
    assert [concept.id for concept in concepts] == ["a", "a-2"]


def test_columns_without_language_headings(read):
    terms = (Term("coach", "en"), Term("voiture", "fr"))
    options = ReadOptions(columns={"en": "B", "fr": "A"})
    assert [concept.terms for concept in read("voiture,coach", options=options)] == [terms[::-1]]
    assert read("Source,Target\ncoach,voiture", languages=["en", "fr"])[0].terms == terms


def test_the_header_hints_at_the_code_page(read):
    assert read("en,cs\nwindow,přepážka".encode("cp1250"))[0].terms[1] == Term("přepážka", "cs")


@pytest.mark.parametrize("kind", KINDS)
def test_an_export_reads_back_the_same(read, kind):
    terms = (
        Term("=Tür", "de"),
        Term("Tor", "de"),
        Term("pintu", "id"),
        Term("a", "pt-BR", "allowed"),
    )
    concepts = [Concept("1 _x0041_ é😀", 'a "b", <c> & d', terms), Concept("c2", "", COACH)]
    data = write_termbase(concepts, kind, "de")
    assert unordered(read(data, f"a{KINDS[kind]}")) == unordered(concepts)


@pytest.mark.parametrize("kind", ["tbx", "tbx-martif"])
def test_a_german_source_is_labelled_de(kind):
    assert etree.fromstring(write_termbase([], kind, "DE")).get(XML_LANG) == "de"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "", "a.csv is empty"),
        ("a.csv", "en,fr\n", "a.csv holds no terms"),
        ("a.csv", "coach,voiture", "no header that names two languages"),
        ("a.csv", "en,fr,status\na,b,purple", "Row 2 of a.csv has the status 'purple'"),
        ("a.tbx", "<tmx/>", "is XML, but not TBX"),
        ("a.tbx", MARTIF.replace(' xml:lang="FR"', ""), "line 3 of a.tbx have no language"),
    ],
)
def test_bad_input_names_its_cause(read, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs the public files in ../shared")
@pytest.mark.parametrize("kind", KINDS)
def test_every_public_file_gives_all_its_terms_and_exports_them(read, kind):
    paths = sorted(SHARED.glob("formats/tbx/*.tbx"))
    assert paths
    for path in paths:
        concepts = read_termbase(path)
        written = {
            " ".join("".join(t.itertext()).split()) for t in etree.parse(path).iter("{*}term")
        }
        assert {" ".join(term.text.split()) for c in concepts for term in c.terms} == written - {""}
        again = read(write_termbase(concepts, kind, "en"), f"a{KINDS[kind]}")
        assert unordered(again) == unordered(concepts), path
