"""What an aligned corpus keeps of its links, a token at a time."""

import numpy as np

from engine.alignment.aligner import Links
from engine.arrays import row_of_each
from engine.compiled import Ints, Records
from engine.corpus.aligned_corpus import NO_HIGH, NO_LOW, AlignedCorpus
from engine.corpus.link_counts import UNLINKED, LinkCounts, total


def note_links(
    corpus: AlignedCorpus, links: Links, earlier: LinkCounts | None = None
) -> LinkCounts:
    """Fill in the tokens' fields that depend on the links, and give the links' counts."""
    sentence = row_of_each(corpus.source_starts)[links.source]
    _note_spans(corpus.source, links.source, links.target - corpus.target_starts[sentence])
    _note_spans(corpus.target, links.target, links.source - corpus.source_starts[sentence])
    corpus.target["anchor"] = _anchors(corpus, links)
    return _note_costs(corpus.source, corpus.target, links, earlier)


def _note_spans(tokens: Records, linked: Ints, partners: Ints) -> None:
    low, high = np.full(len(tokens), NO_LOW), np.full(len(tokens), NO_HIGH)
    np.minimum.at(low, linked, partners)
    np.maximum.at(high, linked, partners)
    tokens["low"], tokens["high"] = low, high


def _anchors(corpus: AlignedCorpus, links: Links) -> Ints:
    """The source position of each token's surest link, or else that of the next linked token."""
    order, size = np.argsort(links.belief, kind="stable"), len(corpus.target)
    anchors, sentence = np.full(size + 1, -1), row_of_each(corpus.target_starts)
    anchors[links.target[order]] = links.source[order]
    linked = np.append(np.flatnonzero(anchors >= 0), size)
    following = anchors[linked[np.searchsorted(linked, np.arange(size))]]
    position = following - corpus.source_starts[sentence]
    last = np.diff(corpus.source_starts)[sentence] - 1
    return np.where((position < 0) | (position > last), last, position)


def _note_costs(
    source: Records, target: Records, links: Links, earlier: LinkCounts | None
) -> LinkCounts:
    """Lexical weights (Koehn et al. 2003), kept a token at a time so that a rule need only add."""
    lone_source, lone_target = (np.flatnonzero(side["high"] < 0) for side in (source, target))
    in_source = np.concatenate([links.source, lone_source, np.full(len(lone_target), -1)])
    in_target = np.concatenate([links.target, np.full(len(lone_source), -1), lone_target])
    source_words = np.append(source["word"], UNLINKED)[in_source]
    target_words = np.append(target["word"], UNLINKED)[in_target]
    counts = LinkCounts.of(source_words, target_words)
    tables = [counts, earlier] if earlier else [counts]
    joint = sum(table.between(source_words, target_words) for table in tables)
    of_source = sum(total(table.of_source, source_words) for table in tables)
    of_target = sum(total(table.of_target, target_words) for table in tables)
    for tokens, at, given in ((source, in_source, of_target), (target, in_target, of_source)):
        mean = np.bincount(at + 1, joint / (given + 0.5))[1:] / np.bincount(at + 1)[1:]
        tokens["cost"] = -np.log(mean)
    for tokens, at, other, own in (
        (source, in_source, in_target, of_source),
        (target, in_target, in_source, of_target),
    ):
        # The token itself is left out of the count, or a word seen once would never surprise.
        tokens["surprise"] = 0
        tokens["surprise"][at[other < 0]] = -10 * np.log((joint - 0.95) / own)[other < 0]
    return counts
