import pytest

from engine.chart.variables import Decision
from engine.facts.told import Neighbours, told_facts
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from tests.engine.facts.decided import stated
from tests.engine.packing.packed import ranked

SURGEON = "The surgeon came."


def chart_of(pair, source, text):
    return build_pipeline(Resources(*pair.split("-"))).chart(SegmentInput(source, ranked(text)))


@pytest.mark.parametrize(
    ("before", "source", "after", "gender"),
    [
        (["She trained in Lyon."], SURGEON, [], "female"),
        (["He trained in Lyon.", "It was cold."], SURGEON, [], "male"),
        ([], SURGEON, ["She was late."], "female"),
        ([], f"She trained in Lyon. {SURGEON}", [], "female"),
        (["She trained in Lyon."], "Roth became a surgeon.", [], "female"),
        (["She fell."], "A surgeon came.", [], None),
        (["She called a surgeon."], SURGEON, [], None),
        (["She met him in Lyon."], SURGEON, [], None),
        (["She fell.", "It was cold.", "It was dark."], SURGEON, [], None),
        ([], "The surgeon called the nurse.", ["She was late."], None),
    ],
)
def test_gender_is_read_from_the_sentences_around(before, source, after, gender):
    told = told_facts(source, "en", Neighbours(tuple(before), tuple(after)))
    assert told == ({"fact:gender:surgeon": gender} if gender else {})


def test_the_draft_follows_a_told_gender_until_someone_states_the_other():
    male = "Sie lernte in Lyon. Der Chirurg kam."
    chart = chart_of("en-de", f"She trained in Lyon. {SURGEON}", male)
    assert Selection(chart).text() == "Sie lernte in Lyon. Die Chirurgin kam."
    assert Selection(chart, stated(surgeon="male")).text() == male


@pytest.mark.parametrize(
    ("pair", "source", "text", "expected"),
    [
        ("de-fr", "Öffnen Sie Ihre Datei.", "Ouvre ton fichier.", "Ouvrez votre fichier."),
        ("de-fr", "Kannst du kommen?", "Pouvez-vous venir ?", "Peux-tu venir ?"),
        ("de-es", "Ihr könnt kommen.", "Puedes venir.", "Podéis venir."),
        ("de-es", "Hier können Sie warten.", "Aquí puedes esperar.", "Aquí puede esperar."),
        ("de-fr", "Heute kommen sie.", "Ils viennent chez toi.", "Ils viennent chez toi."),
        ("fr-de", "Pouvez-vous venir ?", "Kannst du kommen?", "Können Sie kommen?"),
        ("fr-de", "Je t’aide.", "Ich helfe Ihnen.", "Ich helfe dir."),
        ("fr-it", "Ouvrez le fichier.", "Apri il file.", "Apra il file."),
        ("fr-de", "Tu as un rendez-vous.", "Sie haben einen Termin.", "Du hast einen Termin."),
    ],
)
def test_a_german_or_french_source_settles_the_address(pair, source, text, expected):
    assert Selection(chart_of(pair, source, text)).text() == expected


def test_only_a_stated_decision_overrules_the_sources_address():
    chart = chart_of("de-fr", "Können Sie kommen?", "Pouvez-vous venir ?")
    inferred = Decision("fact:address", "familiar", stated=False, confidence=0.99)
    assert Selection(chart, [inferred]).text() == "Pouvez-vous venir ?"
    assert Selection(chart, stated("familiar")).text() == "Peux-tu venir ?"
