"""Kay's contexts: Boolean expressions over variables.

Each is kept as a reduced, ordered decision diagram (Bryant 1986), so that equivalent
expressions are equal and an unsatisfiable one is `NEVER`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from operator import or_

from engine.chart.variables import Variable


@dataclass(frozen=True)
class Context:
    """What must hold further down for each value of `variable`; without one, a truth value."""

    variable: Variable | None
    branches: tuple[Context, ...] = ()
    truth: bool = False

    @classmethod
    def of(cls, variable: Variable, *values: str) -> Context:
        """The variable has one of these values."""
        return _branch(variable, (ALWAYS if each in values else NEVER for each in variable.values))

    def __and__(self, other: Context) -> Context:
        return _both(self, other)

    def __or__(self, other: Context) -> Context:
        return ~(~self & ~other)

    def __invert__(self) -> Context:
        return self._negation

    def __hash__(self) -> int:
        return self._hash

    def given(self, assignment: Mapping[str, str]) -> Context:
        """What is left to hold once these variables, by name, have these values."""
        if self.variable is None or self.names.isdisjoint(assignment):
            return self
        value = assignment.get(self.variable.name)
        if value in self.variable.values:
            return self.branches[self.variable.values.index(value)].given(assignment)
        return _branch(self.variable, (branch.given(assignment) for branch in self.branches))

    def about(self, names: frozenset[str]) -> Context:
        """What follows for the named variables alone, the others taking any value that fits."""
        return self if self.names <= names else _project(self, names)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        own = frozenset([self.variable] if self.variable else [])
        return own.union(*(branch.variables for branch in self.branches))

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(variable.name for variable in self.variables)

    @cached_property
    def settled(self) -> dict[str, str]:
        """The variables that are left with a single value."""
        possible = {
            variable.name: [
                value for value in variable.values if self.given({variable.name: value}) != NEVER
            ]
            for variable in self.variables
        }
        return {name: values[0] for name, values in possible.items() if len(values) == 1}

    @cached_property
    def _negation(self) -> Context:
        if self.variable is None:
            return NEVER if self.truth else ALWAYS
        return Context(self.variable, tuple(~branch for branch in self.branches))

    @cached_property
    def _hash(self) -> int:
        return hash((self.variable, self.branches, self.truth))


ALWAYS = Context(None, truth=True)
NEVER = Context(None, truth=False)


def _branch(variable: Variable, branches: Iterable[Context]) -> Context:
    kept = tuple(branches)
    return kept[0] if len(set(kept)) == 1 else Context(variable, kept)


@lru_cache(maxsize=1 << 16)
def _both(first: Context, second: Context) -> Context:
    if first.variable is None:
        return second if first.truth else NEVER
    if second.variable is None:
        return first if second.truth else NEVER
    if first.variable.name == second.variable.name:
        return _branch(first.variable, map(_both, first.branches, second.branches))
    if first.variable.name > second.variable.name:
        return _both(second, first)
    return _branch(first.variable, (_both(branch, second) for branch in first.branches))


@lru_cache(maxsize=1 << 16)
def _project(context: Context, names: frozenset[str]) -> Context:
    assert context.variable is not None
    branches = [branch.about(names) for branch in context.branches]
    if context.variable.name in names:
        return _branch(context.variable, branches)
    return reduce(or_, branches)
