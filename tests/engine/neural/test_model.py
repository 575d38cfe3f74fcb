"""The real T5, alone and in the pipeline."""

import json
import math

import pytest

from engine.chart.storage import dump_chart, load_chart
from engine.interfaces import Candidate, Request
from engine.neural.errors import UnsupportedModel
from engine.neural.model import load_model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.tokens import words_of
from tests.engine.neural.real_model import T5, installed_t5
from tests.translation.test_engine_commands import manyways  # noqa: F401

pytestmark = pytest.mark.slow
WINDOW = "Open the window and close the door."


@pytest.fixture(scope="module")
def model():
    return load_model([installed_t5().path], "en", "de")


@pytest.fixture
def translate(manyways, model):  # noqa: F811
    def run(line, *flags):
        status, output = manyways(
            "translate", "--from=en", "--to=de", "--neural", T5, *flags, lines=line + "\n"
        )
        assert status == 0, output
        return output.removesuffix("\n")

    return run


def best(model, source):
    return model.generate([Request(source)])[0][0].text


def selection(model, source, candidates=(), **more):
    pipeline = build_pipeline(Resources("en", "de", generators=[model], scorer=model))
    (segment,) = pipeline.generate([SegmentInput(source, candidates, **more)])
    return Selection(load_chart(dump_chart(pipeline.chart(segment))))


def test_several_translations_with_their_log_probabilities(model):
    (candidates,) = model.generate([Request(WINDOW)])
    assert candidates[0].text == "Das Fenster öffnen und die Tür schließen."
    assert len({each.text for each in candidates}) == len(candidates) > 1
    assert all(each.origin == "neural" and -30 < each.score < 0 for each in candidates)


def test_a_pair_that_the_model_lacks_is_refused():
    with pytest.raises(UnsupportedModel, match="does not translate English into Czech"):
        load_model([installed_t5().path], "en", "cs")


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("We found the <g1>old house</g1> yesterday.", "<g1>alte Haus</g1>"),
        ("Hello {name}, you have %d new messages.", "{name}, Sie haben %d neue Nachrichten."),
        ("<x1/>First line<x2/>Second line", "<x1/>Erste Zeile<x2/>Zweite Zeile"),
        ("Read https://example.org/a_b?c=1&amp;d=~2 now.", " https://example.org/a_b?c=1&amp;d=~2"),
        ("The music of Dvořák is good 🎉", "Dvořák ist gut 🎉"),
        ("The box weighs 1,212.5 kg on 3/15/2024.", "1.212,5 kg"),
        ("The offer ends on 3/15/2024.", "15.03.2024"),
        ("CLOSE THE WINDOW.", "DAS FENSTER"),
        ("  It is cold.\n\n• We stay at home. ", "  Es ist kalt.\n\n• Wir bleiben zu Hause. "),
        ("“It is cold. We stay at home. The dog sleeps,” he said.", "Hund"),
    ],
)
def test_what_must_come_through_does(model, source, wanted):
    assert wanted in best(model, source)


def test_a_very_long_sentence_is_translated_to_its_end(model):
    clauses = (f"the dog number {number} sleeps in the house" for number in range(100, 116))
    text = best(model, ", ".join(clauses) + ".")
    assert all(str(number) in text for number in range(100, 116))


def test_a_short_sentence_stays_in_the_wanted_language(model):
    assert "Tür" in best(model, "Do not open the door")


@pytest.mark.parametrize(
    ("prefix", "rest"),
    [
        ("Öffne das Fenster und ", "schließ"),
        ("Öffnen Sie das Fen", "ster und"),
        ("Öffnen Sie das Fenster und schl", "ießen Sie die Tür."),
        ("Öffnen Sie das Fenster und schließen Sie die Tür.", ""),
    ],
)
def test_the_rest_follows_a_prefix(model, prefix, rest):
    assert model.complete(WINDOW, prefix)[: len(rest) or None] == rest
    (candidates,) = model.generate([Request(WINDOW, prefix)])
    assert all(each.text.startswith(prefix) for each in candidates)


def test_completion_goes_on_with_the_next_sentence_and_closes_open_codes(model):
    source = "It is cold. We found the <g1>old house</g1>."
    rest = model.complete(source, "Draußen ist es kalt. Wir fanden das <g1>alte ")
    assert rest == "Haus</g1>."
    assert model.complete(source, "Draußen ist es kalt.").startswith(" Wir ")


def test_a_wrong_word_scores_worst_and_has_the_right_one_as_an_alternative(model):
    text = "Öffnen Sie das <g1>Fenster</g1> und schließen Sie die Lampe."
    (scores,), (scored,) = model.word_scores([(WINDOW, text)]), model.scored_words([(WINDOW, text)])
    words = [word.text for word in words_of(text, "de")]
    assert words[scores.argmin()] == "Lampe"
    assert [word.score for word in scored] == pytest.approx(scores.tolist(), abs=0.5)
    assert scored[words.index("Lampe")].alternatives[0][0] == "Tür"
    assert scored[words.index("Fenster")].anchor == WINDOW.index("window")


def test_an_outside_candidate_leads_and_gains_options_codes_and_doubt(model):
    source, text = (
        "Open the window and close the <g1>door</g1>.",
        "Öffnen Sie das Fenster und schließen Sie die {}.",
    )
    right, wrong = (
        selection(model, source, [Candidate(text.format(word), "other")]).draft()
        for word in ("Tür", "Lampe")
    )
    assert wrong.text == text.format("<g1>Lampe</g1>")
    assert wrong.doubt > right.doubt
    assert wrong.word_doubts.index(max(wrong.word_doubts)) == 8
    assert any("Tür" in option.text for choice in wrong.choices for option in choice.options)


def test_a_memory_match_leads_the_model(model):
    assert (
        selection(model, WINDOW, memory_match="Fenster auf, Tür zu.").text()
        == "Fenster auf, Tür zu."
    )


def test_json_marks_a_few_of_many_choice_points(translate):
    source = "Stores the contents of the dictionary in an array. The keys are in the first column."
    draft = json.loads(translate(source, "--json"))
    marked = [choice for choice in draft["choices"] if choice["marked"]]
    assert len(marked) < len(draft["choices"]) / 2
    assert math.isclose(
        draft["doubt"], sum(draft["word_doubts"]) / len(draft["word_doubts"]), abs_tol=0.01
    )


def test_terms_and_facts_hold_in_drafts_and_in_completions(translate, tmp_path):
    (tmp_path / "terms.csv").write_text("en,de\ndoor,Pforte\n")
    (tmp_path / "typed").write_text("Mach das Fenster auf & \n")
    terms = "--terms", tmp_path / "terms.csv"
    assert "die Pforte" in translate(WINDOW, *terms)
    completed = translate(WINDOW, *terms, "--prefix", tmp_path / "typed")
    assert completed.startswith("Mach das Fenster auf & ")
    assert "Pforte" in completed
    assert translate("Do you have a dog?", "--state", "address=familiar") == "Hast du einen Hund?"


def test_simulate_needs_no_trained_model(manyways, model, tmp_path):  # noqa: F811
    (tmp_path / "p.tsv").write_text(
        f"en\tde\n{WINDOW}\tMachen Sie das Fenster auf und die Tür zu.\n"
    )
    flags = "--from=en", "--to=de", "--neural", T5, "--corpus", tmp_path / "p.tsv"
    actions = json.loads(manyways("simulate", *flags)[1])["actions"]
    assert actions["completion"]["total"] < actions["none"]["total"]
    assert "marks" in actions
