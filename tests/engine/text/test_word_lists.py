import pytest
import simplemma
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.text.lemmas import is_known, lemma
from engine.text.word_lists import WordList, WordLists

SMALL = "ms"  # one of simplemma's smallest lists


@settings(max_examples=20)
@given(st.dictionaries(st.text(max_size=4), st.text(max_size=4)), st.text(max_size=4))
def test_a_word_list_holds_what_it_was_given(lemmas, other):
    words = WordList.of(lemmas)
    assert (dict(words), len(words)) == (lemmas, len(lemmas))
    assert words.get(other) == lemmas.get(other)


@pytest.mark.parametrize(
    "word", ["fenêtres", "Fenêtres", "fene\u0302tres", "l'eau", "xqzt", "va-t"]
)
def test_answers_are_those_of_simplemma(word):
    assert lemma(word, "fr-CA") == simplemma.lemmatize(word, "fr").lower()
    assert is_known(word, "fr") == simplemma.is_known(word, "fr")


@pytest.mark.parametrize("kept", [0, 100, -1])
def test_a_cached_list_that_was_cut_short_is_made_again(tmp_path, kept):
    expected = dict(WordLists(tmp_path).get_dictionary(SMALL))
    (path,) = tmp_path.iterdir()
    whole = path.read_bytes()
    path.write_bytes(whole[:kept])
    assert dict(WordLists(tmp_path).get_dictionary(SMALL)) == expected
    assert path.read_bytes() == whole


def test_it_works_where_nothing_can_be_cached(tmp_path):
    (tmp_path / "file").touch()
    assert len(WordLists(tmp_path / "file" / "cache").get_dictionary(SMALL)) > 1000


def test_an_unknown_language_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="Unsupported"):
        WordLists(tmp_path).get_dictionary("../xx")
    assert not list(tmp_path.iterdir())
