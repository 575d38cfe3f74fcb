import pytest

from engine.interfaces import Candidate
from engine.packing.screening import screen
from engine.selection.selection import Selection
from tests.engine.packing.packed import packed, ranked, readings

SOURCE = "The night train to Vienna leaves from the second platform every evening."
GOOD = [
    "Der Nachtzug nach Wien fährt jeden Abend vom zweiten Bahnsteig ab.",
    "Der Nachtzug nach Wien fährt jeden Abend vom zweiten Gleis ab.",
]
BAD = {
    "empty": "",
    "blank": " \t",
    "codes alone": "<x1/>",
    "copy": SOURCE,
    "wrong language": "El tren nocturno a Viena sale todas las noches del segundo andén.",
    "far off": "Meine Großmutter backt am liebsten Kuchen mit frischen Äpfeln und Zimt.",
    "cut short": "Der Nachtzug",
    "looping": GOOD[0] + " Bahnsteig ab." * 20,
}


@pytest.mark.parametrize("bad", BAD.values(), ids=BAD)
@pytest.mark.parametrize("place", [0, 2])
def test_a_bad_candidate_leaves_no_trace_even_when_most_trusted(bad, place):
    chart = packed(SOURCE, *GOOD[:place], bad, *GOOD[place:])
    assert Selection(chart).text() == GOOD[0]
    assert readings(chart) == set(GOOD)


@pytest.mark.parametrize(
    ("source", "texts"),
    [
        ("Got it, thanks", ["Alles klar, danke", "Verstanden, merci", "Verstanden, merci!"]),
        ("#travel #trains #night", ["#travel #trains #night", *["#Reisen #Züge #Nacht"] * 2]),
    ],
)
def test_short_translations_may_differ_widely(source, texts):
    assert screen(source, ranked(*texts), "de") == ranked(*texts)


def test_with_no_usable_candidate_the_source_is_carried_over():
    assert Selection(packed("Hello world", "", " ")).text() == "Hello world"


def test_a_candidate_with_broken_codes_gives_way_to_a_sound_one():
    sound = "Drücken Sie <x1/> jetzt."
    assert Selection(packed("Press <x1/> now.", "Drücke <x7/> jetzt.", sound)).text() == sound


def test_broken_codes_are_repaired_when_there_is_nothing_better():
    chart = packed("Open <g1>Writer</g1> and press <x2/>.", "Öffne <g1>Writer und drücke.")
    assert Selection(chart).text() == "Öffne <g1>Writer</g1> und drücke <x2/>."


def test_many_variants_of_one_engine_do_not_crowd_out_another():
    variants = [Candidate(f"{GOOD[0]} {number}", "A") for number in range(30)]
    kept = screen(SOURCE, [*variants, Candidate(GOOD[1], "B")], "de")
    assert len(kept) < 30
    assert (kept[0], kept[-1].origin) == (variants[0], "B")
