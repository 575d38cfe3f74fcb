"""The compiled core of the search: parse, translate and compare, for a list of sentences.

The parser keeps the best derivation of every category over every span, so no choice is greedy.
A sentence without a parse is translated in fragments, as `GrammarProposer` would.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from engine.compiled import Flags, Floats, Ints, kernel, step
from engine.induction.rules import START, WIDEST

# The columns of a rule. On both sides a word is written as -1 - its number.
HEAD, SOURCE_SIZE, TARGET_SIZE, SOURCE = range(4)
TARGET = SOURCE + WIDEST
NONE = -1
# The columns of an item, which is a rule with its first parts found.
_RULE, _DOT, _SPLIT, _END, _PREVIOUS = range(5)
_FRAGMENT_COST = 3.0
_NEVER = -1e30
_HOPELESS = 12  # errors beyond the allowance, which the remaining sentences seldom win back
# Numba would compile a step once more for each constant that is passed to it.
_variable = cast(Callable[[int], int], np.int64)


class Table(NamedTuple):
    rules: Ints  # [rule, column]; the head of a free row is NONE
    scores: Floats
    first: Ints  # [symbol]: a rule that begins with it; words count from the end
    following: Ints  # [rule]: another that begins alike


class Sentences(NamedTuple):
    words: Ints  # [sentence, position]
    sizes: Ints


class Results(NamedTuple):
    errors: Ints  # [sentence]
    outputs: Ints  # [sentence, position], up to NONE
    nodes: Ints  # [sentence, node, (rule, start, end, parent)], up to a rule of NONE
    found: Flags  # [sentence, category]: anywhere in its chart


class Workspace(NamedTuple):
    best: Floats  # [start, end, category]
    back: Ints  # [start, end, category]: the item
    items: Ints
    item_scores: Floats
    slots: Ints  # [rule, dot]: the item, if there is one for this span
    improved: Flags  # [category]
    cover: Floats  # [end]
    fragments: Ints  # [end, (start, category)]
    stack: Ints  # [entry, (symbol, start, end, parent)]
    common: Ints  # [reference position]


def new_workspace(longest: int, categories: int, rules: int) -> Workspace:
    spans, items = (longest + 1, longest + 1, categories), 1 << 16
    return Workspace(
        best=np.zeros(spans),
        back=np.zeros(spans, np.int64),
        items=np.zeros((items, 5), np.int64),
        item_scores=np.zeros(items),
        slots=np.zeros((rules, WIDEST + 1), np.int64),
        improved=np.zeros(categories, np.bool_),
        cover=np.zeros(longest + 1),
        fragments=np.zeros((longest + 1, 2), np.int64),
        stack=np.zeros((WIDEST * categories * longest, 4), np.int64),
        common=np.zeros(longest + 1, np.int64),
    )


@step
def _note(
    table: Table, work: Workspace, item: tuple, score: float, start: int, fresh: int, count: int
) -> int:
    """Keep the item unless its span, whose items begin at `fresh`, has a better one."""
    rule, dot, _, end, _ = item
    at = work.slots[rule, dot]
    if fresh <= at < count and work.items[at, _RULE] == rule and work.items[at, _DOT] == dot:
        if score <= work.item_scores[at] + 1e-9:
            return count
    elif count == len(work.items):
        return count
    else:
        at, count = count, count + 1
    work.slots[rule, dot], work.item_scores[at] = at, score
    for column in range(5):
        work.items[at, column] = item[column]
    head = table.rules[rule, HEAD]
    if dot == table.rules[rule, SOURCE_SIZE] and score > work.best[start, end, head] + 1e-9:
        work.best[start, end, head], work.back[start, end, head] = score, at
        work.improved[head] = True
    return count


@step
def _parse(table: Table, work: Workspace, words: Ints, size: int, found: Flags) -> None:
    count = _variable(0)
    for start in range(size - 1, -1, -1):
        opened = count
        for end in range(start + 1, size + 1):
            fresh, last_word = count, -1 - words[end - 1]
            for category in range(len(found)):
                work.best[start, end, category] = _NEVER
            for at in range(opened, fresh):
                rule, dot, split = work.items[at, _RULE], work.items[at, _DOT], work.items[at, _END]
                if dot < table.rules[rule, SOURCE_SIZE]:
                    part, score = table.rules[rule, SOURCE + dot], work.item_scores[at]
                    if part >= 0 and work.best[split, end, part] > _NEVER:
                        score += work.best[split, end, part]
                    elif part != last_word or split != end - 1:
                        continue
                    item = rule, dot + 1, split, end, at
                    count = _note(table, work, item, score, start, fresh, count)
            # Begin rules with the word, then with each category until none improves.
            rule, score = table.first[last_word] if end == start + 1 else NONE, 0.0
            while True:
                while rule != NONE:
                    item = rule, _variable(1), start, end, _variable(NONE)
                    own = score + table.scores[rule]
                    count = _note(table, work, item, own, start, fresh, count)
                    rule = table.following[rule]
                category = 0
                while category < len(found) and not work.improved[category]:
                    category += 1
                if category == len(found):
                    break
                work.improved[category], found[category] = False, True
                rule, score = table.first[category], work.best[start, end, category]


@step
def _choose_fragments(work: Workspace, size: int) -> None:
    for end in range(1, size + 1):
        work.cover[end] = _NEVER
        for start in range(end):
            for category in range(work.best.shape[2]):
                score = work.cover[start] + work.best[start, end, category] - _FRAGMENT_COST
                if score > work.cover[end] and score > _NEVER / 2:
                    work.cover[end] = score
                    work.fragments[end, 0], work.fragments[end, 1] = start, category
        if work.cover[end] == _NEVER:
            work.cover[end] = work.cover[end - 1] - _FRAGMENT_COST
            work.fragments[end, 0], work.fragments[end, 1] = end - 1, NONE
    if work.best[0, size, START] > _NEVER:
        work.fragments[size, 0], work.fragments[size, 1] = 0, START


@step
def _put(rows: Ints, at: int, values: tuple) -> int:
    if at < len(rows):
        for column in range(4):
            rows[at, column] = values[column]
    return at + 1


@step
def _write(table: Table, work: Workspace, words: Ints, size: int, output: Ints, nodes: Ints) -> int:
    """Walk the fragments in the target's order. A word that no rule takes is copied."""
    depth = written = visited = _variable(0)
    end = size
    while end > 0:
        start, symbol = work.fragments[end, 0], work.fragments[end, 1]
        symbol = -1 - words[start] if symbol == NONE else symbol
        depth, end = _put(work.stack, depth, (symbol, start, end, _variable(NONE))), start
    while depth > 0 and written < len(output) - 1:
        depth -= 1
        symbol, start, end = work.stack[depth, 0], work.stack[depth, 1], work.stack[depth, 2]
        if symbol < 0:
            output[written], written = -1 - symbol, written + 1
            continue
        last, parent = work.back[start, end, symbol], work.stack[depth, 3]
        rule = work.items[last, _RULE]
        for place in range(table.rules[rule, TARGET_SIZE] - 1, -1, -1):
            symbol, at = table.rules[rule, TARGET + place], last
            if symbol >= 0:
                while work.items[at, _DOT] > symbol + 1:
                    at = work.items[at, _PREVIOUS]
                symbol = table.rules[rule, SOURCE + symbol]
            entry = symbol, work.items[at, _SPLIT], work.items[at, _END], visited
            depth = _put(work.stack, depth, entry)
        visited = _put(nodes, visited, (rule, start, end, parent))
    output[written] = NONE
    for node in range(visited, len(nodes)):
        nodes[node, 0] = NONE
    return written


@step
def _distance(output: Ints, written: int, reference: Ints, size: int, common: Ints) -> int:
    """Insertions and deletions, from the longest common subsequence."""
    for at in range(size + 1):
        common[at] = 0
    for position in range(written):
        diagonal = 0
        for at in range(size):
            above = common[at + 1]
            matches = output[position] == reference[at]
            common[at + 1] = diagonal + 1 if matches else max(above, common[at])
            diagonal = above
    return written + size - 2 * common[size]


@kernel
def rescore(
    table: Table,
    work: Workspace,
    sources: Sentences,
    references: Sentences,
    touched: Ints,
    errors: Ints,
    allowance: float,
    results: Results,
) -> tuple[float, int]:
    """The rise in errors and the sentences read. It is infinite once it must pass the allowance."""
    for symbol in range(len(table.first)):
        table.first[symbol] = NONE
    for rule in range(len(table.rules) - 1, -1, -1):
        if table.rules[rule, HEAD] != NONE:
            symbol = table.rules[rule, SOURCE]
            table.following[rule], table.first[symbol] = table.first[symbol], rule
    rise = remaining = 0
    for at in touched:
        remaining += errors[at]
    for read in range(len(touched)):
        at = touched[read]
        words, size, output = sources.words[at], sources.sizes[at], results.outputs[at]
        for category in range(results.found.shape[1]):
            results.found[at, category] = False
        _parse(table, work, words, size, results.found[at])
        _choose_fragments(work, size)
        written = _write(table, work, words, size, output, results.nodes[at])
        own = _distance(output, written, references.words[at], references.sizes[at], work.common)
        results.errors[at], rise, remaining = own, rise + own - errors[at], remaining - errors[at]
        if rise - min(remaining, _HOPELESS) > allowance:
            return np.inf, read + 1
    return float(rise), len(touched)
