import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.lexicon.lemmatiser import readings
from engine.text.tokens import Word
from tests.engine.lexicon.small_dictionaries import headwords, lexicon_of

FORMS = """
boxes box, churches church, heroes hero, shoes shoe, quizzes quiz, buses bus, classes class,
cities city, movies movie, knives knife, shelves shelf, indices index, matrices matrix,
analyses analysis, children child, firemen fireman, formulae formula, criteria criterion,
hoped hope, hopped hop, hoping hope, hopping hop, tried try, died die, dying die, agreed agree,
seeing see, arguing argue, panicked panic, travelled travel, visited visit, interpreted interpret,
played play, fixed fix, added add, singing sing, using use, written write, understood understand,
bigger big, nicest nice, happier happy, worse bad, caves cave, uses use, planning plan, planed plane
"""
PAIRS = [tuple(pair.split()) for pair in FORMS.split(",")]
TRAPS = ["cafe", "us", "singe", "new", "see", "ad"]
PARTS = ("noun", "verb", "adjective")
LEXICON = lexicon_of(
    "|".join(f"{base} {part} x" for base in [*dict(PAIRS).values(), *TRAPS] for part in PARTS)
)


@pytest.mark.parametrize(("form", "base"), PAIRS)
def test_a_form_finds_its_base_and_no_look_alike(form, base):
    assert headwords(LEXICON.look_up(form).matches) == [base]


@pytest.mark.parametrize("word", ["news", "seed", "this", "thing", "class"])
def test_some_words_only_look_inflected(word):
    assert [reading.base for reading in readings(word, "en")] == [word]


@given(st.text(min_size=1, max_size=12), st.sampled_from(["en", "en-GB", "fr", "ur"]))
def test_the_form_itself_comes_first_and_no_base_twice(text, language):
    bases = [reading.base for reading in readings(text, language)]
    assert bases[0] == Word.of(text).key
    assert len(set(bases)) == len(bases)
