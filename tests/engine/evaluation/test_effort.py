from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.evaluation.editing import plan_edits
from engine.evaluation.metrics import evaluate
from engine.evaluation.revisor import edit, make_picks
from engine.evaluation.simulation import simulate
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from tests.engine.kay import her_face
from tests.engine.toy_language import toy_model


@pytest.mark.parametrize(
    ("text", "goal", "actions"),
    [
        ("", "", 0),
        ("a cat", "a cat", 0),
        ("", "a cat", 5),
        ("a big cat", "", 3),
        ("a cat", "a cats", 2),  # jump, type
        ("a big cat", "a cat", 2),  # jump, delete
        ("big cat", "cat", 1),  # the cursor starts there
        ("a big cat", "a red cat", 5),  # jump, delete, type three
        ("one cat, one dog", "one cats, one dogs", 4),
    ],
)
def test_the_cheapest_edit_worked_out_by_hand(text, goal, actions):
    assert plan_edits(text, goal).actions == actions


def test_picks_cost_two_and_completed_words_one():
    selection, goal = Selection(her_face()), "Sa figure semblait être devenue plus petite"
    draft = selection.draft()
    assert edit(draft.text, goal) == 10  # jump, delete, eight letters
    assert edit(draft.text, goal, selection.complete) == 4  # jump, delete, s, accept
    assert make_picks(selection, draft, goal, completing=False) == (goal, 2)


def test_a_revisor_who_goes_by_marks_pays_for_each_look_and_misses_the_rest():
    selection, goal = Selection(her_face()), "Sa figure semblait être devenue plus petite"
    draft = selection.draft()

    def with_likelihood(value):
        choices = (replace(c, likelihood=value, is_question=False) for c in draft.choices)
        return replace(draft, choices=tuple(choices))

    looked = make_picks(selection, with_likelihood(1), draft.text, False, by_marks=True)
    assert looked == (draft.text, len(draft.choices) / 2)
    assert make_picks(selection, with_likelihood(0), goal, False, by_marks=True) == (draft.text, 0)


def test_adaptation_saves_the_second_correction_of_a_word():
    pairs = [
        ("The cat sees the fox.", "Lo miro lo vulpo vidit."),
        ("The dog hears the fox.", "Lo baku lo vulpo audit."),
    ]
    resources = Resources("qaa", "qab", toy_model())
    first, both = simulate(resources, pairs[:1]), simulate(resources, pairs)
    assert both["actions"]["adaptation"] == first["actions"]["none"] < both["actions"]["none"]
    assert both["word_edits"]["adaptation"] == first["word_edits"]["none"] > 0


def test_metrics_of_one_wrong_word_in_five():
    scores = evaluate(["a b c d x"], ["a b c d e"])
    assert scores["wer"].score == scores["ter"].score == 20
    assert scores["bleu"].score == pytest.approx(100 * (4 / 5 * 3 / 4 * 2 / 3 * 1 / 2) ** 0.25)
    assert 50 < scores["chrf"].score < 80
    assert "tok:13a" in scores["bleu"].signature


@pytest.mark.parametrize(
    ("texts", "references", "message"), [(["a"], [], "1 translations for 0"), ([], [], "empty")]
)
def test_nothing_to_compare_is_refused(texts, references, message):
    with pytest.raises(InputError, match=message):
        evaluate(texts, references)
