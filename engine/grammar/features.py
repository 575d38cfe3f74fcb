"""Feature structures and their unification.

A value is a set of atoms, any of which will do, and a missing feature takes any value. Structures
are flat, so a grammar has finitely many of them and a chart cannot grow without end.
"""

from functools import lru_cache

Atoms = frozenset[str]
# Both are sorted by name. A pattern may also hold `?variable` and `@agreement`.
Features = tuple[tuple[str, Atoms], ...]
Pattern = tuple[tuple[str, Atoms | str], ...]
Bindings = Features  # by variable


def value_of(text: str) -> Atoms | str:
    return text if text[0] in "?@" else frozenset(text.split("|"))


@lru_cache(maxsize=1 << 16)
def unify(pattern: Pattern, found: Features, bindings: Bindings = ()) -> Bindings | None:
    """The bindings under which the structure fits the pattern; None if there are none."""
    values, bound = dict(found), dict(bindings)
    for name, wanted in pattern:
        if name not in values:
            continue
        if not isinstance(wanted, str):
            if wanted.isdisjoint(values[name]):
                return None
        elif wanted[0] == "?":
            bound[wanted] = bound.get(wanted, values[name]) & values[name]
            if not bound[wanted]:
                return None
    return tuple(sorted(bound.items()))


@lru_cache(maxsize=1 << 16)
def resolve(pattern: Pattern, bindings: Bindings = ()) -> Features:
    """The pattern with its variables filled in. Unbound ones leave their features open."""
    bound = dict(bindings)
    values = ((name, bound.get(each) if isinstance(each, str) else each) for name, each in pattern)
    return tuple((name, value) for name, value in values if value is not None)


@lru_cache(maxsize=1 << 16)
def narrowed(found: Features, by: Features) -> Features:
    """What is left of a structure's own features once it has been unified with another."""
    other = dict(by)
    return tuple((name, value & other.get(name, value)) for name, value in found)


@lru_cache(maxsize=1 << 16)
def overlaid(under: Features, over: Features) -> Features:
    return tuple(sorted((dict(under) | dict(over)).items()))


def atoms(found: Features, name: str) -> Atoms:
    return dict(found).get(name, frozenset())
