"""A linked pair as one row of senses, and the order that the target puts them in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.induction.corpus import TokenisedPair
from engine.induction.correlation import Links

_MOST_INSERTED = 12  # kinds of word
_TRIGGERED = 0.8  # Dice's coefficient
_HABIT = 10  # times that a word must come with another to be part of its translation


class LinkedSense(NamedTuple):
    """A deleted word has no target, and an inserted one no source."""

    source: str
    target: tuple[str, ...]


class Gloss(NamedTuple):
    senses: tuple[LinkedSense, ...]  # in the source's order
    ranks: tuple[int, ...]  # the place of each in the target


class _Piece(NamedTuple):
    sense: LinkedSense
    position: int | None  # in the source


class _Host(NamedTuple):
    """Where an inserted word goes in the source's order."""

    trigger: str  # a source word that calls for it, as `not` does for `pas`
    side: int  # failing that, 1 to go with the linked word after it and -1 with the one before


def glosses_of(pairs: Sequence[TokenisedPair], links: Sequence[Links]) -> list[Gloss]:
    rows = [_pieces(pair, own) for pair, own in zip(pairs, links, strict=True)]
    for side in (1, -1, 1, -1):
        rows = _absorbed(rows, side)
    inserted = Counter(piece.sense for row in rows for piece in row if piece.position is None)
    kept = {sense for sense, count in inserted.most_common(_MOST_INSERTED) if count > 1}
    rows = [[p for p in row if p.position is not None or p.sense in kept] for row in rows]
    hosts = {sense: _Host(_trigger(sense, pairs, rows), _side(sense, rows)) for sense in kept}
    return [_gloss(pair, row, hosts) for pair, row in zip(pairs, rows, strict=True)]


def ranks_of(values: Sequence[float]) -> tuple[int, ...]:
    return tuple(map(sorted(values).index, values))


def _pieces(pair: TokenisedPair, links: Links) -> list[_Piece]:
    """In the target's order."""
    sources = {target: source for source, target in links.items()}
    return [
        _Piece(
            LinkedSense(pair.source[sources[at]] if at in sources else "", (word,)), sources.get(at)
        )
        for at, word in enumerate(pair.target)
    ]


def _absorbed(rows: Sequence[list[_Piece]], side: int) -> list[list[_Piece]]:
    """Join an unlinked word to the sense that always has it on this side: `pomme de terre`."""
    totals = Counter(piece.sense for row in rows for piece in row)
    beside = Counter(
        (row[at].sense, row[at + side].sense) for row in rows for at in _beside_unlinked(row, side)
    )
    constant = {(host, word): n for (host, word), n in beside.items() if n == totals[host]}
    explained = Counter[LinkedSense]()
    for (_, word), count in constant.items():
        explained[word] += count
    # A case marker that other nouns take only at times is no part of a rare noun.
    fixed = {
        (host, word)
        for (host, word), count in constant.items()
        if count >= _HABIT or explained[word] == totals[word]
    }
    joined = []
    for row in rows:
        pieces = dict(enumerate(row))
        for at in _beside_unlinked(row, side):
            if (host := row[at].sense, word := row[at + side].sense) in fixed:
                target = host.target + word.target if side > 0 else word.target + host.target
                pieces[at] = row[at]._replace(sense=LinkedSense(host.source, target))
                del pieces[at + side]
        joined.append(list(pieces.values()))
    return joined


def _beside_unlinked(row: Sequence[_Piece], side: int) -> Iterator[int]:
    for at, piece in enumerate(row):
        if piece.sense.source and 0 <= at + side < len(row) and not row[at + side].sense.source:
            yield at


def _trigger(
    inserted: LinkedSense, pairs: Sequence[TokenisedPair], rows: Sequence[list[_Piece]]
) -> str:
    times = [sum(piece.sense == inserted for piece in row) for row in rows]
    totals, together = Counter(word for pair in pairs for word in pair.source), Counter[str]()
    for pair, own in zip(pairs, times, strict=True):
        if own:
            together.update({word: min(own, pair.source.count(word)) for word in pair.source})
    uses = sum(times)
    dice, word = max((2 * n / (uses + totals[word]), word) for word, n in together.items())
    return word if dice >= _TRIGGERED else ""


def _side(inserted: LinkedSense, rows: Sequence[list[_Piece]]) -> int:
    """That on which its neighbours foretell it best."""
    totals = Counter(piece.sense for row in rows for piece in row)

    def foretelling(side: int) -> float:
        beside = Counter(
            row[at].sense
            for row in rows
            for at in _beside_unlinked(row, -side)
            if row[at - side].sense == inserted
        )
        return sum(count * count / totals[sense] for sense, count in beside.items())

    return max((1, -1), key=foretelling)


def _gloss(pair: TokenisedPair, pieces: Sequence[_Piece], hosts: dict[LinkedSense, _Host]) -> Gloss:
    """A word that only one side has is put next to a linked word on the other side too."""
    sources = {at: p.position for at, p in enumerate(pieces) if p.position is not None}
    targets = {position: at for at, position in sources.items()}
    placed: list[tuple[float, float, LinkedSense]] = []
    for at, (sense, position) in enumerate(pieces):
        place = _inserted_at(at, hosts[sense], pair, sources) if position is None else position
        placed.append((place, at, sense))
    for position, word in enumerate(pair.source):
        if position not in targets:
            placed.append((position, _next_to(position, targets, 1), LinkedSense(word, ())))
    placed.sort()
    return Gloss(tuple(each[2] for each in placed), ranks_of([each[1] for each in placed]))


def _inserted_at(at: int, host: _Host, pair: TokenisedPair, sources: dict[int, int]) -> float:
    triggers = {own: place for own, place in sources.items() if pair.source[place] == host.trigger}
    if not triggers:
        return _next_to(at, sources, host.side)
    nearest = min(triggers, key=lambda own: (abs(own - at), own))
    return triggers[nearest] + (at - nearest) / 100


def _next_to(position: int, linked: dict[int, int], side: int) -> float:
    host = min(linked, key=lambda at: ((at - position) * side < 0, abs(at - position)), default=-1)
    return linked.get(host, 0) + (position - host) / 100
