from collections import Counter

from engine.selection.draft import ChoicePoint, Draft, Option
from engine.selection.history import adjusted, history_of

DRAFT = Draft(
    "Der Knopf ist rot",
    4,
    (
        ChoicePoint(4, 9, (Option("Hebel"), Option("Schalter")), likelihood=0.1),
        ChoicePoint(14, 17, (Option("rosa"),), likelihood=0.4),
    ),
    doubt=0.5,
    word_doubts=(0.5,) * 4,
)


def history_after(times):
    history = Counter()
    for _ in range(times):
        history.update(history_of(DRAFT, "Der Schalter ist rot", "de"))
    return history


def test_no_history_changes_nothing():
    assert adjusted(DRAFT, {}) == DRAFT


def test_a_wording_that_is_always_changed_gains_a_mark_and_one_that_is_kept_loses_it():
    changed, kept = adjusted(DRAFT, history_after(3)).choices
    assert [choice.marked for choice in DRAFT.choices] == [False, True]
    assert (changed.marked, kept.marked) == (True, False)
    assert changed.options[0].text == "Schalter"


def test_doubt_comes_down_to_what_revisors_do_edit():
    assert 0.25 < adjusted(DRAFT, history_after(200)).doubt < 0.3


def test_a_stored_draft_keeps_its_likelihoods_and_an_older_one_its_marks():
    stored = DRAFT.to_json()
    assert Draft.from_json(stored) == DRAFT
    del (
        stored["word_doubts"],
        stored["choices"][0]["likelihood"],
        stored["choices"][0]["is_question"],
    )
    assert Draft.from_json(stored).choices[0].marked
