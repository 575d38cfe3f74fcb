import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import is_well_nested
from tests.translation.formats.documents.trips import SEEDED, sources, write
from translation.formats.documents import Target, merge
from translation.formats.documents.html_syntax import scan
from translation.formats.options import ReadOptions


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<p>One\n   two &eacute;&amp;</p>", ["One two é&amp;"]),
        ("<ul><li>One<li>Two</ul>", ["One", "Two"]),
        ("<p><b>All bold. Still bold.</b></p>", ["All bold.", "Still bold."]),
        ("<p>First line.<br>Second line.</p>", ["First line.", "Second line."]),
        ("<script>a<b; '<p>no'</script><style>p{}</style><!-- <p>no -->Yes", ["Yes"]),
        ("<title>a <b> c</title>", ["a &lt;b> c"]),
        ("<pre><code>x = 1</code></pre><pre>a\n  b</pre>", ["a\n  b"]),
        ('<p>Use <span translate="no">Foo <b>Bar</b></span> now', ["Use <x1/> now"]),
        ("<div translate=no>No<p translate=yes>Yes</p>No</div>", ["Yes"]),
        ('<p class="notranslate">No<p>Yes', ["Yes"]),
        ('<p>See <img alt="A cat" src="c"> it', ["See <x1/> it", "A cat"]),
        ("<input type=submit value=Go><input type=hidden value=no>", ["Go"]),
        ('<meta name=description content="About"><meta name=robots content=all>', ["About"]),
        ("<p>A <b>b <i>c</b> d</i> e", ["A <g1>b <x2/>c</g1> d<x3/> e"]),
        (
            '<p title="a > b">1 < 2 <?php echo "<p>" ?> &brand; x',
            ["a > b", "1 &lt; 2 <x1/> <x2/> x"],
        ),
    ],
)
def test_what_is_extracted(page, expected):
    assert sources(page, "a.html") == expected


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ('<img title="<?php echo $t; ?> in red">', ["<x1/> in red"]),
        ('<a href="<?php echo "a>b"; ?>" <?php if ($a > 1) { ?>id=a<?php } ?>>Go</a>', ["Go"]),
        ('<p title="{{ "x" | t }} here">Dear <?= $name ?>', ["<x1/> here", "Dear <x1/>"]),
        ("<p>{% if a<b %}Yes{% else %}no{% endif %}", ["Yes<x1/>no"]),
        ("<p><ruby>水<rp>(<rt>みず<rp>)</ruby>を<ruby>沸<rt>わ</rt></ruby>かす", ["水を沸かす"]),
        ("<p>A <span hidden>b</span> c<p style='display: none'>No<p>Yes", ["A <x1/> c", "Yes"]),
        ("<template><p title=No>No</p></template><p hidden=until-found>Yes", ["Yes"]),
        ("<script src=a></script><p id=dialog hidden>Yes<p hidden>No", ["Yes"]),
        ("<input value=Search><a data-tooltip=Help></a>", ["Search", "Help"]),
    ],
)
def test_only_what_a_reader_sees_is_offered(page, expected):
    assert sources(page, "a.html") == expected
    if "ruby" not in page:
        assert write(page, "a.html", expected).replace('"', "") == page.replace('"', "")


def test_hidden_text_is_named_and_can_be_asked_for():
    page, warnings = "<p>Seen\n<p hidden>Unseen", []
    assert sources(page, "a.html", warn=warnings.append) == ["Seen"]
    assert warnings[0].startswith("Hidden text in a.html is left out: line 2. To translate it")
    assert sources(page, "a.html", options=ReadOptions(hidden=True)) == ["Seen", "Unseen"]


def test_an_untranslated_sentence_keeps_its_readings():
    page = "<p><ruby>日<rt>ひ</rt></ruby>だ。%s の<ruby>日<rt>にち</rt></ruby>だ。"
    merged = merge(page.encode(), "a.html", {"1.1": Target("Sun.")}, "ja", "en").decode()
    assert merged == "<p>Sun. %s の<ruby>日<rt>にち</rt></ruby>だ。"


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<html><p>A", '<html lang="ar" dir="rtl"><p>x'),
        ("<html lang=en dir=LTR><p dir='ltr'>A", "<html lang=ar dir=rtl><p dir='rtl'>x"),
        (
            "<p>A</p><pre dir=ltr></pre><p lang=de dir=ltr>",
            "<p>x</p><pre dir=ltr></pre><p lang=de dir=ltr>",
        ),
    ],
)
def test_a_page_in_arabic_runs_from_right_to_left(page, expected):
    assert write(page, "a.html", ["x"], "ar") == expected


def test_only_translated_text_is_written_anew():
    page = "<HTML lang='en'>\r\n<P  id=a>\r\n  Hi <img alt=Cat>\r\n</P><p>Keep&nbsp;\r\n this"
    merged = write(page, "a.html", ["&lt;script>", 'Le "chat"', None])
    assert merged == (
        "<HTML lang='fr'>\r\n<P  id=a>\r\n"
        '  &lt;script&gt; <img alt="Le &quot;chat&quot;">\r\n</P><p>Keep&nbsp;\r\n this'
    )


@pytest.mark.parametrize(
    ("head", "written"),
    [
        (b"<meta charset=utf-8>", "éč".encode()),
        (b"<meta charset=latin1>\xa0", b"\xe9&#269;"),
        (b"", b"&#233;&#269;"),
    ],
)
def test_the_page_stays_true_to_its_charset(head, written):
    assert write(head + b"<p>Hi", "a.html", ["éč"]) == head + b"<p>" + written


SOUP = st.lists(
    st.sampled_from(
        [
            *"<>\"'= /&",
            "a",
            "Word. ",
            "<b>",
            "</b>",
            "<i ",
            "</i>",
            "<p>",
            "<br>",
            "<!--",
            "-->",
            "<script>",
            "translate=no",
            "alt=",
        ]
    )
).map("".join)


@SEEDED
@given(SOUP)
def test_scanning_loses_nothing(page):
    assert "".join(piece.raw for piece in scan(page)) == page


@SEEDED
@given(SOUP)
def test_tag_soup_keeps_its_tags_and_its_text(soup):
    page = f"<p>Start {soup}"
    found = sources(page, "a.html")
    merged = write(page, "a.html", found)
    assert all(map(is_well_nested, found))
    assert [p.name for p in scan(merged) if p.name] == [p.name for p in scan(page) if p.name]
    assert sources(merged, "a.html") == found
