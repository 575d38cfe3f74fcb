import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.selection.selection import Selection
from engine.selection.typed_words import Step, trace_typing
from tests.engine.kay import her_face


def typed(draft, *steps):
    typing = trace_typing(draft, [Step(*step) for step in steps], "fr")
    return [typing.text[start:end] for start, end in typing.spans]


def test_a_word_is_traced_to_who_put_it_there():
    steps = [("une grande fenêtre", True), ("un grande guichet", False), ("un grand guichet", True)]
    assert typed("une fenêtre", *steps[:2]) == ["grande"]
    assert typed("une fenêtre", *steps) == ["grand"]
    assert typed("", ("Tout à la main", True)) == ["Tout", "à", "la", "main"]
    assert typed("une fenêtre", ("une", True), ("une fenêtre", True)) == []


def fitted(draft, shown, wording):
    """The option covers what `shown` has in brackets."""
    span = shown.index("["), shown.index("]") - 1
    text = shown.replace("[", "").replace("]", "")
    return trace_typing(draft, [Step(text, True)], "fr").fit(span, wording)


@pytest.mark.parametrize(
    ("draft", "shown", "wording", "expected"),
    [
        ("la fenêtre", "la [grande fenêtre]", "guichet", "grande guichet"),
        ("la fenêtre", "[la grande fenêtre]", "le guichet de vente", "le grande guichet de vente"),
        ("la fenêtre.", "la [fenêtre ouverte].", "guichet de vente", "guichet de vente ouverte"),
        ("la fenêtre", "la [grande fenêtre]", "fenêtre", "grande fenêtre"),
        ("la fenêtre", "la [grande fenêtre]", "grand guichet", "grande guichet"),
        ("la petite fenêtre", "la [grande fenêtre]", "petit guichet", "grande guichet"),
        ("Fenêtre close", "[Grande fenêtre] close", "Guichet", "Grande guichet"),
        ("la fenêtre", "la [fenêtre (n° 3)]", "guichet", "guichet (n° 3)"),
        # These options are about the typed word itself.
        ("une fenêtre", "[une baie]", "un guichet", "un guichet"),
        ("une patate", "une [pomme de terre]", "patate", "patate"),
    ],
)
def test_an_option_is_fitted_round_typed_words(draft, shown, wording, expected):
    assert fitted(draft, shown, wording) == expected


@given(st.data())
def test_no_series_of_picks_removes_an_added_word(data):
    selection = Selection(her_face())
    first = selection.text()
    words = first.split()
    for added in ("zut", "bigre"):
        words.insert(data.draw(st.integers(0, len(words))), added)
    steps = [Step(" ".join(words), True)]
    draft = selection.review(steps[0].text)
    for _ in range(3):
        choice = data.draw(st.sampled_from(draft.choices))
        option = data.draw(st.sampled_from(choice.options))
        draft = selection.pick(draft, choice, option, trace_typing(first, steps, "fr"))
        steps.append(Step(draft.text, False))
        assert {"zut", "bigre"} <= set(draft.text.split())


def test_a_pick_does_not_bring_back_a_deleted_word():
    selection = Selection(her_face())
    draft = selection.review("Sa figure paraissait être devenue petite")
    choice = draft.choices[0]
    picked = selection.pick(draft, choice, choice.options[0])
    assert picked.text.startswith("Son visage paraissait être devenu ")
    assert "plus" not in picked.text
