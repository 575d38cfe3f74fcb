from itertools import pairwise

import pytest

from engine.errors import InputError
from engine.grammar import statements as s
from engine.grammar.loading import builtin_grammar
from engine.grammar.reader import read_grammar
from engine.induction.assessment import assess, hold_out, induce_and_assess
from engine.induction.induce import Settings, induce
from engine.induction.methods import METHODS
from engine.proposers.grammar import GrammarProposer
from engine.selection.selection import Selection
from engine.translator import Translator
from tests.engine.induction.corpora import french, split, urdu

pytestmark = pytest.mark.slow

URDU, UNSEEN_URDU = split(urdu, 1, unseen=40)
# Two words are wrong, `wait` is missing, and the postposition stands before its noun.
FLAWED = """grammar 1 from en to ur
start Command
rule Command -> Verb Place => 2 1
rule Place -> Preposition "the" Noun => 1 2
words Verb: sit, come
translate Verb => Verb: sit = baitho, come = baitho
rule Preposition -> "in" => "men"
rule Preposition -> "on" => "par"
rule Noun -> "shop" => "dukan"
rule Noun -> "house" => "mez"
rule Noun -> "table" => "mez"
"""
COMMANDS = [
    (f"{verb} {preposition} the {noun}", f"{place} {after} {word}")
    for verb, word in [("sit", "baitho"), ("come", "ao"), ("wait", "thairo")]
    for preposition, after in [("in", "men"), ("on", "par")]
    for noun, place in [("shop", "dukan"), ("house", "ghar"), ("table", "mez")]
]


def translate(text, sentence):
    grammar = read_grammar(text)
    translator = Translator("en", grammar.target_language, proposers=[GrammarProposer(grammar)])
    return Selection(translator.chart(sentence)).draft().text


@pytest.fixture(scope="module", params=METHODS)
def learnt_french(request):
    pairs, unseen = split(french, 1, unseen=40)
    return request.param, induce(pairs, "en", "fr", Settings(request.param)).text, unseen


@pytest.mark.parametrize("method", METHODS)
def test_urdu_shape(method):
    text = induce(URDU, "en", "ur", Settings(method)).text
    assert assess(read_grammar(text), UNSEEN_URDU).exact >= 0.95


def test_french_shape(learnt_french):
    _, text, unseen = learnt_french
    assert assess(read_grammar(text), unseen).exact >= 0.9
    sentence = "that woman that he kisses does not touch that cat that washes"
    expected = "cette femme que il embrasse ne touche pas ce chat qui se lave"
    assert translate(text, sentence) == expected


def test_rules_have_examples_and_the_form_of_their_method(learnt_french):
    method, text, _ = learnt_french
    statements = read_grammar(text).statements
    outside = {words.symbol for words in s.of_kind(statements, s.Words)}
    rules = [rule for rule in s.of_kind(statements, s.Rule) if rule.source[0] not in outside]
    phrases = {rule.head for rule in rules if isinstance(rule.source[0], s.Symbol)}
    for rule in rules:
        assert "=" in rule.example
        if method == "markers":
            assert not any(phrases.issuperset(pair) for pair in pairwise(rule.source))
        else:
            assert not phrases.issuperset(rule.source)


def test_a_new_word_takes_the_category_that_parses():
    text = induce([*URDU, ("garden", "bagh")], "en", "ur", Settings(nouns=["garden", "shop"])).text
    assert translate(text, "wait in the garden") == "bagh men thairo"
    assert translate(text, "bring the zebra from the shop") == "zebra dukan se lao"


def test_annealing_mends_a_grammar_though_a_seed_may_stop_short():
    start = read_grammar(FLAWED)
    runs = [Settings(seed=seed, search="annealing", start=start) for seed in range(3)]
    curves = [induce(COMMANDS, "en", "ur", settings).curve for settings in runs]
    assert all(curve[-1] < curve[2] / 2 for curve in curves)
    assert min(curve[-1] for curve in curves) == 0


def test_tabu_search_mends_an_existing_grammar():
    induced = induce(COMMANDS[:-1], "en", "ur", Settings(start=read_grammar(FLAWED)))
    assert induced.curve[2] > 50
    assert induced.curve[-1] == 0
    assert 'rule Place -> Preposition "the" Noun => 2 1' in induced.text
    assert translate(induced.text, COMMANDS[-1][0]) == COMMANDS[-1][1]


def test_a_seed_repeats_its_grammar():
    settings = Settings(seed=7, search="annealing", start=read_grammar(FLAWED))
    assert induce(COMMANDS, "en", "ur", settings) == induce(COMMANDS, "en", "ur", settings)


def test_an_induced_grammar_can_be_started_from():
    first = induce(URDU, "en", "ur")
    again = induce(URDU, "en", "ur", Settings(start=read_grammar(first.text)))
    assert sorted(again.text.splitlines()) == sorted(first.text.splitlines())


def test_marks_codes_and_quotes_give_a_grammar_that_reads_back():
    pairs = [
        (f'Say "{n}" &amp; <x1/> # {w}!', f"<g1>Dis</g1> « {n} » \\ l'{w}-ci !")
        for n in "123"
        for w in "ae"
    ]
    assert "Dis" in translate(induce(pairs, "en", "fr").text, pairs[0][0])


@pytest.mark.parametrize(
    ("pairs", "settings", "message"),
    [
        ([], Settings(), "at least 5 pairs"),
        ([("", "x"), ("word " * 31, "x")] * 5, Settings(), "the corpus has 0"),
        (URDU, Settings("magic"), "not one of markers and categorial"),
        (URDU, Settings(start=builtin_grammar("en", "fr")), "beyond the search"),
    ],
)
def test_refusals(pairs, settings, message):
    with pytest.raises(InputError, match=message):
        induce(pairs, "en", "fr", settings)


def test_raising_in_progress_cancels():
    def cancel(progress):
        if progress.step == "Finding phrases":
            raise TimeoutError

    with pytest.raises(TimeoutError):
        induce(URDU, "en", "ur", progress=cancel)


def test_progress_and_the_score_on_held_out_pairs():
    seen = []
    induced, assessment = induce_and_assess(URDU, "en", "ur", progress=seen.append)
    fractions = [each.fraction for each in seen]
    assert fractions == sorted(fractions)
    assert seen[-1].fraction == 1
    assert seen[-1].curve == induced.curve == tuple(sorted(induced.curve, reverse=True))
    assert (induced.pairs, assessment.pairs, assessment.is_useful) == (100, 20, True)


def test_a_repeated_source_is_never_on_both_sides():
    kept, held = hold_out(URDU * 2)
    assert len(held) == 20
    assert not dict(kept).keys() & dict(held).keys()


def test_a_weak_grammar_is_called_so():
    assessment = assess(read_grammar(FLAWED), UNSEEN_URDU)
    assert not assessment.is_useful
    assert assessment.verdict.startswith("This grammar is too weak to help")
