import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from engine.errors import InputError
from engine.text.codes import escape
from tests.translation.formats.documents.trips import SEEDED, sources, write

RENDERER = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def rendered(text):
    return re.sub(r"\s+", "", RENDERER.render(text)).replace("&gt;", ">")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Title #\n\nSub\n---\n", ["Title", "Sub"]),
        ("> - One\n>   two\n", ["One two"]),
        ("```\ncode\n```\n\n    code\n\nRun `ls` at <http://a.b>.", ["Run <x1/> at <x2/>."]),
        ("A \\*star\\* &amp; https://a.b/c_d.", ["A *star* &amp; <x1/>."]),
        ('See ![A cat](c.png "Tom") here', ["See <x1/> here", "A cat", "Tom"]),
        ("| A | b \\| c |\n|---|---|\n| A | A |", ["A", "b | c", "A", "A"]),
        ("---\ntitle: 'It''s'\nslug: no\n---\nBody", ["It's", "Body"]),
        ("- [x] Done[^1] now\n\n[^1]: The note", ["Done<x1/> now", "The note"]),
        ("[^1]: Ibid.", ["Ibid."]),
        ("<div>\nIn <b>HTML</b>\n</div>", ["In <g1>HTML</g1>"]),
        ('A <span translate="no">*Brand*</span> b', ["A <x1/> b"]),
        (":::tip\nRead it\n:::", ["Read it"]),
        ("| A |\n|---|\n| b | extra |", ["A", "b"]),
    ],
)
def test_what_is_extracted(text, expected):
    assert sources(text, "a.md") == expected


@pytest.mark.parametrize(
    ("text", "targets", "expected"),
    [
        (
            "See **the [guide](g.md) now**!",
            ["<g1><g2>Guide</g2> ici</g1>."],
            "**[Guide](g.md) ici**.",
        ),
        ("A [b] c\n\n[b]: /u", ["<g1>x</g1>"], "[x][b]\n\n[b]: /u"),
        ("A *b* c", ["x<g1> y </g1>z"], "x *y* z"),
        ("A *b* c", ["x<g1></g1>z"], "xz"),
        ("A _b_ c", ["x<g1>y</g1>z"], "x<em>y</em>z"),
        ("Hello", ["1. a*b [c] &lt;i>"], "1\\. a\\*b \\[c\\] &lt;i>"),
        ("> A  \r\n> b\r\n", ["x<x1/># y"], "> x  \r\n> \\# y\r\n"),
        ("| A |\n|---|", ["x | y"], "| x \\| y |\n|---|"),
        ("---\ntitle: A\n---\n", ["x: y"], '---\ntitle: "x: y"\n---\n'),
        ("One\ntwo\n\nThree", [None, "Trois"], "One\ntwo\n\nTrois"),
    ],
)
def test_what_is_written(text, targets, expected):
    assert write(text, "a.md", targets) == expected


def test_deep_nesting_is_refused():
    with pytest.raises(InputError, match="limit of 100 deep"):
        sources(">" * 200 + " a", "a.md")


@SEEDED
@given(st.text("a1 *_`[]()<>&#;!\\-+=~.|:"))
def test_a_target_is_never_read_as_markup(text):
    target = f"{text} a".strip()
    (_, inline, _) = RENDERER.parse(write("Hello", "a.md", [escape(target)]))
    assert [(node.type, node.content) for node in inline.children] == [("text", target)]


BLOCKS = ["\n", "\n\n", "\n> ", "\n- ", "\n1. ", "\n# ", "\n\t", "  \n", "\n|a|b|\n|-|-|\n|", "|"]
INLINES = ["Word", " ", ". ", " *it* ", " **a `c` b** ", "[l](u)", "![i](u)", "<b>", "</b>", "\\*"]


@SEEDED
@given(st.lists(st.sampled_from(BLOCKS + INLINES)).map("".join))
def test_writing_the_sources_back_renders_the_same(text):
    text = f"Start{text}"
    assert rendered(write(text, "a.md", sources(text, "a.md"))) == rendered(text)
