from itertools import count

import pytest

from engine.errors import InputError
from engine.grammar.agenda import Budget, breadth_first, depth_first, shortest_first
from engine.grammar.interpreter import Interpreter
from engine.grammar.loading import builtin_grammar
from engine.grammar.parser import Arc
from engine.grammar.rulebook import Rulebook
from engine.grammar.writer import write_statement
from engine.text.tokens import tokenise
from tests.engine.grammar.helpers import arcs

GERMAN, FRENCH = Rulebook(builtin_grammar("de", "en")), Rulebook(builtin_grammar("en", "fr"))


def fed(interpreter, text, language, budget=None):
    return [
        [(each.text, each.category) for each in interpreter.feed([arc], budget=budget)]
        for arc in arcs(text, language)
    ]


def test_translations_come_in_the_order_of_amtrups_figure_4():
    assert fed(Interpreter(GERMAN), "lese gerne", "de") == [
        [("read", "V"), ("read", "VP")],
        [("like", "V"), ("like to read", "VP")],
    ]


def test_the_verb_is_looked_up_once_and_its_translation_reused(monkeypatch):
    looked_up, forms = [], GERMAN.forms
    monkeypatch.setattr(GERMAN, "forms", lambda *word: looked_up.append(word[0]) or forms(*word))
    fed(Interpreter(GERMAN), "ich lese gerne", "de")
    assert looked_up == ["I", "read", "like"]


@pytest.mark.parametrize(
    ("adverb", "open_rule"),
    [("gerne", "transfer VP -> V Adv => ^1 2"), ("täglich", "transfer VP -> V[?t] Adv => ^2:V")],
)
def test_the_edge_of_the_other_rule_stays_open_with_the_verb_translated(adverb, open_rule):
    interpreter = Interpreter(GERMAN)
    fed(interpreter, f"lese {adverb}", "de")
    edges = list(interpreter.transfer.open_edges())
    (statement,) = {edge.match.rule.statement for edge in edges}
    assert write_statement(statement).startswith(open_rule)
    assert {tuple(part.category for part in edge.solved) for edge in edges} == {("V",)}


def test_there_is_a_translation_before_the_input_ends():
    interpreter, so_far = Interpreter(GERMAN), []
    for arc in arcs("ich lese gerne ein Buch", "de"):
        interpreter.feed([arc])
        so_far.append(interpreter.best_so_far())
    assert so_far == ["I", "I read", "I like to read", "I like to read a", "I like to read a book"]


@pytest.mark.parametrize(
    ("doubted", "expected"), [("täglich", "I like to read"), ("gerne", "I read daily")]
)
def test_a_lattice_is_translated_along_all_its_paths(doubted, expected):
    def arc(start, end, word):
        return Arc(start, end, tokenise(word, "de")[0], -2.0 * (word == doubted))

    interpreter = Interpreter(GERMAN)
    interpreter.feed([arc(0, 10, "ich")])
    interpreter.feed([arc(10, 25, "lese"), arc(10, 25, "Wiese")])
    interpreter.feed([arc(25, 30, "der")])
    last = interpreter.feed([arc(25, 40, "gerne"), arc(25, 40, "täglich"), arc(30, 40, "Ehre")])
    assert {"like", "daily"} <= {each.text for each in last}
    assert interpreter.best_so_far() == expected


def test_a_strategy_changes_the_order_of_work_and_not_its_result():
    orders = []
    for strategy in (breadth_first, depth_first, shortest_first):
        interpreter = Interpreter(FRENCH, strategy=strategy)
        for arc in arcs("Teachers like the English book", "en"):
            interpreter.feed([arc])
        done = interpreter.transfer.translations
        orders.append([(t.start, t.end, t.category, t.features, len(t.ways)) for t in done])
    assert orders[0] != orders[1] != orders[2]
    assert set(orders[0]) == set(orders[1]) == set(orders[2])


def test_a_question_holds_up_only_what_depends_on_it():
    interpreter = Interpreter(FRENCH, asks=True)
    steps = fed(interpreter, "There are three windows in the room", "en")
    (question,) = interpreter.transfer.questions
    assert question[:3] == (3, 4, "window")
    assert ("dans la salle", "PP") in steps[-1]
    assert "windows" in interpreter.best_so_far()
    with pytest.raises(InputError, match="does not answer"):
        interpreter.answer(question, "a pane")

    outputs = interpreter.answer(question, "a counter where tickets are sold")
    assert outputs[0].text == "guichets"
    assert interpreter.best_so_far() == "il y a trois guichets dans la salle"
    assert not interpreter.transfer.questions


def test_no_answer_keeps_every_sense():
    interpreter = Interpreter(FRENCH, asks=True)
    fed(interpreter, "windows", "en")
    interpreter.answer(interpreter.transfer.questions[0], None)
    nouns = [each for each in interpreter.transfer.translations if each.category == "N"]
    assert {way.solved[0].text for noun in nouns for way in noun.ways} == {"fenêtres", "guichets"}


def test_when_time_is_up_the_best_so_far_is_given():
    interpreter, words = Interpreter(FRENCH), arcs("the old man sees the dog", "en")
    budget = Budget(seconds=1000, clock=(ticks := count()).__next__)
    for arc in words[:3]:
        interpreter.feed([arc], budget=budget)
    for _ in range(1000):
        next(ticks)
    for arc in words[3:]:
        assert interpreter.feed([arc], budget=budget) == []
    assert interpreter.best_so_far() == "le vieil homme sees the dog"
    interpreter.resume()
    assert interpreter.best_so_far().endswith("le chien")


def test_a_preview_respects_agreement_at_a_distance():
    interpreter = Interpreter(FRENCH)
    fed(interpreter, "the woman has become old", "en")
    assert interpreter.best_so_far() == "la femme est devenue vieille"
