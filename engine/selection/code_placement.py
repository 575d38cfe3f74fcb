"""Carrying the source's paired codes and line breaks over to the words that translate them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from engine.text.codes import find_codes, plain

# From where a pair's content starts and ends in the source, and the pair's number, what each
# word gains by lying inside the pair.
Worth = Callable[[int, int, int], Sequence[float]]


@dataclass
class _Pair:
    number: int
    start: int
    end: int = -1
    inner: list["_Pair"] = field(default_factory=list)


@dataclass
class Tags:
    """The tags to write before and after each word. The last entry stands after all words."""

    before: list[str]
    after: list[str]


def place_pairs(source: str, anchors: Sequence[int], worth: Worth | None = None) -> Tags:
    """Each pair goes round the run of words that best matches it, so pairs stay well nested."""
    tags = Tags([""] * (len(anchors) + 1), [""] * (len(anchors) + 1))
    worth = worth or (lambda start, end, _: [1.0 if start <= at < end else -0.6 for at in anchors])
    waiting = [(_pairs(source), range(len(anchors)))]
    while waiting:
        siblings, room = waiting.pop()
        for pair, run in zip(siblings, _runs(source, siblings, anchors, room, worth), strict=True):
            if not run:
                _place_empty(pair, anchors, room, tags)
                continue
            tags.before[run[0]] += f"<g{pair.number}>"
            tags.after[run[-1]] = f"</g{pair.number}>" + tags.after[run[-1]]
            waiting.append((pair.inner, run))
    return tags


def boundary_for(offset: int, anchors: Sequence[int], room: range) -> int:
    """The place between words that the fewest of them cross, for this place in the source."""
    best, fewest, crossings = room.start, 0, 0
    for position in room:
        crossings += 1 if anchors[position] >= offset else -1
        if crossings < fewest:
            best, fewest = position + 1, crossings
    return best


def _pairs(source: str) -> list[_Pair]:
    opened = [_Pair(-1, 0)]
    for code in find_codes(source):
        if code.kind == "open":
            opened.append(_Pair(code.number, code.end))
        elif code.kind == "close" and code.number == opened[-1].number:
            opened[-1].end = code.start
            pair = opened.pop()
            opened[-1].inner.append(pair)
    return [pair for unclosed in opened for pair in unclosed.inner]


def _runs(
    source: str, siblings: list[_Pair], anchors: Sequence[int], room: range, worth: Worth
) -> list[range]:
    free, runs = set(room), []
    for pair in siblings:
        runs.append(best_run(worth(pair.start, pair.end, pair.number), room, free))
        free.difference_update(runs[-1])
    # Words with no translation of their own have mostly gone into a neighbour, like a compound,
    # and a link round nothing could not be clicked.
    for number, pair in enumerate(siblings):
        if not runs[number] and free and plain(source[pair.start : pair.end]).strip():
            nearest = min(
                sorted(free), key=lambda at: max(anchors[at] - pair.end, pair.start - anchors[at])
            )
            free.remove(nearest)
            runs[number] = range(nearest, nearest + 1)
    return runs


def best_run(gains: Sequence[float], room: range, free: set[int]) -> range:
    """The free words in a row whose gains have the greatest sum (Kadane); none if all lose."""
    best, best_sum, start, total = range(0), 0.0, room.start, 0.0
    for position in room:
        total += gains[position]
        if total <= 0 or position not in free:
            start, total = position + 1, 0.0
        elif total > best_sum:
            best, best_sum = range(start, position + 1), total
    return best


def _place_empty(pair: _Pair, anchors: Sequence[int], room: range, tags: Tags) -> None:
    """A pair for which no word is left is still kept, with nothing in it."""
    position = boundary_for(pair.start, anchors, room)
    if position > room.start:
        tags.after[position - 1] = _empty(pair) + tags.after[position - 1]
    else:
        tags.before[position] += _empty(pair)


def _empty(pair: _Pair) -> str:
    return f"<g{pair.number}>{''.join(map(_empty, pair.inner))}</g{pair.number}>"
