"""Any context-free grammar in marker-normal form (Juola, Theorem 1).

In that form a production is empty, or one word, or words and phrases by turns. As in the thesis
the way leads through Greibach's form, here by the left-corner transform, which leaves at most two
phrases after each word. So the result grows only polynomially.
"""

from collections.abc import Hashable, Iterable, Iterator, Set
from dataclasses import dataclass
from itertools import pairwise, product


@dataclass(frozen=True)
class Category:
    name: Hashable


Symbol = Category | str
Production = tuple[Category, tuple[Symbol, ...]]


def is_marker_normal(productions: Set[Production]) -> bool:
    return all(
        isinstance(left, str) != isinstance(right, str)
        for _, body in productions
        for left, right in pairwise(body)
    ) and all(len(body) < 2 or isinstance(body[-1], Category) for _, body in productions)


def to_marker_normal_form(
    productions: Iterable[Production], start: Category
) -> tuple[set[Production], Category]:
    """Productions and a start category that generate the same language."""
    binary = set(_binarised(productions))
    nullable = _deriving(binary, words=False)
    proper = _without_units(set(_without_empties(binary, nullable)))
    new_start = Category(("start", start))
    opened = {*_word_first(proper), *((new_start, (w, _rest(start, w))) for w in _words(proper))}
    greibach = _trimmed(opened, new_start)
    greibach = _without_units(set(_without_empties(greibach, _deriving(greibach, words=False))))
    result = set(_marked(_trimmed(greibach, new_start)))
    result |= {(new_start, ())} if start in nullable else set()
    return _trimmed(result, new_start), new_start


def _binarised(productions: Iterable[Production]) -> Iterator[Production]:
    for head, body in productions:
        while len(body) > 2:
            tail = Category(("tail", body[1:]))
            yield head, (body[0], tail)
            head, body = tail, body[1:]
        yield head, body


def _deriving(productions: Set[Production], words: bool) -> set[Symbol]:
    """The symbols that derive some string of words, or with no `words` the empty one."""
    found: set[Symbol] = {*_words(productions)} if words else set()
    while more := {head for head, body in productions if found.issuperset(body)} - found:
        found |= more
    return found


def _without_empties(productions: Set[Production], nullable: Set[Symbol]) -> Iterator[Production]:
    for head, body in productions:
        for parts in product(*([(s,), ()] if s in nullable else [(s,)] for s in body)):
            if kept := tuple(symbol for part in parts for symbol in part):
                yield head, kept


def _without_units(productions: Set[Production]) -> set[Production]:
    result = set(productions)
    units = {(h, body) for h, body in result if len(body) == 1 and isinstance(body[0], Category)}
    while (
        more := {(h, body) for h, unit in units for part, body in result if (part,) == unit}
        - result
    ):
        result |= more
    return {(h, body) for h, body in result if len(body) > 1 or isinstance(body[0], str)}


def _rest(goal: Symbol, corner: Symbol) -> Category:
    """What remains of a `goal` that begins with `corner`."""
    return Category(("rest", goal, corner))


def _word_first(productions: Set[Production]) -> Iterator[Production]:
    """The left-corner transform. A phrase is written as its first word and the rest."""
    words = _words(productions)
    for goal in {head for head, _ in productions}:
        yield _rest(goal, goal), ()
        for head, (corner, *others) in productions:
            own, above = _rest(goal, corner), _rest(goal, head)
            if not others:
                yield own, (above,)
            elif isinstance(others[0], str):
                yield own, (others[0], above)
            else:
                yield from ((own, (w, _rest(others[0], w), above)) for w in words)


def _marked(greibach: Set[Production]) -> Iterator[Production]:
    """In `A -> a B C`, the first word of `C` is brought out to stand between the two phrases."""
    first_words: dict[Symbol, set[Symbol]] = {}
    for head, body in greibach:
        first_words.setdefault(head, set()).add(body[0])
    for head, (word, *phrases) in greibach:
        rests = [tuple(phrases)]
        if len(phrases) == 2:
            rests = [(phrases[0], w, _after(w, phrases[1])) for w in first_words[phrases[1]]]
        for rest in rests:
            yield head, (word, *rest)
            yield _after(word, head), rest


def _after(word: Symbol, phrase: Symbol) -> Category:
    return Category(("after", word, phrase))


def _words(productions: Iterable[Production]) -> set[str]:
    return {symbol for _, body in productions for symbol in body if isinstance(symbol, str)}


def _trimmed(productions: Set[Production], start: Category) -> set[Production]:
    useful, reached = _deriving(productions, words=True), {start}
    kept = {(head, body) for head, body in productions if useful.issuperset(body)}
    while (
        more := {
            part
            for head, body in kept
            if head in reached
            for part in body
            if isinstance(part, Category)
        }
        - reached
    ):
        reached |= more
    return {(head, body) for head, body in kept if head in reached}
