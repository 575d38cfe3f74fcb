"""Long runs, deep nesting and huge counts, which no small change to a sample arrives at."""

import re

import pytest

from engine.chart.building import Anchored, ChartBuilder
from engine.chart.graph import SourceText
from engine.chart.storage import dump_chart, load_chart
from engine.errors import InputError
from engine.text.tokens import Word
from tests.bad_input.harness import try_out, without_hanging
from tests.bad_input.parsers import PARSERS

DEEP, LONG = 1500, 200_000  # beyond Python's recursion; beyond the alarm for anything quadratic
OPENERS = ["[", "*", "<", "{", "%", "(", "<b>", "{n, plural, other {"]
WITH_TEXT = ["txt", "srt", "vtt", "md", "html", "po", "json", "csv", "dictd", "table dictionary"]
WITH_TEXT += ["grammar", "coded text", "candidates", "deepl answer"]
FIELD = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
FIELD_START, FIELD_END = (
    FIELD("begin") + FIELD("separate"),
    "<w:r><w:t>a</w:t></w:r>" + FIELD("end"),
)
OVERLAPPING = "".join(f"a\t{start}\tBA\n" for start in "ABCDEFGHIJKLMNOPQRSTUVWXYZ")


def nested(start, end, depth=DEEP):
    return f"{start * depth}a{end * depth}"


# By name: a parser, a text in its sample, and what stands in that text's place.
ACCEPTED = {
    "an endless tag": ("vtt", "window", "<" + "a" * LONG),
    "endless quotation marks": ("txt", "window", "`" * 100_000),
    "spaces among flags": ("po", "c-format", "c" + " " * LONG + "format"),
    "headers with no charset": ("po", "charset=UTF-8", "Content-Type:" * 30_000),
    "a front matter of signs": ("md", " # for visitors", "#" * LONG + "\n more"),
    "nested protection": ("md", "window", nested('<b translate="no">', "</b>")),
    "protection that outlasts emphasis": ("md", "window", '*a <b translate="no">b* c</b>'),
    "nested emphasis": ("md", "window", nested("*a ", " a*")),
    "nested elements": ("html", "window", nested("<i>", "</i>")),
    "line breaks within a pair": ("html", "opens", "Aaa.<br>A" * 4000),
    "a late NUL in a comment": ("po", "For the sign", "a" * 5000 + "\0"),
    "a late NUL in a key": ("csv", "sum,", "a" * 5000 + "\0,"),
    "a late NUL in a note": ("csv", "On the sign", "a" * 5000 + "\0"),
    "a huge character number": ("html", "233", "9" * 5000),
    "nested choices": ("json", "window", nested("{n, plural, other {", "}}")),
    "pairs that never meet": ("tmx", "window", '<bpt i="7"/>' * 15_000 + '<ept i="8"/>' * 15_000),
    "a time before the first": ("tmx", "0001-01-02", "0001-01-01"),
    "a crowd of terms": ("tbx", "<term>window</term>", "<term>window</term>" * 4000),
    "an endless headword": ("table dictionary", "window", "a " * 50_000),
    "nested formulas": ("plural formula", "n-n+2", nested("(", ")").replace("a", "n")),
    "a long formula": ("plural formula", "n-n+2", "n" + "*n" * 400),
    "a division by zero": ("plural formula", "n/2", "n/0"),
    "a billion forms": ("plural formula", "=3", "=999999999"),
    "left and right recursion": ("grammar", "agree", "rule NP -> NP NP => 1 2\nagree"),
    "an endless word": ("grammar", "abri", "a" * LONG),
    "nested codes": ("coded text", "window", nested("<g2>A. ", "</g2>")),
    "many questions": ("coded text", "window", "Why? " * 4000),
    "a nested answer": ("deepl answer", '"EN"', nested("[", "]", LONG)),
}
# And the cause that the refusal names.
REFUSED = {
    "nested quotes": ("md", "> 1.", ">" * DEEP, "nested beyond"),
    "nested lists": ("json", "2.5", "[" * LONG, "nested beyond"),
    "nested targets": ("targets", "null", "[" * LONG, "not JSON"),
    "nested XML": ("xlf", "window", nested("<g>", "</g>"), "depth"),
    "a crowd of sub-flows": ("xlf", "<sub>A plan</sub>", "<sub>a</sub>" * 5000, "sub-flows"),
    "nested fields": ("docx", "<w:pPr/>", nested(FIELD_START, FIELD_END), "nested too deeply"),
    "ampersands": ("tmx", "window", "&" * 10 * LONG, "not well-formed"),
    "a far row": ("xlsx", '<row r="2"', '<row r="2147483647"', "beyond the limit"),
    "a far row in a corpus": ("xlsx corpus", '<row r="2"', '<row r="9999999999"', "beyond the"),
    "a row before the first": ("xlsx", '<row r="2"', '<row r="0"', "damaged"),
    "articles that overlap": ("dictd", "wdw", f"{OVERLAPPING}wdw", "on top of each other"),
    "a cycle of rules": ("grammar", "agree", "rule NP -> S\nrule S -> NP\nagree", "cyclic"),
    "one phrase many times": ("grammar", '"de" 2', " 2" * 80_000, "translated twice"),
    "nested brackets": ("grammar", '"the" N)', nested("NP(", ")"), "nested 8 deep"),
    "escaped quotation marks": ("grammar", '"a thing"', '\\"' * LONG, "Expected a text"),
    "a pattern within itself": ("fact tables", "|y", "|{lead}", "holds itself"),
    "a nested context": ("stored chart", '"contexts":[', '"contexts":[' + "[0," * LONG, "damaged"),
    "other weights": ("stored model", '"fluency": 0', '"fluency": 1', "model.json has changed"),
}


def changed(name, old, new):
    parts = PARSERS[name].sample()
    part = next(part for part in parts if old.encode() in parts[part])
    return parts | {part: parts[part].replace(old.encode(), new.encode(), 1)}


@pytest.mark.parametrize("name", WITH_TEXT)
def test_a_long_run_of_any_opener_gives_a_result_or_a_clear_error(name, tmp_path):
    assert PARSERS[name].use(PARSERS[name].sample(), tmp_path)
    for opener in OPENERS:
        try_out(PARSERS[name], changed(name, "window", opener * DEEP), tmp_path)


@pytest.mark.parametrize("case", ACCEPTED)
def test_an_extreme_is_read(case, tmp_path):
    name, old, new = ACCEPTED[case]
    assert PARSERS[name].use(PARSERS[name].sample(), tmp_path)
    assert try_out(PARSERS[name], changed(name, old, new), tmp_path)


@pytest.mark.parametrize("case", REFUSED)
def test_an_extreme_is_refused_with_its_cause(case, tmp_path):
    name, old, new, cause = REFUSED[case]
    parts = changed(name, old, new)
    with without_hanging(), pytest.raises(InputError, match=cause):
        PARSERS[name].use(parts, tmp_path)


def test_a_small_chart_with_an_endless_reading_is_refused():
    builder = ChartBuilder(SourceText("a"), "fr", 60)
    builder.add(0, [Anchored(Word.of("a"))])
    for node in range(1, 60):
        builder.add(node, [node - 1, node - 1])
    with pytest.raises(InputError, match="damaged"):
        load_chart(dump_chart(builder.build(59)))


def test_the_alarm_fails_a_test_that_hangs():
    with pytest.raises(pytest.fail.Exception, match="No result"), without_hanging(0.05):
        re.match("(a+)+$", "a" * 60 + "!")
