import pytest

from engine.chart.variables import Decision
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry, Sense
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from tests.engine.packing.packed import ranked

GENDERS = {"Maulwurf": "m", "Muttermal": "n", "Pflanze": "f", "Werk": "n", "Gewächs": "n"}


def dictionary(source, target, words):
    """Each value lists senses, whose synonyms are joined by slashes."""
    entries = (
        Entry(
            word,
            tuple(Sense(tuple(sense.split("/"))) for sense in own.split(", ")),
            "noun",
            translation_genders=tuple(GENDERS.items()) * (target == "de"),
        )
        for word, own in words.items()
    )
    return Dictionary.of(entries, source, target)


FRENCH = {"taupe": "Maulwurf", "grain de beauté": "Muttermal", "usine": "Werk", "plante": "Pflanze"}
DICTIONARIES = [
    dictionary("en", "de", {"mole": "Muttermal, Maulwurf", "plant": "Pflanze/Gewächs, Werk"}),
    dictionary("en", "fr", {"mole": "taupe", "plant": "plante, usine"}),
    dictionary("fr", "de", FRENCH),
    dictionary("de", "fr", {german: french for french, german in FRENCH.items()}),
]


def german(source, french, *drafts):
    pipeline = build_pipeline(Resources("en", "de", dictionaries=DICTIONARIES))
    return pipeline.chart(SegmentInput(source, ranked(*drafts), {"fr": french} if french else {}))


CHANGES = """
I see the mole. | Je vois la taupe. | Ich sehe das Muttermal. | Ich sehe den Maulwurf.
The mole is big. | La taupe est grande. | Das Muttermal ist groß. | Der Maulwurf ist groß.
It is a small mole. | Une taupe. | Es ist ein kleines Muttermal. | Es ist ein kleiner Maulwurf.
A big mole! | Un grain de beauté ! | Ein großer Maulwurf! | Ein großes Muttermal!
We are in the plant. | À l'usine. | Wir sind in der Pflanze. | Wir sind in dem Werk.
We sell the plants. | Les usines. | Wir verkaufen die Pflanzen. | Wir verkaufen die Werke.
For the <g1>mole</g1> | La taupe | Für das <g1>Muttermal</g1> | Für den <g1>Maulwurf</g1>
"""


@pytest.mark.parametrize("row", CHANGES.strip().splitlines())
def test_the_sense_that_the_french_shows_is_put_in_and_declined(row):
    source, french, draft, wanted = row.split(" | ")
    assert Selection(german(source, french, draft)).text() == wanted


@pytest.mark.parametrize(
    ("french", "draft"),
    [
        ("Voici la plante.", "Hier ist die Pflanze."),  # borne out
        ("Voici la plante.", "Hier ist das Gewächs."),  # a synonym
        ("Voici l'usine.", "Hier ist der Standort."),  # a free rendering
        ("Voici le site.", "Hier ist die Pflanze."),  # the French shows no listed sense
    ],
)
def test_a_draft_is_left_alone_without_clear_evidence(french, draft):
    assert Selection(german("Here is the plant.", french, draft)).text() == draft


def test_engines_that_agree_are_not_overruled_but_the_word_is_offered():
    drafts = ["Dort ist das Muttermal.", "Da ist das Muttermal."]
    draft = Selection(german("There is the mole.", "Voilà la taupe.", *drafts)).draft()
    assert draft.text == drafts[0]
    assert any("Maulwurf" in option.text for each in draft.choices for option in each.options)


def test_a_decision_selects_a_sense_that_no_engine_offered():
    chart = german("We own the plant.", "", "Wir besitzen die Pflanze.")
    (variable,) = chart.variables
    assert Selection(chart).text() == "Wir besitzen die Pflanze."
    decision = Decision(variable.name, "de:werk fr:usine")
    assert Selection(chart, [decision]).text() == "Wir besitzen das Werk."


def test_a_draft_with_words_for_two_senses_of_one_token_is_kept():
    draft = "Das Werk hat hier und heute eine Pflanze."
    other = "Das Werk hat dort und heute eine Pflanze."
    assert Selection(german("The plant has one here today.", "", draft, other)).text() == draft
