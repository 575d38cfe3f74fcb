from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.chart.storage import dump_chart, load_chart
from engine.interfaces import Candidate
from engine.packing.hybrid import Hybrid
from engine.packing.screening import screen
from engine.selection.selection import Selection
from engine.text.codes import CODE, escape, is_well_nested
from engine.text.tokens import words_of
from engine.translator import Translator
from tests.engine.packing.packed import after_picking, offer, packed, ranked, readings

WORDS = 'der die das Haus Hauses Halle neue neuen stellt aus hat , . ( ) „ “ " - &amp; 7'
PIECES = st.tuples(
    st.sampled_from(WORDS.split()), st.sampled_from([" "] * 5 + ["", "\u00a0", "  "])
)
TEXTS = st.lists(PIECES, min_size=1, max_size=7).map(lambda pieces: "".join(map("".join, pieces)))
CODES = ["<g1>", "</g1>", "<x2/>", "<x3/>"]
CODED_SOURCE = "The <g1>new <x2/> house</g1> and <x3/> hall."


def keys(text):
    return tuple(word.key for word in words_of(text, "de"))


@given(st.lists(TEXTS, min_size=1, max_size=4))
def test_every_candidate_is_a_reading_and_is_written_back_exactly(texts):
    usable = [each.text for each in screen("The new house.", ranked(*texts), "de")]
    found = readings(load_chart(dump_chart(packed("The new house.", *texts))))
    assert {keys(text) for text in usable} <= {keys(text) for text in found}
    # Of candidates that differ only in case, spacing or quotation marks, one stands for all.
    assert all(text in usable for text in found if keys(text) in map(keys, usable))


@given(st.lists(TEXTS, min_size=1, max_size=4))
def test_the_first_engine_leads_and_every_option_has_an_origin(texts):
    usable = screen("The new house.", ranked(*texts), "de")
    draft = Selection(packed("The new house.", *texts)).draft()
    assert draft.text == usable[0].text
    for option in (option for choice in draft.choices for option in choice.options):
        assert option.origins
        assert set(option.origins) <= {each.origin for each in usable}


WORD_LISTS = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=6)
WITH_ALL_CODES = WORD_LISTS.flatmap(lambda words: st.permutations(words + CODES))
WITH_ANY_CODES = st.lists(st.sampled_from([*WORDS.split()[:8], *CODES, "<x9/>"]), max_size=9)


@given(st.lists((WITH_ALL_CODES | WITH_ANY_CODES).map(" ".join), min_size=1, max_size=4))
def test_every_reading_has_the_codes_of_the_source(texts):
    for text in islice(Selection(packed(CODED_SOURCE, *texts)).translations(), 60):
        assert sorted(CODE.findall(text)) == sorted(CODES)
        assert is_well_nested(text)


@given(st.text(max_size=20).map(escape), st.lists(st.text(max_size=20).map(escape), max_size=3))
def test_any_text_gives_a_draft_whose_choice_points_lie_inside_it(source, texts):
    draft = Selection(packed(source, *texts)).draft()
    assert draft.count >= 1
    assert all(0 <= choice.start < choice.end <= len(draft.text) for choice in draft.choices)


def test_independent_differences_multiply():
    first, second = "Er kauft heute in Bonn ein Auto.", "Er erwirbt heute in Bonn ein Fahrrad."
    mixed = {"Er kauft heute in Bonn ein Fahrrad.", "Er erwirbt heute in Bonn ein Auto."}
    assert readings(packed("He buys a car in Bonn today.", first, second)) == {
        first,
        second,
        *mixed,
    }


@pytest.mark.parametrize(
    ("language", "first", "second", "word"),
    [
        (
            "de",
            "Wir sehen die sehr moderne Halle.",
            "Wir sehen das sehr moderne Gebäude.",
            "Gebäude",
        ),
        ("de", "Er stellt die Bilder in Bonn aus.", "Er zeigt die Bilder in Bonn.", "zeigt"),
        ("de", "Er kaufte die Bilder in Bonn.", "Er hat die Bilder in Bonn erworben.", "hat"),
        ("de", "Wir sehen das Bild von Anna dort.", "Wir sehen „das Bild von Anna“ dort.", "„"),
        ("de", "Anna malt heute im Garten Rosen.", "Anna malt im Garten Rosen heute.", "heute"),
        ("es", "Vemos la casa de Ana muy vieja.", "Vemos el hogar de Ana muy viejo.", "hogar"),
    ],
    ids=["article", "particle", "auxiliary", "quotation", "moved", "adjective"],
)
def test_differences_that_belong_together_are_picked_together(language, first, second, word):
    chart = packed("We see the picture of the house.", first, second, language=language)
    assert readings(chart) == {first, second}
    assert not any(variable.shared for variable in chart.variables)
    assert after_picking(chart, word) == second


def test_an_option_names_the_engines_that_gave_it():
    texts = [f"Der Zug ist heute {word}." for word in ("spät", "verspätet", "langsam", "verspätet")]
    draft = Selection(packed("The train is late today.", *texts)).draft()
    assert offer(draft, "verspätet")[1].origins == ("B", "D")
    assert offer(draft, "langsam")[1].origins == ("C",)


def test_equally_trusted_engines_correct_one_another():
    right = "Der Zug kommt heute um acht Uhr in Bonn an."
    slips = [("Zug", "Bus"), ("acht", "neun"), ("Bonn", "Köln")]
    candidates = [Candidate(right.replace(*slip), slip[1]) for slip in slips]
    chart = Hybrid(Translator("en", "de")).chart("The train reaches Bonn at eight.", candidates)
    assert Selection(chart).text() == right


def test_completion_follows_the_engine_whose_wording_is_typed():
    chart = packed("He shows the pictures.", "Er stellt die Bilder aus.", "Er zeigt die Bilder.")
    assert Selection(chart).complete("Er ze") == "igt die Bilder."


def test_a_mixture_keeps_the_case_of_engines_that_join_sentences():
    texts = "Es regnet stark, und Anna bleibt daheim.", "Es gießt stark, und Anna bleibt drinnen."
    chart = packed("It rains hard. Anna stays at home.", *texts)
    assert "Es gießt stark, und Anna bleibt daheim." in readings(chart)


def test_a_mixture_keeps_paired_codes_round_their_words():
    texts = (
        "Drücke jetzt die <g1>rote Taste</g1> fest.",
        "Betätige jetzt die <g1>rote Taste</g1> stark.",
    )
    chart = packed("Now press the <g1>red button</g1> hard.", *texts)
    assert "Drücke jetzt die <g1>rote Taste</g1> stark." in readings(chart)
