"""A model from one target language into another, put together from the two models.

Both hold translations of the same sentences, and words that translate the same source token
translate each other. Nothing needs training, so any pair of languages is ready in a second.
"""

from dataclasses import replace

import numpy as np

from engine.alignment.aligner import Links
from engine.arrays import row_of_each
from engine.compiled import Ints
from engine.corpus.aligned_corpus import SOURCE_TOKEN, AlignedCorpus
from engine.corpus.compounds import Compounds
from engine.corpus.encoding import Wordlists
from engine.corpus.link_notes import note_links
from engine.corpus.vocabulary import COPY, NUMBER, UNUSABLE
from engine.joint_model.network import JointModel
from engine.model.trained import Model
from engine.model.weights import WEIGHTS_WITHOUT_NETWORK
from engine.rules.retrieval import Concordance
from engine.text.shapes import shape

_LEAST_SHARED = 2000  # sentences; fewer make a second opinion that is not worth having


def pivot_model(given: Model, wanted: Model) -> Model | None:
    _, ours, theirs = np.intersect1d(given.fingerprints, wanted.fingerprints, return_indices=True)
    if len(ours) < _LEAST_SHARED:
        return None
    first, second = given.corpus.subset(ours), wanted.corpus.subset(theirs)
    source = np.zeros(len(first.target), SOURCE_TOKEN)
    source["word"], source["frequency"] = first.target["word"], first.target["frequency"]
    source["shape"] = np.array(list(map(shape, given.words.surfaces)))[first.target["surface"]]
    corpus = AlignedCorpus(source, first.target_starts, second.target, second.target_starts)
    links = _composed_links(first, second)
    _drop_lone_copies(corpus, links)
    link_counts = note_links(corpus, links)
    words = Wordlists(given.words.target, wanted.words.target, wanted.words.surfaces)
    return replace(
        wanted,
        source_language=given.target_language,
        weights=dict(WEIGHTS_WITHOUT_NETWORK),
        words=words,
        corpus=corpus,
        concordance=Concordance.of(corpus),
        link_counts=link_counts,
        joint_model=JointModel.absent(len(words.source), len(words.target)),
        compounds=Compounds({}, {}),
    )


def _composed_links(first: AlignedCorpus, second: AlignedCorpus) -> Links:
    tokens = np.flatnonzero((first.source["high"] >= 0) & (second.source["high"] >= 0))
    sentence = row_of_each(first.source_starts)[tokens]

    def ends(corpus: AlignedCorpus) -> Ints:
        own = corpus.source[tokens]
        return corpus.target_starts[sentence] + np.stack([own["low"], own["high"]])

    pairs = np.unique(ends(first).astype(np.int64) << 32 | ends(second))
    return Links(pairs >> 32, pairs & 0xFFFFFFFF, np.ones(len(pairs)))


def _drop_lone_copies(corpus: AlignedCorpus, links: Links) -> None:
    """A number or a name can be carried over only if both languages carried it over."""
    ours, theirs = corpus.source["word"], corpus.target["word"]
    are_identical = ours[links.source] == theirs[links.target]
    for words, linked in ((ours, links.source), (theirs, links.target)):
        is_lone = (words == NUMBER) | (words == COPY)
        is_lone[linked[are_identical]] = False
        words[is_lone] = UNUSABLE
