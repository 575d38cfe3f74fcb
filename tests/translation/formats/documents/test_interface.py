import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.documents import SUFFIXES, Target, export_name, extract_languages, merge

PAGE = '<p>Press <b>Save</b> or <a href="/q">quit</a> <img src="i.png"> now.</p>'
PLURAL = b'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n\n'


def test_codes_are_labelled_with_their_markup():
    (segment,) = read(PAGE, "a.html")
    assert segment.source == "Press <g1>Save</g1> or <g2>quit</g2> <x3/> now."
    assert segment.codes["<g2>"] == '<a href="/q">'
    assert segment.codes["</g1>"] == "</b>"


def test_codes_may_move_and_nest():
    merged = write(PAGE, "a.html", ["<x3/> <g2>a <g1>b</g1></g2>"])
    assert merged == '<p><img src="i.png"> <a href="/q">a <b>b</b></a></p>'


def test_missing_markup_is_put_back_with_a_warning():
    warnings = []
    merged = write(PAGE, "a.html", ["<g1>Un</g1> <g2>deux</g2>"], warn=warnings.append)
    assert merged == '<p><b>Un</b> <a href="/q">deux</a><img src="i.png"></p>'
    assert warnings == [
        'The target of segment 1.1 lacks <x3/>, which stands for <img src="i.png">.'
    ]


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("<x9/>", "has a code <x9/> that its source lacks"),
        ("<x1/>", "has a code <x1/> that its source lacks"),
        ("<g1><g2></g1></g2>", "not well nested"),
        ("<g1>open", "not well nested"),
        ("<x3/><x3/>", "more than once"),
        ("a\0b", "no file can hold"),
        ("a\ud800b", "no file can hold"),
    ],
)
def test_a_broken_target_is_refused_by_name(target, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        write(PAGE, "a.html", [target])
    assert "1.1" in str(refusal.value)


def test_an_unknown_segment_is_refused():
    with pytest.raises(InputError, match="no segment '7'"):
        merge(b"Hello", "a.txt", {"7": Target("Salut")}, "en", "fr")


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(InputError, match=r"\.docx"):
        read("GIF89a", "a.gif")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("data", [b"", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"])
def test_empty_and_binary_files_are_refused(suffix, data):
    with pytest.raises(InputError, match=f"a{suffix}"):
        read(data, f"a{suffix}")


def test_languages_share_rows_and_add_their_own_plural_forms():
    data = PLURAL + b'msgid "End"\nmsgstr "Fin"\n'
    rows = extract_languages(data, "a.po", "en", ["fr", "cs", "ja"])
    assert [(next(iter(row.values())).id, list(row)) for row in rows] == [
        ("1[one]", ["fr", "cs"]),
        ("1[few]", ["cs"]),
        ("1[other]", ["fr", "cs", "ja"]),
        ("2", ["fr", "cs", "ja"]),
    ]
    assert all(len({segment.source for segment in row.values()}) == 1 for row in rows)
    assert [segment.target for segment in rows[-1].values()] == ["Fin", "", ""]


def test_a_wrong_split_can_be_joined():
    page = "<p><b>One here. Two here.</b> Three here. Four here.</p>"
    assert [s.id for s in read(page, "a.html", joined={"1.3"})] == ["1.1", "1.4"]
    assert sources(page, "a.html", joined={"1.2"})[0] == "One here. Two here."
    merged = write(page, "a.html", ["Un <g1>deux</g1>.", None], joined={"1.3"})
    assert merged == "<p>Un <b>deux</b>. Four here.</p>"


def test_export_names():
    assert export_name("a/guide.v2.docx", "fr") == "guide.v2.fr.docx"
    assert export_name("app.pot", "pt-BR") == "app.pt-BR.po"
