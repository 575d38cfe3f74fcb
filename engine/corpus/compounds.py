"""How a language that writes compounds as one word makes them, as its corpus shows.

Where a target word ends in a translation of one source word and begins like a translation of
the word before it, its front is how that earlier word appears in compounds.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np

from engine.arrays import row_of_each
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.encoding import Wordlists
from engine.corpus.link_counts import LinkCounts

_SHORTEST_FRONT, _SHORTEST_HEAD = 3, 4
_FRONTS_PER_WORD = 3
_TRANSLATIONS = 10
# With fewer compounds than this among its words, a language only has coincidences.
_LEAST_SHARE = 0.02


class Compounds:
    def __init__(self, fronts: dict[str, dict[str, int]], heads: dict[str, int]) -> None:
        """Fronts are listed by source word. Each number counts different compounds."""
        self.fronts, self.heads = fronts, heads

    def head_of(self, key: str) -> str | None:
        for cut in range(_SHORTEST_FRONT, len(key) - _SHORTEST_HEAD + 1) if self.heads else ():
            if key[cut:] in self.heads and key[:cut] in self._all_fronts:
                return key[cut:]
        return None

    @cached_property
    def _all_fronts(self) -> set[str]:
        return {front for fronts in self.fronts.values() for front in fronts}


def learn_compounds(corpus: AlignedCorpus, words: Wordlists, counts: LinkCounts) -> Compounds:
    @cache
    def translations(word: int) -> list[str]:
        keys = [words.target.keys[each] for each, _ in counts.translations(word, _TRANSLATIONS)]
        return sorted(keys, key=len, reverse=True)

    fronts, heads = dict[str, Counter[str]](), Counter[str]()
    for first, second, compound in _candidates(corpus, words):
        endings = (
            head for head in translations(second) if compound[_SHORTEST_FRONT:].endswith(head)
        )
        head = next(endings, "")
        begins_alike = any(
            each != compound and each[:_SHORTEST_FRONT] == compound[:_SHORTEST_FRONT]
            for each in translations(first)
        )
        if len(head) >= _SHORTEST_HEAD and begins_alike:
            fronts.setdefault(words.source.keys[first], Counter())[compound.removesuffix(head)] += 1
            heads[head] += 1
    if heads.total() < _LEAST_SHARE * len(words.target):
        return Compounds({}, {})
    # Where nouns have capitals, only they make new compounds; verbs with a particle do not.
    nouns = {word.key for word in words.surfaces if word.text.istitle()}
    nouns -= {word.key for word in words.surfaces if word.text.islower()}
    if 2 * len(nouns & heads.keys()) > len(heads):
        heads = Counter({head: count for head, count in heads.items() if head in nouns})
    commonest = {word: dict(own.most_common(_FRONTS_PER_WORD)) for word, own in fronts.items()}
    return Compounds(commonest, dict(heads))


def _candidates(corpus: AlignedCorpus, words: Wordlists) -> Iterator[tuple[int, int, str]]:
    """Each long target word, with each two source words in a row of which it translates one."""
    keys, target = words.target.keys, corpus.target
    is_long = np.array([len(k) >= _SHORTEST_FRONT + _SHORTEST_HEAD and k.isalpha() for k in keys])
    tokens = np.flatnonzero(is_long[target["word"]] & (target["high"] >= 0))
    anchors = (
        corpus.source_starts[row_of_each(corpus.target_starts)[tokens]] + target["anchor"][tokens]
    )
    firsts = np.append(anchors - 1, anchors)
    columns = (corpus.source["word"].take(firsts + n, mode="clip").tolist() for n in range(2))
    triples = zip(*columns, np.tile(target["word"][tokens], 2).tolist(), strict=True)
    return ((first, second, keys[word]) for first, second, word in sorted(set(triples)))
