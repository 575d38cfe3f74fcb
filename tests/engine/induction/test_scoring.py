import math
from functools import cache
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Indel

from engine.induction.corpus import TokenisedPair
from engine.induction.methods import METHODS
from engine.induction.moves import Moves
from engine.induction.rules import START, Change, Rule, has_cycle
from engine.induction.scoring import Scorer


def best_parse(rules, words):
    """The plain version of the kernel: the score and the translation of the best parse."""

    @cache
    def phrase(symbol, start, end):
        if isinstance(symbol, str):
            return (0, ()) if words[start:end] == (symbol,) else None
        found = [
            (rule.score + sum(score for score, _ in parts), translated(rule, parts))
            for rule in rules
            if rule.head == symbol
            for parts in divisions(rule.source, start, end)
        ]
        return max(found, default=None)

    def divisions(symbols, start, end):
        splits = range(start + 1, end - len(symbols) + 2) if symbols[1:] else [end]
        for split in splits:
            if first := phrase(symbols[0], start, split):
                rests = divisions(symbols[1:], split, end) if symbols[1:] else [()]
                yield from ((first, *rest) for rest in rests)

    def translated(rule, parts):
        return sum(((i,) if isinstance(i, str) else parts[i][1] for i in rule.target), ())

    return phrase(START, 0, len(words))


def random_rules(random):
    rules = [
        Rule(random.randrange(3), (w,), (random.choice("xyz"),), -random.random()) for w in "aabb"
    ]
    for _ in range(6):
        source = tuple(random.choices([0, 1, 2, 0, 1, 2, "a"], k=random.randint(1, 3)))
        target = [at for at, part in enumerate(source) if part != "a"] + random.choice([[], ["x"]])
        rule = Rule(
            random.randrange(3), source, tuple(random.sample(target, len(target))), -random.random()
        )
        if not has_cycle((r.head, r.source[0]) for r in [*rules, rule] if len(r.source) == 1):
            rules.append(rule)
    return rules


def random_pairs(random):
    def words(letters):
        return tuple(random.choices(letters, k=random.randint(1, 5)))

    return [TokenisedPair(words("ab"), words("xyz")) for _ in range(12)]


def score_of(scorer, sentence):
    return sum(node.rule.score for node in scorer.nodes(sentence))


@settings(max_examples=60)
@given(st.integers())
def test_the_kernel_finds_the_best_parse_and_its_distance(seed):
    random = Random(seed)
    rules, pairs = random_rules(random), random_pairs(random)
    scorer = Scorer(pairs, rules)
    for at, pair in enumerate(pairs):
        if best := best_parse(rules, pair.source):
            assert math.isclose(score_of(scorer, at), best[0])
            # Parses that tie use the same rules, but may nest them differently.
            assert sorted(scorer.output(at)) == sorted(best[1])
    assert scorer.errors == sum(
        Indel.distance(scorer.output(at), p.target) for at, p in enumerate(pairs)
    )


@settings(max_examples=30)
@given(st.integers())
def test_scoring_only_the_touched_sentences_equals_scoring_all(seed):
    random = Random(seed)
    pairs = random_pairs(random)
    scorer = Scorer(pairs, random_rules(random))
    moves = Moves(scorer, METHODS["categorial"], random)
    for change in filter(None, (moves.propose() for _ in range(30))):
        before, rise = scorer.errors, scorer.attempt(change)
        if random.random() < 0.5:
            scorer.keep()
            assert scorer.errors == before + rise
        afresh = Scorer(pairs, scorer.rules)
        for at in range(len(pairs)):
            assert math.isclose(score_of(scorer, at), score_of(afresh, at), abs_tol=1e-6)


WORDS = [Rule(1, ("in",), ("men",)), Rule(2, ("shop",), ("dukan",)), Rule(2, ("house",), ("ghar",))]
PHRASE = Rule(START, (1, 2), (1, "ke", 0))


def test_a_word_that_fails_to_parse_leaves_the_rest_translated():
    scorer = Scorer(
        [TokenisedPair(("in", "shop", "zebra", "in", "house"), ("x",))], [*WORDS, PHRASE]
    )
    assert " ".join(scorer.output(0)) == "dukan ke men zebra ghar ke men"


def test_a_change_reads_only_the_sentences_that_it_touches():
    pairs = [TokenisedPair(("in", noun), ("x",)) for noun in ("shop", "shop", "house")]
    scorer = Scorer(pairs, [*WORDS, PHRASE])
    read = scorer.sentences_read
    assert scorer.attempt(Change((WORDS[2],), (Rule(2, ("house",), ("x",)),))) == -2
    assert scorer.sentences_read == read + 1
