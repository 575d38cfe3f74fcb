import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.lexicon.lookup import Lexicon
from engine.text.codes import escape
from tests.engine.lexicon.small_dictionaries import dictionary_of, headwords, lexicon_of

LEXICON = lexicon_of()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lives", ["life", "live"]),
        ("bases", ["base", "basis"]),
        ("axes", ["axe", "axis"]),
        ("means", ["means", "mean"]),
        ("left", ["left", "leave"]),
        ("Lives", ["life", "live"]),
        ("high-pressure pump", ["high-pressure pump"]),
        ("high pressure pumps", ["high-pressure pump"]),
        ("over-view", ["overview"]),
        ("overview", ["overview"]),
        ("superstructures", ["super-structure"]),
        ("gave up", ["give up"]),
        ("pump-function", ["pump", "function"]),
        ("zorglub", []),
        ("", []),
    ],
)
def test_both_modes_find(text, expected):
    assert headwords(LEXICON.look_up(text).matches) == expected
    assert headwords(LEXICON.run_over(text)) == expected


def test_swallowed_is_the_verb_and_not_the_bird():
    assert [match.translations for match in LEXICON.run_over("swallowed")] == [["polknout"]]
    assert LEXICON.run_over("swallows")[0].translations == ["vlaštovka", "polknout"]


def test_the_translation_tells_a_verb_where_no_part_of_speech_is_stated():
    lexicon = lexicon_of(
        "swallow ? hirondelle | swallow ? avaler | swallow_nest ? nid", target="fr"
    )
    answer = lexicon.look_up("swallowed")
    assert (answer.matches[0].translations, answer.idioms) == (["avaler"], [])


@pytest.mark.parametrize(
    ("word", "headword", "affixes"),
    [
        ("developments", "develop", ("-ment",)),
        ("computer", "compute", ("-er",)),
        ("computation", "compute", ("-ation",)),
        ("unknown", "known", ("un-",)),
        ("non-linear", "linear", ("non-",)),
        ("undeveloped", "develop", ("un-",)),
        ("nonlinearity", "linear", ("-ity", "non-")),
        ("developed", "develop", ()),
    ],
)
def test_a_word_without_an_entry_is_marked_as_derived(word, headword, affixes):
    for matches in (LEXICON.look_up(word).matches, LEXICON.run_over(word)):
        assert [(m.text, m.headword, m.affixes) for m in matches] == [(word, headword, affixes)]


def test_a_listed_word_is_not_derived():
    lexicon = lexicon_of("found verb založit | foundation noun nadace | corn ? zrno | corner ? roh")
    assert headwords(lexicon.run_over("foundation corner")) == ["foundation", "corner"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "he deals primarily, but not exclusively, with theoretical problems",
            ["deal with", "theoretical", "problem"],
        ),
        ("he gives his functions gradually up", ["give up", "function"]),
        ("she took to her heels", ["take to (one's) heels"]),
        ("it took to the old pump's heels", ["take to (one's) heels", "pump"]),
        ("they fitted the new pump in place", ["fit (something) in place", "pump"]),
        ("we put quietly up with it", ["put up with"]),
        ("she took to the heels", ["take to", "heel"]),
        ("He gives. Up we go.", ["give"]),
        ("he gives a pump because she is up", ["give", "pump"]),
        ("give me time to look it up", ["give", "look up"]),
        ("he gives an up-to-date overview", ["give", "overview"]),
        ("a deal made with us", ["deal"]),
        ("the, of, is", []),
        ("we can open a can", ["can"]),
    ],
)
def test_running_over_a_text_shows_an_idiom_in_place_of_its_words(text, expected):
    assert headwords(LEXICON.run_over(text)) == expected


def test_a_preposition_beyond_an_object_does_not_hide_the_verb():
    matches = LEXICON.run_over("he deals the cards with care")
    assert [(m.headword, m.doubtful) for m in matches] == [("deal with", True), ("deal", False)]


def test_nor_does_one_that_follows_a_slot():
    lexicon = lexicon_of("give verb dát | give_sth._to_sb. verb darovat")
    assert headwords(lexicon.run_over("gave it to Jo")) == ["give sth. to sb.", "give"]


def test_after_an_article_the_noun_comes_first():
    assert LEXICON.run_over("a deal")[0].translations == ["dohoda", "rozdávat"]


@pytest.mark.parametrize(("word", "headword"), [("the", "the"), ("of", "of"), ("is", "be")])
def test_a_negative_word_has_an_entry_when_asked_for(word, headword):
    assert headwords(LEXICON.look_up(word).matches) == [headword]


def test_a_word_comes_with_the_idioms_that_contain_it():
    assert headwords(LEXICON.look_up("heel").idioms) == ["take to (one's) heels"]
    assert headwords(LEXICON.look_up("dealt").idioms) == ["deal with"]
    assert headwords(LEXICON.look_up("took to").idioms) == ["take to (one's) heels"]
    assert headwords(LEXICON.look_up("take", most_idioms=1).idioms) == ["take to"]
    assert headwords(LEXICON.look_up("take to (one's) heels").matches) == ["take to (one's) heels"]


def test_spans_are_offsets_in_coded_text():
    text = "R&amp;D ends. He <g1>gives</g1> it <x2/> up."
    (match,) = LEXICON.run_over(text)
    assert [text[start:end] for start, end in match.spans] == ["gives", "up"]


def test_an_acronym_is_not_the_word_that_it_spells():
    lexicon = lexicon_of(
        "IT noun informatika | AIDS noun AIDS | aid noun pomůcka | aids noun pomůcky"
    )
    assert headwords(lexicon.run_over("it aids IT")) == ["aids", "aid", "IT"]


def test_other_languages_are_lemmatised_by_simplemma():
    french = lexicon_of(
        "porte noun Tür | porter verb tragen | entrée_principale noun Haupteingang", "fr", "de"
    )
    assert headwords(french.run_over("les portes, ils portaient")) == ["porte", "porter"]
    assert headwords(french.run_over("l'entrée, entrées principales")) == ["entrée principale"]
    german = lexicon_of("geben verb donner | aufgeben verb abandonner", "de", "fr")
    assert headwords(german.run_over("Er gibt den Plan auf.")) == ["aufgeben"]
    assert headwords(german.run_over("Er gibt es auf dem Platz.")) == ["geben"]


def test_several_dictionaries_answer_in_order():
    lexicon = Lexicon([dictionary_of("pump noun pumpa"), *LEXICON.dictionaries])
    assert [match.translations for match in lexicon.run_over("pumps")] == [["pumpa", "čerpadlo"]]


WORDS = "gives took to her heels up - , . high pressure pump non with deals 's ( ) fit in place"


@given(st.lists(st.sampled_from([*WORDS.split(), " ", " ", " "]) | st.text(max_size=3)))
def test_any_text_gives_matches_that_lie_in_it(pieces):
    text = escape("".join(pieces))
    answer = LEXICON.look_up(text)
    for match in (*LEXICON.run_over(text), *answer.matches, *answer.idioms):
        assert match.translations
        assert all(0 <= start < end <= len(text) for start, end in match.spans)
