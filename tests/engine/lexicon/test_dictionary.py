import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry, Sense
from engine.lexicon.keys import headword_keys

WINDOW = Entry(
    "window", (Sense(("fenêtre",), "in a wall", ("arch.",)), Sense(("guichet",))), "noun"
)


SENSES = st.text().map(lambda text: (Sense((text,)),))
ENTRIES = st.builds(Entry, st.text(max_size=8), SENSES, st.just(""))


@pytest.fixture
def stored(tmp_path):
    Dictionary.of([WINDOW], "en", "fr").save(path := tmp_path / "stored")
    return path


def test_the_stored_form_keeps_everything(stored):
    dictionary = Dictionary.open(stored)
    assert dictionary.entries("window") == [WINDOW]
    assert (dictionary.source_language, dictionary.target_language, dictionary.size) == (
        "en",
        "fr",
        1,
    )
    assert dictionary.entries("door") == []


def test_a_file_cut_anywhere_is_refused(stored):
    data = stored.read_bytes()
    for size in range(len(data)):
        stored.write_bytes(data[:size])
        with pytest.raises(InputError, match=r"stored is (damaged|not a stored dictionary)"):
            Dictionary.open(stored)


def test_a_later_version_is_refused_by_name(stored):
    data = stored.read_bytes().replace(b'"format_version":1', b'"format_version":9')
    with pytest.raises(InputError, match="This dictionary has format 9"):
        Dictionary(data)


@given(st.lists(ENTRIES))
def test_every_entry_is_found_under_each_of_its_keys(entries):
    dictionary = Dictionary.of(entries, "en", "fr")
    for entry in entries:
        assert all(
            Entry(*entry[:3]) in dictionary.entries(key) for key in headword_keys(entry, "en")
        )


def test_genders_are_found_by_the_noun_in_either_language():
    entry = Entry("taupe", (Sense(("Maulwurf",)),), "noun", "f", (("Maulwurf", "m"),))
    dictionary = Dictionary.of([entry], "fr", "de")
    nouns = [("Taupe", "fr"), ("Maulwurf", "de-AT"), ("taupe", "de")]
    assert [dictionary.genders(*each) for each in nouns] == [["f"], ["m"], []]
