import pytest

from engine.chart.storage import dump_chart, load_chart
from engine.chart.variables import Decision
from engine.grammar.loading import builtin_grammar
from engine.interfaces import Candidate
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from tests.engine.grammar.helpers import pick, texts
from tests.engine.packing.packed import ranked

THINNER = "Her face seemed to have become thinner"
TEACHERS = "Teachers like the English book"


def chart(source, language, *candidates, decisions=(), **segment):
    resources = Resources("en", language, grammar=builtin_grammar("en", language))
    given = SegmentInput(source, ranked(*candidates), **segment)
    return load_chart(dump_chart(build_pipeline(resources).chart(given, decisions)))


def booking():
    """The decision for the structure in which `book` is the verb."""
    french = chart(TEACHERS, "fr", "Les enseignants aiment le livre anglais")
    return pick(french, "Les professeurs comme les anglais réservent")


def test_every_reading_of_the_grammar_survives_a_candidate_which_leads():
    own, joined = chart(THINNER, "fr"), chart(THINNER, "fr", "Son visage semblait avoir minci")
    assert len(texts(own)) == 8
    assert set(texts(own)) < set(texts(joined))
    assert texts(joined)[0] == "Son visage semblait avoir minci"


def test_a_choice_of_structure_carries_over_to_an_engines_draft():
    german = chart(TEACHERS, "de", "Lehrkräfte mögen das englische Buch")
    assert Selection(german).text() == "Lehrkräfte mögen das englische Buch"
    assert texts(german, booking()) == texts(chart(TEACHERS, "de"), booking())


def test_an_engine_that_has_the_chosen_structure_leads_the_grammar():
    wanted = "Lehrkräfte wie die Engländer buchen"
    german = chart(TEACHERS, "de", "Lehrkräfte mögen das englische Buch", wanted)
    assert Selection(german, booking()).text() == wanted


def test_a_draft_whose_structure_cannot_be_told_gives_way_to_a_decision():
    german = chart(TEACHERS, "de", "Pädagogen schätzen jenes Werk")
    assert Selection(german).text() == "Pädagogen schätzen jenes Werk"
    assert Selection(german, booking()).text() == texts(chart(TEACHERS, "de"), booking())[0]


def test_a_narrowed_search_rules_out_the_engine_too():
    german = chart(TEACHERS, "de", "Lehrkräfte mögen das englische Buch", decisions=booking())
    assert not any("Buch" in text for text in texts(german))


def test_the_memory_leads_and_the_others_stay_on_offer():
    french = chart(THINNER, "fr", "Son visage a minci", memory_match="Elle a maigri")
    assert texts(french)[:2] == ["Elle a maigri", "Son visage a minci"]
    assert set(texts(chart(THINNER, "fr"))) < set(texts(french))


def test_a_decision_on_another_charts_variable_changes_nothing():
    french = chart(THINNER, "fr", "Son visage a minci")
    assert texts(french, [Decision("structure@0-3", "x")]) == texts(french)


class Echo:
    """A generator whose third variant is likelier than its second."""

    def generate(self, requests):
        scores = {"Le": -1.0, "Ce": -4.0, "Un": -1.5}
        return [
            [Candidate(f"{word} {each.source}", "echo", 1, score) for word, score in scores.items()]
            for each in requests
        ]


def test_a_generators_scores_rank_its_variants():
    (only,) = build_pipeline(Resources("en", "fr", generators=[Echo()])).charts(["A"])
    assert texts(only) == ["Le A", "Un A", "Ce A"]


@pytest.mark.parametrize("score", [None, -2.5])
def test_a_candidate_still_unpacks_into_three(score):
    candidate = Candidate("Oui", "engine", score=score)
    assert (*candidate, candidate.score) == ("Oui", "engine", 1.0, score)
