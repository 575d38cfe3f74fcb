import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import escape, plain
from tests.translation.formats.documents.trips import SEEDED, pseudo, read, sources, write

PAGES = sorted((Path(__file__).parents[6] / "shared" / "formats").glob("markdown-*/*"))
CASES = [
    ('!!! warning "Hot"\n    Let it cool.\nNext.', ["Hot", "Let it cool.", "Next."]),
    ('!!! note\n\n    Text\n\n        code\n\n=== "Tab"\n\n    More', ["Text", "Tab", "More"]),
    ('- Item\n\n    ???+ tip ""\n        Text', ["Item", "Text"]),
    ("> !!! note\n>     Text", ["Text"]),
    (":::note[Before]\n\nText\n\n:::\n\n::: tip\nMore\n:::", ["Before", "Text", "More"]),
    (":::caution Set **up**\nText\n:::", ["Set <g1>up</g1>", "Text"]),
    ('::: {.callout title="Look"}\nText\n:::', ["Look", "Text"]),
    ("::: shop.cart\n    options:\n      show: true\n\nText", ["Text"]),
    ('Press ++ctrl+s++ :smile: now\n--8<-- "a.md"', ["Press <x1/> <x2/> now"]),
    ("--8<--\na.md\nb.md\n--8<--\n\n$$\nx = y\n$$", []),
    ("In C++ or C++ at 10:30:15", ["In C++ or C++ at 10:30:15"]),
    ("See [it](u){ .button } or [`a`][pkg.a] now", ["See <g1>it</g1> or <g2><x3/></g2> now"]),
    ("> [!NOTE] Mind\n> the gap", ["Mind", "the gap"]),
    (
        'Read [it]({{< ref "a b.md" >}}) or [that]({% link a.md %})',
        ["Read <g1>it</g1> or <g2>that</g2>"],
    ),
    (
        "![A cat]({{ site.url }}/a.png)\n\n[a]: {{ site.url }}/a\n\nSee [it][a] now",
        ["A cat", "See <g1>it</g1> now"],
    ),
    ('{{< figure src="a.png" caption="A cat" >}}', ["A cat"]),
    (
        '{{< tabs >}}\n  {{< tab name="One" >}}A{{< /tab >}}\n'
        "  {{< tab >}}B{{< /tab >}}\n{{< /tabs >}}",
        ["A", "One", "B"],
    ),
    ('{{< alert "Mind the gap." "red" "A b.png" id="Not this" >}}', ["Mind the gap."]),
    ("| A | B |\n|---|---|\n| Dear {{ a | upcase }} | C |", ["A", "B", "Dear <x1/>", "C"]),
    ("{{% note %}}\n    Deep\n{{% /note %}}", ["Deep"]),
    ("{% highlight c %}\nint a;\n\nint b;\n{% endhighlight %}\nText\n{: .note}", ["Text"]),
    ("{% comment %}No{% endcomment %}\n\n{{< mermaid >}}\ngraph\n{{< /mermaid >}}", []),
    ("import A from 'a';\n\n<A b={() => c > 1}>Hi {user.name}</A>\n\n{/* no */}", ["Hi <x1/>"]),
    (
        "export const a = {\n  b: 1,\n\n  c: 2,\n};\n\nimport duties are high",
        ["import duties are high"],
    ),
    (
        '<Tabs>\n  <TabItem\n    value="a"\n    label="Apple">\n    Red\n  </TabItem>\n</Tabs>',
        ["Apple", "Red"],
    ),
    ("<p>Use <code>ls</code> now</p>", ["Use <x1/> now"]),
    ("```{note}\nSee {ref}`this <a>` and {doc}`b`.\n```\n% no", ["See <g1>this</g1> and <x2/>."]),
    ("```{toctree}\n:caption: Guides\nStart <intro>\nfaq\n```", ["Guides", "Start"]),
    ('```{python}\nx = 1\n```\n\n```py title="a.py"\n```', []),
    ("% of users", ["% of users"]),
    ('---\nseo:\n  description: "One\n    two"\nslug: a\n---\n', ["One two"]),
    ('{\n "title": "Hello",\n "slug": "a"\n}\n\nText', ["Hello", "Text"]),
    ("雨が\n降る", ["雨が降る"]),
]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(("text", "expected"), CASES)
def test_all_prose_is_offered_and_no_syntax(text, expected, newline):
    text = text.replace("\n", newline)
    assert sources(text, "a.md") == expected
    translated = write(text, "a.md", list(map(pseudo, expected)))
    assert sources(translated, "a.md") == list(map(pseudo, expected))
    if not text.startswith(("---", "雨")):  # These are rewritten on one line.
        assert write(text, "a.md", expected) == text


@pytest.mark.parametrize(
    ("text", "target", "expected"),
    [
        ("Text", "a {b c} &lt; 3", "a &#123;b c} &lt; 3"),
        ("Text", "::: a", "&#58;:: a"),
        ('<Tab label="A" />', 'le "b"', '<Tab label="le &quot;b&quot;" />'),
        ('{{< card title="A" >}}', 'le "b"', '{{< card title="le \\"b\\"" >}}'),
        ("{ref}`A <a>`", "x_*", "{ref}`x_* <a>`"),
        ("---\ntitle: |\n  A\nb: 1\n---", "x: y", '---\ntitle: "x: y\\n"\nb: 1\n---'),
    ],
)
def test_a_translation_stays_text(text, target, expected):
    assert write(text, "a.md", [target]) == expected


def test_what_is_left_out_is_named():
    page = "---\nquote: Trains are the best way\n---\n```{eval-rst}\nText\n```\n"
    warnings = []
    sources(page, "a.md", warn=warnings.append)
    assert warnings == [
        "Other text of the front matter in a.md is left out: quote.",
        "The content of {eval-rst} in a.md is left out: line 4.",
    ]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_a_real_page_reads_the_same_once_translated(path):
    data = path.read_bytes()
    texts = [pseudo(source) for source in sources(data, path.name)]
    again = sources(write(data, path.name, texts), path.name)
    assert letters(again) == letters(texts)


def letters(texts):
    return re.findall(r"\w", "".join(map(plain, texts)))


PIECES = [
    "\n",
    "\n\n",
    "    ",
    "\t",
    "> ",
    "- ",
    "Word",
    " ",
    '"',
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "|",
]
PIECES += ["!!! a", ":::", "```", "{note}", ": ", "[^a]: ", "<A>", "</A>", "{{< a >}}", "{% a %}"]
PIECES += [":alt: ", "---", "`", "/// a", "==", "{/* a */}", "!", "{.a}", "\r\n", "$$"]


@SEEDED
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), st.sampled_from(["md", "mdx"]))
def test_any_mixture_is_read_and_takes_every_translation(text, suffix):
    text, name = f"Start\n\n{text}", f"a.{suffix}"
    found = sources(text, name)
    texts = [source + escape(f"Z{number}z") for number, source in enumerate(found)]
    translated = write(text, name, texts)
    assert all(translated.count(f"Z{number}z") == 1 for number in range(len(found)))


def test_a_paragraph_is_named_after_the_list_or_quotation_that_holds_it():
    page = b"## Title\n\n- One\n  - Two\n\n> Quoted\n\nPlain\n"
    assert [s.context for s in read(page, "a.md")] == ["h2", "li", "li", "blockquote", "p"]
