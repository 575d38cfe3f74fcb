"""A simulated revisor, who knows the translation it wants and sees what the workbench shows.

A typed character, a deleted word, a jump of the cursor and an accepted word of completion each
cost one action. A pick costs two, and a look at a mark costs half of one.
"""

import re
from collections.abc import Callable

from engine.evaluation.editing import plan_edits
from engine.selection.draft import Draft
from engine.selection.selection import Selection

PICK_COST = 2
LOOK_COST = 0.5
_NEXT_WORD = re.compile(r"\s*\S+")
# With completion on, the revisor expects to type only this share of the characters.
_TYPED_SHARE = 0.5

Completion = Callable[[str], str]


def make_picks(
    selection: Selection, draft: Draft, goal: str, completing: bool, by_marks: bool = False
) -> tuple[str, float]:
    """Go through the choice points once, picking what looks worth it. Gives text and actions.

    `by_marks`, the revisor looks at the marked points only, and pays for each look.
    """
    actions, done = 0.0, 0
    while choice := next((each for each in draft.choices if each.start >= done), None):
        done = choice.end
        if by_marks and not choice.marked:
            continue
        actions += LOOK_COST * by_marks
        before, after = draft.text[: choice.start], draft.text[choice.end :]
        left = [_effort(before + each.text + after, goal, completing) for each in choice.options]
        if min(left) + PICK_COST < _effort(draft.text, goal, completing):
            draft = selection.pick(draft, choice, choice.options[left.index(min(left))])
            actions, done = actions + PICK_COST, draft.pins[-1][1]
    return draft.text, actions


def edit(text: str, goal: str, complete: Completion | None = None) -> int:
    """The actions that finish the job. The plan is made before any completion is seen."""
    if complete is None:
        return plan_edits(text, goal).actions
    plan = plan_edits(text, goal, _TYPED_SHARE)
    return plan.jumps + plan.deletions + sum(_type(goal, run, complete) for run in plan.typed)


def _effort(text: str, goal: str, completing: bool) -> float:
    share = _TYPED_SHARE if completing else 1.0
    plan = plan_edits(text, goal, share)
    return plan.jumps + plan.deletions + share * sum(map(len, plan.typed))


def _type(goal: str, run: range, complete: Completion) -> int:
    actions, position, shown = 0, run.start, ""
    while position < run.stop:
        if not shown and run.stop - position > 1:
            shown = complete(goal[:position])
        word = match[0] if (match := _NEXT_WORD.match(shown)) else ""
        taken = word if word and goal.startswith(word, position, run.stop) else goal[position]
        shown = shown[len(taken) :] if shown.startswith(taken) else ""
        actions, position = actions + 1, position + len(taken)
    return actions
