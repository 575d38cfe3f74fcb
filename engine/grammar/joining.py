"""Contraction and elision, which reach across the edges of a packed chart.

A phrase holds back those of its first and last words that a neighbour could change. Whichever
larger phrase first sees both neighbours writes them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from engine.chart.building import Anchored, Item, Node
from engine.grammar.spelling import words_in
from engine.grammar.statements import Contractions, Elisions, Statement, of_kind

Opening = tuple[int, ...]  # the `elide` statements that a word sets off


class Edges(NamedTuple):
    """All that a phrase's neighbours need to know of it."""

    front: tuple[Anchored, ...] = ()
    opening: Opening | None = None  # of what stands between; None if nothing does
    back: tuple[Anchored, ...] = ()


class Body(NamedTuple):
    node: Node
    opening: Opening | None


Piece = Anchored | Body


class Joiner:
    def __init__(self, statements: Sequence[Statement], language: str) -> None:
        self._language, self._elisions = language, of_kind(statements, Elisions)
        self._elided = [{one.source.lower(): one.target for one in e.pairs} for e in self._elisions]
        self._contracted = {
            tuple(pair.source.lower().split()): pair.target
            for each in of_kind(statements, Contractions)
            for pair in each.pairs
        }
        self._lefts = {words[0] for words in self._contracted}.union(*self._elided)
        self._rights = {words[-1] for words in self._contracted}

    def join(self, pieces: Sequence[Piece], is_whole: bool = False) -> tuple[Edges, list[Item]]:
        """What a phrase shows its neighbours, and what it writes itself."""
        audible = [p for p in pieces if isinstance(p, Anchored) or p.opening is not None]
        silent = [p.node for p in pieces if isinstance(p, Body) and p.opening is None]
        back = () if is_whole else self._held_back(audible)
        joined = self._rewritten(audible[: len(audible) - len(back)], back)
        front: tuple[Anchored, ...] = ()
        if not is_whole and joined and _key(first := joined[0]) in self._rights:
            assert isinstance(first, Anchored)
            front, joined = (first,), joined[1:]
        items = [piece.node if isinstance(piece, Body) else piece for piece in joined]
        return Edges(front, self._opening(joined[0]) if joined else None, back), [*items, *silent]

    def _held_back(self, pieces: Sequence[Piece]) -> tuple[Anchored, ...]:
        if not pieces or _key(pieces[-1]) not in self._lefts:
            return ()
        # In `à le homme` the elision wins, so the contraction must wait for the noun too.
        size = 2 if tuple(map(_key, pieces[-2:])) in self._contracted else 1
        return tuple(piece for piece in pieces[-size:] if isinstance(piece, Anchored))

    def _rewritten(self, pieces: Sequence[Piece], back: Sequence[Anchored]) -> list[Piece]:
        following: list[Piece] = list(back[:1])  # reversed
        for piece in reversed(pieces):
            if isinstance(piece, Body) or not following or _key(piece) not in self._lefts:
                following.append(piece)
                continue
            words = [piece]
            if contracted := self._contracted.get((_key(piece), _key(following[-1]))):
                following.pop()
                words = self._spelt(contracted, piece)
            for number in self._opening(following[-1]) if following else ():
                if elided := self._elided[number].get(_key(words[-1])):
                    words[-1:] = self._spelt(elided, piece)
            following += reversed(words)
        return following[len(back[:1]) :][::-1]

    def _opening(self, piece: Piece) -> Opening:
        if isinstance(piece, Body):
            return piece.opening or ()
        return tuple(
            number
            for number, each in enumerate(self._elisions)
            if piece.word.key.startswith(each.beginnings)
            and not piece.word.key.startswith(each.exceptions)
        )

    def _spelt(self, text: str, like: Anchored) -> list[Anchored]:
        return [Anchored(word, like.anchor) for word in words_in(text, self._language)]


def _key(piece: Piece) -> str:
    return piece.word.key if isinstance(piece, Anchored) else ""
