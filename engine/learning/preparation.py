"""From sentence pairs to a model that is complete but for its network and its weights."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from hashlib import blake2b

import numpy as np

from engine.alignment.aligner import Links, align
from engine.alignment.bitext import Bitext
from engine.compiled import Flags, Ints
from engine.corpus.cleaning import Pair, distinct_pairs, faults, poorly_linked, sentence_pairs
from engine.corpus.compounds import learn_compounds
from engine.corpus.encoding import Wordlists, encode
from engine.corpus.parallel_corpus import Column
from engine.corpus.sentences import Sentences
from engine.corpus.surfaces import settle_surfaces
from engine.errors import InputError
from engine.joint_model.network import JointModel
from engine.model.language_model import estimate_language_model
from engine.model.trained import Model
from engine.model.weights import WEIGHTS_WITHOUT_NETWORK
from engine.rules.retrieval import Concordance

Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Prepared:
    model: Model
    sentences: list[Pair]  # those of the model's corpus
    read: int
    dropped: dict[str, int]

    @property
    def column(self) -> Column:
        sources = [source for source, _ in self.sentences]
        return Column(self.model.target_language, self.model.corpus, self.model.words, sources)


def prepare(
    source_language: str, target_language: str, pairs: list[Pair], progress: Progress
) -> Prepared:
    progress(0.0, "Cleaning the corpus")
    dropped: Counter[str] = Counter()
    split = partial(
        sentence_pairs, source_language=source_language, target_language=target_language
    )
    sentences = [each for pair in distinct_pairs(pairs, dropped) for each in split(pair)]
    source = Sentences.read((text for text, _ in sentences), source_language)
    target = Sentences.read((text for _, text in sentences), target_language)
    sound = np.ones(len(sentences), np.bool_)
    for reason, flags in faults(source, target).items():
        dropped[reason] += int((flags & sound).sum())
        sound &= ~flags
    if not sound.any():
        reasons = ", ".join(f"{count} {reason}" for reason, count in (+dropped).items())
        raise InputError(
            f"The corpus has no usable {source_language}-{target_language} pair"
            + (f" ({reasons})." if reasons else ".")
        )

    progress(0.3, "Aligning words")
    source, target = source.subset(sound), target.subset(sound)
    links = align(Bitext.of(source.side, target.side, source.keys, target.keys))
    linked = ~poorly_linked(source, target, links)
    dropped["misaligned"] += int((~linked).sum())

    progress(0.7, "Counting words")
    links = _links_in(source, target, links, linked)
    kept = [sentences[number] for number in np.flatnonzero(sound)[linked]]
    digests = b"".join(blake2b(text.encode(), digest_size=8).digest() for text, _ in kept)
    model = _counted(
        source.subset(linked), target.subset(linked), links, np.frombuffer(digests, "<i8")
    )
    return Prepared(model, kept, len(pairs), dict(+dropped))


def _counted(source: Sentences, target: Sentences, links: Links, fingerprints: Ints) -> Model:
    words = Wordlists()
    corpus, link_counts = encode(source, target, links, words)
    return Model(
        source.language,
        target.language,
        dict(WEIGHTS_WITHOUT_NETWORK),
        words,
        settle_surfaces(corpus, len(words.target)),
        corpus,
        fingerprints,
        Concordance.of(corpus),
        link_counts,
        estimate_language_model(corpus.target["word"], corpus.target_starts, len(words.target)),
        JointModel.absent(len(words.source), len(words.target)),
        learn_compounds(corpus, words, link_counts),
    )


def _links_in(source: Sentences, target: Sentences, links: Links, kept: Flags) -> Links:
    """The links of the kept sentences, numbered as their tokens will be."""
    wanted = kept[source.sentence[links.source]]
    new_source, new_target = (np.cumsum(kept[side.sentence]) - 1 for side in (source, target))
    return Links(
        new_source[links.source[wanted]], new_target[links.target[wanted]], links.belief[wanted]
    )
