from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.grammar import statements as s
from engine.grammar.loading import builtin_grammar, grammar_for_pair
from engine.grammar.reader import read_grammar, shipped, shipped_files
from engine.grammar.statements import GrammarError
from engine.grammar.writer import write_grammar
from tests.engine.grammar.helpers import chart_by, features, texts, written

SMALL = """grammar 1 from en to fr
start S  # a comment
rule S -> N[?n] "sleep" => ^1[?n] "dormir"/verb[?n] weight 0.5 says "x" example "cats sleep"
words N/english: cat
translate N[?n] => N[?n]/noun: cat = chat
table number: [n=sg] [n=pl]
endings english number: - -s
endings noun number: - -s
endings verb number: dormir dorment
contract: à le = au
elide before a e except ha: le = l'
"""


def problems(statements):
    with pytest.raises(GrammarError) as caught:
        written(statements)
    return caught.value.problems


def test_a_rule_is_read_into_its_parts():
    grammar = written(
        'start S\nrule S -> A[n=sg|pl] "x" A\n    => T[?n] 2:B "y" ^1 weight 0.25\nrule A -> "a" =>'
    )
    assert grammar.statements[1:] == (
        s.Rule(
            s.Symbol("S"),
            (s.Symbol("A", features(n="pl|sg")), "x", s.Symbol("A")),
            s.Target((s.Slot(2, "B"), "y", s.Slot(1, is_head=True)), "T", features(n="?n")),
            weight=0.25,
        ),
        s.Rule(s.Symbol("A"), ("a",), s.Target(())),
    )
    assert [each.line for each in grammar.statements] == [2, 3, 5]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("rul S -> S S", "Expected a statement"),
        ("rule S S", "Expected '->'"),
        ("rule S ->", "Expected a category or a word"),
        ('rule S -> "b', "quotation mark is not closed"),
        ('rule S -> " "', "cannot be empty"),
        ("rule S[n=sg -> S S", "[ is not closed"),
        ("rule S[n] -> S S", "'n' is not a feature"),
        ("rule S[n=a n=b] -> S S", "given twice"),
        ("rule S -> S T", "makes the category T"),
        ("rule S -> S S => 1 3", "no phrase 3"),
        ("rule S -> S S => 1 1", "translated twice"),
        ("rule S -> S S => ^1 ^2", "one item can be the head"),
        ("rule S -> S S => 1[@g] 2", "@g needs a line"),
        ("rule S -> S S weight 0", "weight above 0"),
        ("rule S -> S S weight nan", "weight above 0"),
        ('rule S -> S("a") S', "Only a transfer"),
        ("transfer S -> S S S => 1", "No rule analyses S -> S S S"),
        ("transfer S -> " + "S(" * 2000, "nested"),
        ("rule S -> S", "cyclic: S -> S"),
        ("words S/noun: cat", "no endings called noun"),
        ("translate S => S: cat = chat", "not among the words"),
        ("endings noun number: - -s", "no table number"),
        ("contract: à = au", "joins two words"),
        ("use de", "cannot use de"),
        ("use ../../etc", "Expected a shipped grammar"),
    ],
)
def test_a_mistake_is_named_with_its_line(statement, message):
    ((line, found),) = problems(f'start S\nrule S -> "a" => "a"\n\n{statement}\n')
    assert line == 5
    assert message in found


def test_every_mistake_is_reported_and_the_message_is_one_sentence():
    with pytest.raises(InputError, match=r"^The grammar, line 2: .* \(and 1 more\)\.$") as caught:
        written('start\nrule S -> "a"\nrule S -> "b"\n    => x y')
    assert [problem.line for problem in caught.value.problems] == [2, 5]


def test_a_longer_cycle_is_spelt_out_at_the_rule_that_closes_it():
    ((line, message),) = problems('start A\nrule A -> B\nrule B -> C\nrule C -> "c"\nrule C -> A')
    assert line == 6
    assert all(step in message for step in ("A -> B", "B -> C", "C -> A"))


def test_a_cycle_through_a_shipped_grammar_is_found():
    ((line, message),) = problems("use en-fr\nrule N -> NP")
    assert (line, "cyclic" in message) == (3, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "no statement"),
        ("S -> NP VP", "begins with a line like"),
        ("grammar 2 from en to fr", "format 2"),
        ("grammar 1 from english to fr", "not a language code"),
        ('grammar 1 from en to fr\nrule S -> "a"', "start S"),
    ],
)
def test_the_header_is_checked(text, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text)


def test_a_grammar_must_be_for_the_pair():
    assert grammar_for_pair(SMALL, "g", "en-GB", "fr-CA").target_language == "fr"
    with pytest.raises(InputError, match="g is from en to fr, not from en to de"):
        grammar_for_pair(SMALL, "g", "en", "de")
    with pytest.raises(InputError, match="No grammar is built in for en-ur, only for de-en, "):
        builtin_grammar("en", "ur")


def test_windows_line_ends_and_a_byte_order_mark_change_nothing():
    assert read_grammar("\ufeff" + SMALL.replace("\n", "\r\n")) == read_grammar(SMALL)


def test_a_shipped_grammar_can_be_extended_or_copied():
    own = "use en-fr\nwords N[human=no mass=no]/en-noun: owl\n"
    own += "translate N[?n] => N[?n]/f: owl = chouette"
    assert texts(chart_by(written(own), "I see the owls")) == ["Je vois les chouettes"]
    assert read_grammar(shipped_files()["en-fr"].read_text("utf-8")) == builtin_grammar("en", "fr")


@pytest.mark.parametrize("name", shipped_files())
def test_a_shipped_grammar_is_written_as_it_was_read(name):
    assert read_grammar(write_grammar(shipped(name), "two\nlines")) == shipped(name)


WORDS = st.lists(
    st.sampled_from([*"aéक\"\\#,:=/^[]()'1", "->", "=>", "b c", "d\xa0e", "weight", "<term>"]),
    min_size=1,
    max_size=3,
).map("".join)
FEATURES = st.sampled_from([(), features(n="?n"), features(g="a|b", é="?x"), features(n="a")])


@st.composite
def rules(draw):
    phrases = FEATURES.map(lambda each: s.Symbol("X", each))
    source = tuple(draw(st.lists(WORDS | phrases, min_size=2, max_size=4)))
    numbers = range(1, len(list(s.leaves(source))) + 1)
    slots = [s.Slot(n, draw(st.sampled_from(["", "Y"])), draw(FEATURES)) for n in numbers]
    items = draw(
        st.permutations([*slots[draw(st.integers(0, 1)) :], *draw(st.lists(WORDS, max_size=2))])
    )
    target = draw(st.none() | st.builds(s.Target, st.just(tuple(items)), st.just(""), FEATURES))
    weight = draw(st.floats(1e-300, 1e300))
    return s.Rule(draw(phrases), source, target, weight, example=draw(st.just("") | WORDS))


@settings(max_examples=60)
@given(st.lists(rules(), min_size=1, max_size=3), st.lists(WORDS, min_size=1, max_size=30))
def test_what_is_written_reads_back(rules, lemmas):
    words = s.Words(s.Symbol("X"), "", tuple(lemmas))
    grammar = s.Grammar("en", "ur", (s.Start(("X",)), *rules, words))
    assert read_grammar(write_grammar(grammar)) == grammar


PIECES = [*'"[]()^/:=,#\\\n -_?@|12', "->", "=>", "S", "N", "\nrule ", " weight ", "²", '""']


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.integers(24, len(SMALL)), st.integers(0, 6), st.sampled_from(["", *PIECES])),
        min_size=1,
        max_size=2,
    )
)
def test_a_damaged_grammar_either_translates_or_names_a_line(edits):
    text = SMALL
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    try:
        grammar = read_grammar(text)
    except GrammarError as error:
        lines = [problem.line for problem in error.problems]
    else:
        assert read_grammar(write_grammar(grammar)) == grammar
        assert texts(chart_by(grammar, "cats sleep"))
        return
    assert all(1 <= line <= text.count("\n") + 1 for line in lines)


def test_the_manuals_grammars_work():
    manual = (Path(__file__).parents[3] / "docs/grammars.md").read_text("utf-8")
    own, extended = (read_grammar(each) for each in manual.split("```\n") if each[:8] == "grammar ")
    assert texts(chart_by(own, "The owls are small.")) == ["Les chouettes sont petites."]
    assert texts(chart_by(own, "the cats sleep")) == ["les chats dorment"]
    assert texts(chart_by(extended, "I see the owls")) == ["Je vois les chouettes"]
