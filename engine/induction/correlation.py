"""The correlation dictionary (Juola, section 33): which word translates which in each pair.

Dice's coefficient is the first guess. Each round links the words one to one, preferring links
that lie beside others, and counts the links for the next. Arrays are [pair, source, target].
"""

from collections.abc import Sequence

import numpy as np

from engine.compiled import Floats, Ints
from engine.induction.corpus import TokenisedPair

Links = dict[int, int]  # source position: target position

_ROUNDS, _SIFTING_ROUNDS = 14, (5, 9)
_LINK_ODDS = 200.0  # of a perfectly correlated pair of words, against leaving both unlinked
_INSEPARABLE_ODDS = 5000.0  # for words that always occur together, however far they move
_UNSUPPORTED = 0.3
# How much a link gains from another that is so many source and target words away.
_SUPPORT = {(1, 1): 1.0, (1, -1): 0.5, (2, 1): 0.3, (2, -1): 0.3, (1, 2): 0.3}
_USUALLY, _CORRELATED = 0.75, 0.65
_SURE = 0.3


def link_words(pairs: Sequence[TokenisedPair]) -> list[Links]:
    source, target = (_numbered(side) for side in zip(*pairs, strict=True))
    is_real = (source[:, :, None] > 0) & (target[:, None, :] > 0)
    keys = source[:, :, None] * (target.max() + 1) + target[:, None, :]
    kinds = np.unique(keys, return_inverse=True)[1].reshape(keys.shape)
    sources = np.bincount(source.ravel())[source][:, :, None]
    targets = np.bincount(target.ravel())[target][:, None, :]

    def total(values: Floats) -> Floats:
        return np.bincount(kinds.ravel(), values.ravel())[kinds]

    together = total(is_real / np.maximum(_repeats(source)[:, :, None], _repeats(target)[:, None]))
    dice = 2 * together / (sources + targets)
    links = _matching(_LINK_ODDS * dice**3)
    inseparable = _INSEPARABLE_ODDS * dice**8 * together / (together + 2)
    for number in range(_ROUNDS):
        counts = total(links)
        odds = inseparable + _LINK_ODDS * counts**2 / (counts + 1) / np.sqrt(sources * targets)
        if number in _SIFTING_ROUNDS:
            # An article that the target lacks would otherwise take any word left over.
            linked = np.bincount(source.ravel(), links.sum(axis=2).ravel())[source][:, :, None]
            is_real &= (linked >= _USUALLY * sources) | (dice >= _CORRELATED)
        links = _matching(is_real * odds * (_UNSUPPORTED + _support(links, source, target)) ** 2)
    return [_likeliest(each) for each in links]


def _numbered(sentences: Sequence[Sequence[str]]) -> Ints:
    """Words count from 1, and 0 pads."""
    numbers: dict[str, int] = {}
    table = np.zeros((len(sentences), max(map(len, sentences))), np.int64)
    for row, words in zip(table, sentences, strict=True):
        row[: len(words)] = [numbers.setdefault(word, len(numbers) + 1) for word in words]
    return table


def _repeats(words: Ints) -> Ints:
    return (words[:, :, None] == words[:, None, :]).sum(axis=2)


def _matching(odds: Floats) -> Floats:
    """Each link's probability where no word has two, by belief propagation."""
    free = np.ones_like(odds)
    for _ in range(8):
        offers = odds * free
        claims = odds / (1 + offers.sum(axis=2, keepdims=True) - offers)
        free = 1 / (1 + claims.sum(axis=1, keepdims=True) - claims)
    offers = odds * free
    return offers / (1 + offers.sum(axis=2, keepdims=True))


def _support(links: Floats, source: Ints, target: Ints) -> Floats:
    """The beginnings of both sentences count as linked, and so do their ends."""
    count, height, width = links.shape
    padded = np.pad(links, ((0, 0), (2, 2), (2, 2)))
    padded[:, 1, 1] = 1
    padded[np.arange(count), (source > 0).sum(axis=1) + 2, (target > 0).sum(axis=1) + 2] = 1
    support = np.zeros_like(links)
    for (down, right), weight in _SUPPORT.items():
        for row, column in ((2 + down, 2 + right), (2 - down, 2 - right)):
            support += weight * padded[:, row : row + height, column : column + width]
    return support


def _likeliest(probabilities: Floats) -> Links:
    links: Links = {}
    cells = np.argwhere(probabilities > _SURE).tolist()
    for source, target in sorted(cells, key=lambda cell: -probabilities[cell[0], cell[1]]):
        if source not in links and target not in links.values():
            links[source] = target
    return links
