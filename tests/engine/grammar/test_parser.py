from functools import cache
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.analysis.source import analyse
from engine.chart.readings import count
from engine.errors import InputError
from engine.grammar.agenda import breadth_first, depth_first, shortest_first
from engine.grammar.features import resolve, unify
from engine.grammar.loading import builtin_grammar
from engine.grammar.parser import Parser, under
from engine.grammar.rulebook import Rulebook
from engine.grammar.sentences import analyse_sentence
from tests.engine.grammar.helpers import arcs, chart_by, features, written


def parsed(grammar, text, strategy=breadth_first):
    parser = Parser(Rulebook(grammar).analysis, strategy)
    for arc in arcs(text, "en"):
        parser.feed([arc])
    return [phrase for found in parser.sentences(0, len(text.split()))[:1] for phrase in found]


def trees(roots):
    counts = {}
    for phrase in under(roots):
        counts[phrase] = 0
        for parts in phrase.derivations:
            ways = 1
            for part in parts:
                ways *= counts.get(part, 1)
            counts[phrase] += ways
    return sum(counts[root] for root in roots)


def test_unification_narrows_shared_variables():
    bound = unify(features(case="?c"), features(case="nom|acc", n="sg"))
    assert unify(features(case="?c"), features(case="dat"), bound) is None
    bound = unify(features(case="?c", n="sg|pl"), features(case="acc|dat"), bound)
    assert resolve(features(case="?c", g="?g"), bound) == features(case="acc")


def test_four_structures_take_one_application_of_the_sentence_rule():
    text = "Visiting relatives would beat entertaining children"
    (sentence,) = parsed(builtin_grammar("en", "fr"), text)
    assert len(sentence.derivations) == 1
    assert trees([sentence]) == 4


@pytest.mark.parametrize(
    ("text", "structures"),
    [
        ("Teachers like the English book", 2),
        ("The teacher reads", 1),
        ("The teacher sleep", 0),
        ("Me sleeps", 0),
        ("A teachers sleep", 0),
        ("I see the man with the dog in the park", 5),
    ],
)
def test_features_decide_what_parses(text, structures):
    assert trees(parsed(builtin_grammar("en", "de"), text)) == structures


def test_all_target_languages_share_one_parse():
    source = analyse("Teachers like the English book", "en")
    analyses = [Rulebook(builtin_grammar("en", each)).analysis for each in ("fr", "de", "es", "cs")]
    first, *rest = [
        analyse_sentence(a, source.tokens, source.sentences[0], [], 5) for a in analyses
    ]
    assert all(each is first for each in rest)


def test_a_lattice_must_be_read_in_order():
    parser, (first, second) = (
        Parser(Rulebook(builtin_grammar("en", "fr")).analysis),
        arcs("a b", "en"),
    )
    parser.feed([second])
    with pytest.raises(InputError, match="left to right"):
        parser.feed([first])


def strings(letters, shortest, longest):
    return st.lists(st.sampled_from(letters), min_size=shortest, max_size=longest).map("".join)


RULES = st.sets(
    st.tuples(st.sampled_from("XY"), strings("XYab", 2, 3))
    | st.sampled_from([("X", "Y"), ("Y", "b"), ("X", "b")]),
    min_size=2,
    max_size=8,
).map(lambda rules: sorted({*rules, ("X", "a"), ("Y", "a")}))


def count_by_enumeration(rules, words):
    @cache
    def ways(symbol, start, end):
        if symbol.islower():
            return int(words[start:end] == symbol)
        total = 0
        for body in (body for head, body in rules if head == symbol):
            for cuts in combinations(range(start + 1, end), len(body) - 1):
                product = 1
                for part, left, right in zip(body, (start, *cuts), (*cuts, end), strict=True):
                    product *= ways(part, left, right)
                total += product
        return total

    return ways("X", 0, len(words))


def as_grammar(rules):
    lines = ["start X"]
    for head, body in rules:
        source = " ".join(each if each.isupper() else f'"{each}"' for each in body)
        backwards = " ".join(map(str, range(sum(map(str.isupper, body)), 0, -1)))
        lines.append(f'rule {head} -> {source} => "{head}{body}" {backwards}')
    return written("\n".join(lines))


@settings(max_examples=60)
@given(
    RULES,
    strings("aab", 1, 6),
    st.sampled_from([breadth_first, depth_first, shortest_first]),
)
def test_parse_and_chart_hold_each_tree_once_under_any_strategy(rules, words, strategy):
    grammar, expected = as_grammar(rules), count_by_enumeration(rules, words)
    assert trees(parsed(grammar, " ".join(words), strategy)) == expected
    if expected:
        assert count(chart_by(grammar, " ".join(words))) == expected
