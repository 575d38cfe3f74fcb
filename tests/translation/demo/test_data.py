from collections import Counter
from pathlib import Path

import pytest

from engine.text.sentences import split_sentences
from translation import demo
from translation.formats.corpora import read_corpus
from translation.formats.termbases import read_termbase

DATA = Path(demo.__file__).parent / "data"
LANGUAGES = ["fr", "de", "es", "cs"]


def corpus(language):
    return list(read_corpus([DATA / "corpus.tsv"], "en", language))


def test_no_sentence_of_the_document_is_in_the_corpus():
    lines = (DATA / "document.txt").read_text(encoding="utf-8").splitlines()
    sentences = {line[start:end] for line in lines for start, end in split_sentences(line, "en")}
    assert "There are three windows in the room." in sentences
    assert sentences.isdisjoint(source for source, _ in corpus("fr"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_corpus_shows_every_sense_of_the_ambiguous_words(language):
    concepts = read_termbase(DATA / "terms.csv")
    senses = Counter(concept.terms_in("en")[0].text for concept in concepts)
    assert senses["window"] == 2
    pairs = corpus(language)
    for concept in concepts:
        word, translation = (concept.terms_in(code)[0].text for code in ("en", language))
        if senses[word] > 1:
            stem = translation[:-1].lower()
            assert sum(word in s and stem in t.lower() for s, t in pairs) >= 3, concept.id
