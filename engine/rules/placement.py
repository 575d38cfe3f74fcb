"""Laying rules over the query, wherever their source sides fit."""

from typing import NamedTuple

import numpy as np

from engine.chart.graph import NO_ANCHOR, NO_CHILD
from engine.compiled import Ints, Records, kernel, step
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.vocabulary import COPY
from engine.rules.extraction import GAP_AFTER, GAP_BEFORE, VARIANTS, gap_at, word_number
from engine.rules.matching import LONGEST_PHRASE, WIDEST

_MOST_PLACES = 64  # for one source side; only a query that repeats itself has more
_MOST_RULES, _MOST_EDGES = 1 << 16, 1 << 18


class Query(NamedTuple):
    words: Ints
    shapes: Ints
    by_shape: Ints  # [target word, shape], its surface
    first_copy: int  # the surface that stands for a copy of the query's first token


class Placed(NamedTuple):
    """Rules with their places. Words are surfaces; anchors and spans count the query's tokens."""

    original: Ints  # [placed rule], the rule that it came from
    first_symbol: Ints
    symbols: Ints
    anchors: Ints
    rule: Ints  # [edge], a placed rule
    spans: Ints  # [edge, 3, 2]: start and end of the whole and of each gap, or NO_CHILD


@kernel
def place_rules(corpus: AlignedCorpus, matches: Records, rules: Records, query: Query) -> Placed:
    """Rules of one source side must lie together."""
    placed = Placed(
        np.empty(_MOST_RULES, np.int32),
        np.zeros(_MOST_RULES + 1, np.int32),
        np.empty(_MOST_RULES * 11, np.int32),
        np.empty(_MOST_RULES * 11, np.int32),
        np.empty(_MOST_EDGES, np.int32),
        np.empty((_MOST_EDGES, 3, 2), np.int32),
    )
    places = np.empty((_MOST_PLACES + 1, LONGEST_PHRASE), np.int64)
    pattern = np.empty((LONGEST_PHRASE, 2), np.int64)
    count = edges = found = size = 0
    for index in range(len(rules)):
        rule, match = rules[index], matches[rules[index]["match"]]
        if index == 0 or rule["side"] != rules[index - 1]["side"]:
            size = _read_pattern(corpus, match, pattern)
            found = _find_places(pattern, size, query.words, places)
        for place in range(found):
            if count == _MOST_RULES or edges > _MOST_EDGES - WIDEST * WIDEST:
                break
            at = places[place, :size]
            added = _write_spans(
                at, rule["side"] % VARIANTS, len(query.words), placed.spans[edges:]
            )
            if added:
                placed.original[count] = index
                placed.rule[edges : edges + added] = count
                _write_target(corpus, match, rule, at, query, placed, count)
                count, edges = count + 1, edges + added
    symbols = placed.first_symbol[count]
    return Placed(
        placed.original[:count],
        placed.first_symbol[: count + 1],
        placed.symbols[:symbols],
        placed.anchors[:symbols],
        placed.rule[:edges],
        placed.spans[:edges],
    )


@step
def _read_pattern(corpus: AlignedCorpus, match: np.void, pattern: Ints) -> int:
    """Write down each word and whether a gap precedes it; give the number of words."""
    size, first = 0, corpus.source_starts[match["sentence"]] + match["start"]
    for offset in range(match["end"] - match["start"]):
        if match["words"] >> offset & 1:
            pattern[size, 0] = corpus.source[first + offset]["word"]
            pattern[size, 1] = offset > 0 and match["words"] >> (offset - 1) & 1 == 0
            size += 1
    return size


@step
def _find_places(pattern: Ints, size: int, words: Ints, places: Ints) -> int:
    """Backtrack through the query; each row of `places` gets the positions of the words."""
    trial, found, depth = places[_MOST_PLACES], 0, 0
    trial[0] = -1
    while depth >= 0 and found < _MOST_PLACES:
        trial[depth] += 1
        at = trial[depth]
        too_far = depth > 0 and (
            at >= trial[0] + WIDEST or (pattern[depth, 1] == 0 and at > trial[depth - 1] + 1)
        )
        if at >= len(words) or too_far:
            depth -= 1
        elif words[at] == pattern[depth, 0] and depth + 1 < size:
            depth += 1
            trial[depth] = at + pattern[depth, 1]
        elif words[at] == pattern[depth, 0]:
            for word in range(size):
                places[found, word] = trial[word]
            found += 1
    return found


@step
def _write_spans(at: Ints, variant: int, length: int, spans: Ints) -> int:
    """One edge for each width of the outer gaps; give their number."""
    start, end, edges = at[0], at[-1] + 1, 0
    before, after = variant & GAP_BEFORE > 0, variant & GAP_AFTER > 0
    for first in range(max(0, end - WIDEST) if before else start, start + 1 - before):
        for last in range(end + after, (min(length, first + WIDEST) if after else end) + 1):
            edge, gaps, position = spans[edges], 0, first
            edge[0, 0], edge[0, 1] = first, last
            edge[1, 0] = edge[1, 1] = edge[2, 0] = edge[2, 1] = NO_CHILD
            for word in range(len(at) + 1):
                following = at[word] if word < len(at) else last
                if position < following:
                    gaps += 1
                    edge[gaps, 0], edge[gaps, 1] = position, following
                position = following + 1
            edges += 1
    return edges


@step
def _write_target(
    corpus: AlignedCorpus,
    match: np.void,
    rule: np.void,
    at: Ints,
    query: Query,
    placed: Placed,
    number: int,
) -> None:
    source = corpus.source[corpus.source_starts[match["sentence"]] :]
    target = corpus.target[corpus.target_starts[match["sentence"]] :]
    spans, end = rule["spans"], placed.first_symbol[number]
    for position in range(spans[0, 0], spans[0, 1] + 1):
        gap, token = gap_at(spans, int(rule["gaps"]), position), target[position]
        if gap == 0:
            anchor = at[min(word_number(match, token["anchor"]), len(at) - 1)]
            placed.symbols[end] = surface_for(token, source[token["anchor"]], anchor, query)
            placed.anchors[end] = anchor
            end += 1
        elif position == spans[gap, 0]:
            placed.symbols[end], placed.anchors[end] = -gap, NO_ANCHOR
            end += 1
    placed.first_symbol[number + 1] = end


@kernel
def surface_for(token: np.void, original: np.void, anchor: int, query: Query) -> int:
    """As in the example, unless the query writes the word's original differently."""
    if token["word"] <= COPY:
        return query.first_copy + anchor
    if original["shape"] == query.shapes[anchor] or token["word"] >= len(query.by_shape):
        return token["surface"]
    return query.by_shape[token["word"], query.shapes[anchor]]
