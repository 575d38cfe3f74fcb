from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.chart.storage import dump_chart, load_chart
from engine.errors import InputError
from engine.model.word_guesser import word_guesser
from engine.selection.selection import Selection
from engine.text.codes import escape, find_codes, is_well_nested
from engine.translator import Translator
from tests.engine.toy_language import learn, pairs, select, toy_model


def test_rules_with_gaps_reorder_sentences_that_were_never_seen():
    unseen = pairs(450)[400:]
    assert sum(select(source).text() == target for source, target in unseen) >= 47


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        ("  ", "  "),
        ("The cat sees the dog 1,234.5 times.", "Lo miro lo baku vidit 1,234.5 foj."),
        ("The cat, Zürich &amp; Москва 東京", "Lo miro, Zürich &amp; Москва 東京"),
        ("The <g1>red</g1> cat sees the dog.", "Lo miro <g1>kulo</g1> lo baku vidit."),
        ("<x1/>The cat sees the dog.<x2/>", "<x1/>Lo miro lo baku vidit.<x2/>"),
        (
            "The cat sees the dog. The fish hears the goat.",
            "Lo miro lo baku vidit. La nuva la zeka audit.",
        ),
    ],
)
def test_what_a_model_does_not_know_passes_through(text, expected):
    assert select(text).draft().text == expected


pieces = st.sampled_from(["the ", "cat ", "sees ", "red ", "7 ", ". ", "\n", "<x9/>"]) | st.text(
    max_size=3
).map(escape)


@given(st.lists(pieces, max_size=6), st.lists(pieces, max_size=6), st.text(max_size=12))
def test_any_text_gets_a_draft_and_a_completion_and_keeps_its_codes(before, inside, typed):
    text = f"{''.join(before)}<g1>{''.join(inside)}</g1>"
    selection = select(text)
    draft = selection.draft()
    picked = [selection.pick(draft, choice, choice.options[0]) for choice in draft.choices[:2]]
    for result in (draft, *picked):
        assert sorted(c.tag for c in find_codes(result.text)) == sorted(
            c.tag for c in find_codes(text)
        )
        assert is_well_nested(result.text)
    assert selection.review(escape(typed)).text == escape(typed)
    assert is_well_nested(
        escape(typed) + selection.complete(escape(typed), word_guesser(toy_model()))
    )


def test_a_thousand_words_without_a_full_stop_are_translated_and_continued():
    selection = select("the red cat sees the dog " * 167)
    draft = selection.draft()
    assert draft.text.split().count("miro") == 167
    assert selection.complete(draft.text[:3001]) == draft.text[3001:]


def test_a_stored_chart_gives_the_same_draft():
    chart = Translator("qaa", "qab", model=toy_model()).chart("The old bird follows the king.")
    assert Selection(load_chart(dump_chart(chart))).draft() == Selection(chart).draft()


def test_the_k_best_are_distinct_and_start_with_the_draft():
    selection = select("The old bird follows the king.")
    best = list(islice(selection.translations(), 5))
    assert len(set(best)) == 5
    assert best[0] == selection.text()


def test_a_word_outside_the_chart_is_finished_from_the_models_vocabulary():
    selection = select("The cat sees the dog.")
    assert selection.complete("Lo to", word_guesser(toy_model())).startswith("vu ")


def test_a_model_for_another_source_language_is_refused():
    with pytest.raises(InputError, match="from qaa, not de"):
        Translator("de", "qab", model=toy_model())


def test_a_close_match_keeps_its_order_round_the_translated_difference():
    single = [(f"w{n}", f"v{n}") for n in range(1, 5)]
    model, _ = learn([("w1 w2 w3 w4", "v2 v3 v1 v4"), ("w3x", "v3x"), *single * 2])
    assert select("w1 w2 w3x w4", model).text() == "v2 v3x v1 v4"


def test_an_example_longer_than_any_rule_is_reused_whole():
    source, target = [f"a{n}" for n in range(18)], [f"b{n}" for n in range(18)]
    moved = " ".join([*target[1:], target[0]])
    model, _ = learn([(" ".join(source), moved), *zip(source, target, strict=True), ("new", "neu")])
    text = " ".join(source).replace("a9", "new")
    assert select(text, model).text() == moved.replace("b9", "neu")


def test_an_unseen_form_of_a_known_lemma_is_translated():
    model, _ = learn(
        [("the house", "la maison"), ("the car", "la voiture"), ("house", "maison")],
        languages=("en", "fr"),
    )
    assert select("the houses", model).text() == "la maison"


GERMAN = [
    *[("ticket", "Karte"), ("machine", "Automat"), ("office", "Büro"), ("coffee", "Kaffee")],
    *[("ticket office", "Kartenbüro"), ("coffee machine", "Kaffeeautomat")],
]


def test_a_new_compound_is_put_together_and_an_unknown_one_taken_apart():
    into_german, _ = learn(GERMAN, languages=("en", "de"))
    assert select("Ticket machine", into_german).text() == "Kartenautomat"
    from_german, _ = learn([pair[::-1] for pair in GERMAN], languages=("de", "en"))
    assert select("Kartenautomat", from_german).text() == "Ticket machine"


def test_a_text_of_several_sentences_is_continued_and_picked_in():
    selection = select("The red cat sees the old dog. " * 3 + "The fish hears the goat.")
    text = selection.text()
    assert selection.complete(text[:-12]) == text[-12:]
    assert selection.review(text, [(0, 2)]).choices == selection.draft().choices


def test_a_word_that_is_always_left_out_is_not_a_whole_translation():
    corpus = pairs(400)
    padded = [(f"{source[:-1]} indeed.", target) for source, target in corpus[:200]]
    model, _ = learn(padded + corpus)
    translator = Translator(model.source_language, model.target_language, model=model)
    assert "" not in Selection(translator.chart("indeed")).translations()
