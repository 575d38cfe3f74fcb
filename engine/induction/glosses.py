"""A linked pair as one row of senses, and the order that the target puts them in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.induction.corpus import Pair
from engine.induction.correlation import Links

_MOST_INSERTED = 12  # kinds of word
_HABIT = 3  # times that a word must come with another to be part of its translation


class Sense(NamedTuple):
    """A deleted word has no target, and an inserted one no source."""

    source: str
    target: tuple[str, ...]


class Gloss(NamedTuple):
    senses: tuple[Sense, ...]  # in the source's order
    ranks: tuple[int, ...]  # the place of each in the target


class _Piece(NamedTuple):
    sense: Sense
    position: int | None  # in the source


def glosses_of(pairs: Sequence[Pair], links: Sequence[Links]) -> list[Gloss]:
    rows = [_pieces(pair, own) for pair, own in zip(pairs, links, strict=True)]
    for side in (1, -1, 1, -1):
        rows = _absorbed(rows, side)
    inserted = Counter(piece.sense for row in rows for piece in row if piece.position is None)
    kept = {sense for sense, count in inserted.most_common(_MOST_INSERTED) if count > 1}
    return [
        _gloss(pair, [piece for piece in row if piece.position is not None or piece.sense in kept])
        for pair, row in zip(pairs, rows, strict=True)
    ]


def ranks_of(values: Sequence[float]) -> tuple[int, ...]:
    return tuple(map(sorted(values).index, values))


def _pieces(pair: Pair, links: Links) -> list[_Piece]:
    """In the target's order."""
    sources = {target: source for source, target in links.items()}
    return [
        _Piece(Sense(pair.source[sources[at]] if at in sources else "", (word,)), sources.get(at))
        for at, word in enumerate(pair.target)
    ]


def _absorbed(rows: Sequence[list[_Piece]], side: int) -> list[list[_Piece]]:
    """Join an unlinked word to the sense that always has it on this side: `pomme de terre`."""
    totals = Counter(piece.sense for row in rows for piece in row)
    beside = Counter(
        (row[at].sense, row[at + side].sense) for row in rows for at in _hosts(row, side)
    )
    fixed = {
        (host, word)
        for (host, word), count in beside.items()
        if count == totals[host] and (count >= _HABIT or count == totals[word])
    }
    joined = []
    for row in rows:
        pieces = dict(enumerate(row))
        for at in _hosts(row, side):
            if (host := row[at].sense, word := row[at + side].sense) in fixed:
                target = host.target + word.target if side > 0 else word.target + host.target
                pieces[at] = row[at]._replace(sense=Sense(host.source, target))
                del pieces[at + side]
        joined.append(list(pieces.values()))
    return joined


def _hosts(row: Sequence[_Piece], side: int) -> Iterator[int]:
    for at, piece in enumerate(row):
        if piece.sense.source and 0 <= at + side < len(row) and not row[at + side].sense.source:
            yield at


def _gloss(pair: Pair, pieces: Sequence[_Piece]) -> Gloss:
    """A word that only one side has goes with the linked word after it, or else the last."""
    linked = {piece.position: at for at, piece in enumerate(pieces) if piece.position is not None}
    placed = [(float(position), float(at), pieces[at].sense) for position, at in linked.items()]
    sources = {at: position for position, at in linked.items()}
    for at, piece in enumerate(pieces):
        if piece.position is None:
            placed.append((_beside(at, sources), at, piece.sense))
    for position, word in enumerate(pair.source):
        if position not in linked:
            placed.append((position, _beside(position, linked), Sense(word, ())))
    placed.sort()
    return Gloss(tuple(each[2] for each in placed), ranks_of([each[1] for each in placed]))


def _beside(position: int, linked: dict[int, int]) -> float:
    host = min((at for at in linked if at > position), default=max(linked, default=-1))
    return linked.get(host, 0) + (position - host) / 100
