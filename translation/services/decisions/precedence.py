"""Which of several decisions on one question holds.

The result depends on the set of decisions alone, never on the order in which they came.
"""

from collections.abc import Sequence
from typing import NamedTuple

from translation.models import Decision, Scope


class Outcome(NamedTuple):
    holding: list[Decision]  # all of one value
    disputed: list[Decision]  # the sides of the conflicts that reach this place


def prevailing(stated: Sequence[Decision], language: str) -> Outcome:
    """Returns the decisions that hold: the narrowest scope's, and within a scope a ruling.

    While people disagree, each one's language follows them, and the others follow neither.
    """
    disputed: list[Decision] = []
    for scope in Scope:
        competing = sorted((each for each in stated if each.scope == scope), key=_fixed_order)
        competing = [each for each in competing if each.ruling] or competing
        if len(_values(competing)) > 1:
            disputed += competing
            competing = [each for each in competing if each.language == language]
        if len(_values(competing)) == 1:
            return Outcome(competing, disputed)
    return Outcome([], disputed)


def _values(decisions: Sequence[Decision]) -> set[str]:
    return {decision.value for decision in decisions}


def _fixed_order(decision: Decision) -> tuple[str, str, int]:
    return decision.value, decision.language, decision.author_id or 0
