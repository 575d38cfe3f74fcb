"""Reading a rule off each match, by way of the word links, and counting the rules.

A match also yields rules with a gap before or after it, but only where the translation moves
that gap: the chart can put neighbours side by side without a rule.
"""

import numpy as np

from engine.compiled import Floats, Ints, Records, kernel, step
from engine.corpus.aligned_corpus import COUNTED_LENGTH, NO_HIGH, NO_LOW
from engine.corpus.vocabulary import COPY, UNUSABLE
from engine.hashing import mix, new_table, number_of
from engine.rules.matching import MOST_GAPS, MOST_SYMBOLS, WIDEST
from engine.rules.retrieval import Examples

GAP_BEFORE, GAP_AFTER = 1, 2
VARIANTS = 4
WORDS, COST, UNLINKED, SURPRISE, FREQUENCY, _MEASURES = range(6)
_MOST_TARGET_WORDS = 9
_SHARPNESS = 6.0  # how much more a similar sentence counts

# Evidence is counted in several ways, which become separate features.
_EVIDENCE = [(name, np.float32) for name in ("count", "similar", "in_context", "recent")]
SIDE = np.dtype([*_EVIDENCE, ("matches", np.float32)])
RULE = np.dtype(
    [
        ("side", np.int32),  # pattern * VARIANTS + variant
        ("match", np.int32),  # the first that gave it, from which it is copied
        (
            "spans",
            np.int8,
            (1 + MOST_GAPS, 2),
        ),  # there: the target's first and last, then the gaps'
        *_EVIDENCE,
        *((name, np.float32) for name in ("nearest", "gaps", "moves")),
        ("source", np.float32, _MEASURES),
        ("target", np.float32, _MEASURES),
    ],
    align=True,
)


@kernel
def extract_rules(examples: Examples, matches: Records, patterns: int) -> tuple[Records, Records]:
    """The distinct rules, and the totals for each source side."""
    corpus = examples.corpus
    sides, rules, found = np.zeros(patterns * VARIANTS, SIDE), np.empty(2 * len(matches), RULE), 0
    table, spans = new_table(len(rules)), np.empty((1 + MOST_GAPS, 2), np.int64)
    for index in range(len(matches)):
        match, sentence = matches[index], matches[index]["sentence"]
        source = corpus.source[corpus.source_starts[sentence] : corpus.source_starts[sentence + 1]]
        target = corpus.target[corpus.target_starts[sentence] : corpus.target_starts[sentence + 1]]
        similarity, recent = examples.similarity[sentence], examples.recent[sentence]
        similar = np.exp(_SHARPNESS * similarity)
        in_context = 4.0 ** (match["neighbours"] - match["other_shapes"]) * np.sqrt(similar)
        for variant in range(VARIANTS):
            side = match["pattern"] * VARIANTS + variant
            outer = (variant & 1) + (variant >> 1)
            if outer and (
                match["gaps"] + outer > MOST_GAPS or match["symbols"] + outer > MOST_SYMBOLS
            ):
                continue
            sides[side]["matches"] += 1
            if not _project(source, target, match, variant, spans):
                continue
            _add_evidence(sides[side], similar, in_context, recent)
            gaps = match["gaps"] + outer
            if _gap_stays(variant, gaps, spans):
                continue
            low, high = spans[0, 0], spans[0, 1]
            for widening in range(3):
                spans[0, 0], spans[0, 1] = low - (widening == 1), high + (widening == 2)
                if widening and not (high >= 0 and _is_unlinked(target, spans[0, widening - 1])):
                    continue
                digest = _digest(target, match, side, gaps, spans)
                if digest == 0 or found == len(rules):
                    continue
                number = number_of(table, digest, found)
                if number == found:
                    _describe(rules[found], source, target, match, gaps, spans)
                    rules[found]["side"], rules[found]["match"] = side, index
                    found += 1
                _add_evidence(rules[number], similar, in_context, recent)
                rules[number]["nearest"] = max(rules[number]["nearest"], similarity)
    return rules[:found], sides


@step
def _add_evidence(totals: np.void, similar: float, in_context: float, recent: bool) -> None:
    totals["count"] += 1
    totals["similar"] += similar
    totals["in_context"] += in_context
    totals["recent"] += recent


@step
def linked_span(tokens: Records, first: int, last: int) -> tuple[int, int]:
    """The first and last token of the other sentence that these are linked to."""
    low, high = NO_LOW, NO_HIGH
    for at in range(first, last + 1):
        low, high = min(low, tokens[at]["low"]), max(high, tokens[at]["high"])
    return low, high


@step
def translation_of(source: Records, target: Records, first: int, last: int) -> tuple[int, int]:
    """The target span of a source span; an empty one if a link leads out of the two."""
    low, high = linked_span(source, first, last)
    back_low, back_high = linked_span(target, low, high)
    return (low, high) if first <= back_low and back_high <= last else (NO_LOW, NO_HIGH)


@step
def _project(source: Records, target: Records, match: np.void, variant: int, spans: Ints) -> bool:
    """Fill in the target spans of the whole and of each gap, if the links allow a rule."""
    start, end = match["start"], match["end"]
    first, last = start - (variant & GAP_BEFORE > 0), end - (variant & GAP_AFTER == 0)
    while 0 <= first < start and source[first]["high"] < 0:
        first -= 1
    while end <= last < len(source) and source[last]["high"] < 0:
        last += 1
    # Outer gaps grow until no link leads out.
    while True:
        if first < 0 or last >= len(source) or last - first >= WIDEST:
            return False
        spans[0, 0], spans[0, 1] = linked_span(source, first, last)
        low, high = linked_span(target, spans[0, 0], spans[0, 1])
        if first <= low and high <= last:
            break
        if (low < first and first == start) or (high > last and last < end):
            return False
        first, last = min(first, low), max(last, high)

    gaps, gap_start, linked = 0, first, False
    for at in range(first, last + 2):
        is_word = start <= at < end and match["words"] >> (at - start) & 1 == 1
        if (is_word or at > last) and gap_start < at:
            gaps += 1
            spans[gaps, 0], spans[gaps, 1] = translation_of(source, target, gap_start, at - 1)
            if spans[gaps, 1] < 0:
                return False
        if is_word:
            gap_start, linked = at + 1, linked or source[at]["high"] >= 0
    # A single word may be left out; anything longer must translate as something.
    return linked or first == last


@step
def _gap_stays(variant: int, gaps: int, spans: Ints) -> bool:
    before = variant & GAP_BEFORE > 0 and spans[1, 0] == spans[0, 0]
    return before or (variant & GAP_AFTER > 0 and spans[gaps, 1] == spans[0, 1])


@step
def _is_unlinked(tokens: Records, at: int) -> bool:
    return 0 <= at < len(tokens) and tokens[at]["high"] < 0


@step
def gap_at(spans: Ints, gaps: int, at: int) -> int:
    """Which gap holds this target position, counting from 1; or 0."""
    for gap in range(1, gaps + 1):
        if spans[gap, 0] <= at <= spans[gap, 1]:
            return gap
    return 0


@step
def word_number(match: np.void, position: int) -> int:
    """How many of the match's words come before this source position."""
    number = 0
    for offset in range(position - match["start"]):
        number += offset < WIDEST and match["words"] >> offset & 1
    return number


@step
def _digest(target: Records, match: np.void, side: int, gaps: int, spans: Ints) -> int:
    """What tells this rule from others, or 0 if it must not be used."""
    digest, words = mix(1, side << 8), 0
    for at in range(spans[0, 0], spans[0, 1] + 1):
        gap, word = gap_at(spans, gaps, at), target[at]["word"]
        if gap == 0:
            words += 1
            if word == UNUSABLE or words > _MOST_TARGET_WORDS:
                return 0
            if word <= COPY:
                word += word_number(match, target[at]["anchor"]) + 1 << 32
            digest = mix(digest, word)
        elif at == spans[gap, 0]:
            digest = mix(digest, -gap)
    return digest


@step
def _describe(
    rule: np.void, source: Records, target: Records, match: np.void, gaps: int, spans: Ints
) -> None:
    rule["count"] = rule["similar"] = rule["in_context"] = rule["recent"] = rule["nearest"] = 0
    rule["gaps"], rule["moves"] = gaps, gaps == 2 and spans[1, 0] > spans[2, 0]
    words = 0
    for at in range(spans[0, 0], spans[0, 1] + 1):
        words |= (gap_at(spans, gaps, at) == 0) << (at - spans[0, 0])
    _measure(source, match["start"], match["words"], rule["source"])
    _measure(target, spans[0, 0], words, rule["target"])
    for row in range(gaps + 1):
        rule["spans"][row, 0], rule["spans"][row, 1] = spans[row, 0], spans[row, 1]


@step
def _measure(tokens: Records, start: int, words: int, measures: Floats) -> None:
    """Sum over the marked tokens. Their frequency is that of their rarest run."""
    for column in range(_MEASURES):
        measures[column] = 0
    frequency, run, offset = 100, 0, 0
    while offset < 63 and words >> offset:
        run = min(run + 1, COUNTED_LENGTH) if words >> offset & 1 else 0
        if run:
            token = tokens[start + offset]
            measures[WORDS] += 1
            measures[COST] += token["cost"]
            measures[UNLINKED] += token["high"] < 0
            measures[SURPRISE] += token["surprise"] / 10
            frequency = min(frequency, tokens[start + offset - run + 1]["frequency"][run - 1])
            measures[FREQUENCY] = frequency / 10
        offset += 1
