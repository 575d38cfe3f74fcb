from engine.induction.corpus import TokenisedPair, usable_pairs
from engine.induction.correlation import link_words
from engine.induction.glosses import glosses_of
from tests.engine.induction.corpora import french, split, urdu


def glossed(shape, source, target):
    pairs = usable_pairs([(source, target), *split(shape, 1, unseen=0)[0]], "en", "fr")
    senses, ranks = glosses_of(pairs, link_words(pairs))[0]
    return [f"{sense.source}/{' '.join(sense.target)}" for sense in senses], ranks


def test_a_verb_is_linked_however_far_it_moves_and_articles_are_not():
    senses, ranks = glossed(urdu, "send the box to the shop", "sanduq dukan ko bhejo")
    assert senses == ["send/bhejo", "the/", "box/sanduq", "to/ko", "the/", "shop/dukan"]
    assert ranks == (5, 0, 1, 4, 2, 3)


def test_equal_words_are_told_apart_by_their_neighbours():
    senses, ranks = glossed(french, "the girl sees her", "la fille la voit")
    assert (senses, ranks) == (["the/la", "girl/fille", "sees/voit", "her/la"], (0, 1, 3, 2))


def test_an_inserted_word_stands_by_the_word_that_foretells_it():
    assert glossed(french, "he washes", "il se lave")[0] == ["he/il", "/se", "washes/lave"]


def test_capitals_and_closing_marks():
    texts = [("She sees Mary.", "Elle voit Marie."), ("Mary sleeps?", "Marie dort-elle !")]
    assert usable_pairs(texts, "en", "fr") == [
        TokenisedPair(("she", "sees", "mary"), ("elle", "voit", "Marie")),
        TokenisedPair(("mary", "sleeps", "?"), ("Marie", "dort-elle", "!")),
    ]
