"""Finding where the example sentences share a pattern with the query.

A pattern is a few words in order, with up to two gaps between them.
"""

import numpy as np

from engine.compiled import Ints, Records, kernel, step
from engine.hashing import mix, new_table, number_of
from engine.rules.retrieval import Examples, positions_by_word

WIDEST = 14  # tokens that a rule may span, its gaps included
MOST_GAPS = 2
MOST_SYMBOLS = 5  # in a pattern with gaps
LONGEST_PHRASE = 7
_MATCHES_PER_PATTERN = 100
_MATCHES_PER_GAPPED_PATTERN = 40
_MOST_MATCHES = 1 << 16

MATCH = np.dtype(
    [
        ("pattern", np.int32),
        ("sentence", np.int32),
        ("start", np.int32),  # in the sentence
        ("end", np.int32),
        ("words", np.int32),  # a bit for each token from the start that is a word, not in a gap
        ("symbols", np.int32),
        ("gaps", np.int32),
        ("neighbours", np.int32),  # how many of the two tokens around it are the query's too
        ("other_shapes", np.int32),  # its words that the query writes in another case or spacing
    ]
)
_PARTIAL = np.dtype(
    [(name, np.int64) for name in ("digest", "places", "at", "words", "symbols", "gaps", "shapes")]
)


@kernel
def find_matches(examples: Examples, words: Ints, shapes: Ints) -> Records:
    """The first matches of each pattern, taking the examples in their order."""
    positions, by_shape = positions_by_word(words), np.zeros(8, np.int64)
    for position in range(len(words)):
        by_shape[shapes[position]] |= 1 << position
    matches, found = np.empty(_MOST_MATCHES, MATCH), 0
    patterns, counts, known = new_table(_MOST_MATCHES // 4), np.zeros(_MOST_MATCHES, np.int32), 0
    stack, places = np.empty(WIDEST * LONGEST_PHRASE, _PARTIAL), np.zeros(256, np.int64)
    corpus = examples.corpus
    for sentence in examples.order:
        tokens = corpus.source[corpus.source_starts[sentence] : corpus.source_starts[sentence + 1]]
        for at in range(len(tokens)):
            places[at] = positions[min(tokens[at]["word"], len(positions) - 1)]
        # The ends of a sentence match the ends of the query; places[-1] stands before the start.
        places[len(tokens)] = 1 << len(words)
        for start in range(len(tokens)):
            before = places[start - 1] << 1 if start else 1
            depth = _push(stack, 0, tokens, start, 0, places[start], by_shape, 1, 1, 0, 0)
            while depth:
                depth -= 1
                digest, ends, at = (
                    stack[depth]["digest"],
                    stack[depth]["places"],
                    stack[depth]["at"],
                )
                bits, symbols = stack[depth]["words"], stack[depth]["symbols"]
                gaps, others = stack[depth]["gaps"], stack[depth]["shapes"]
                # Once space runs short, single words alone are still looked for.
                crowded = found > _MOST_MATCHES - 8192 or known > _MOST_MATCHES // 4 - 64
                pattern = number_of(patterns, digest, known)
                known += pattern == known
                if counts[pattern] < (
                    _MATCHES_PER_GAPPED_PATTERN if gaps else _MATCHES_PER_PATTERN
                ):
                    counts[pattern] += 1
                    match = matches[found]
                    match["pattern"], match["sentence"], match["start"] = pattern, sentence, start
                    match["end"], match["words"], match["symbols"] = at + 1, bits, symbols
                    match["gaps"], match["other_shapes"] = gaps, others
                    left = before & (places[start] if gaps else ends >> (at - start)) != 0
                    match["neighbours"] = left + (ends << 1 & places[at + 1] != 0)
                    found += 1
                if crowded:
                    continue
                reach = min(len(tokens), start + WIDEST)
                if at + 1 < reach and symbols < (MOST_SYMBOLS if gaps else LONGEST_PHRASE):
                    depth = _push(
                        stack, depth, tokens, at + 1, digest, ends << 1 & places[at + 1],
                        by_shape, bits | 1 << (at + 1 - start), symbols + 1, gaps, others,
                    )  # fmt: skip
                if gaps < MOST_GAPS and symbols + 2 <= MOST_SYMBOLS:
                    later = _after_gap(ends)
                    for to in range(at + 2, reach):
                        depth = _push(
                            stack, depth, tokens, to, ~digest, later & places[to],
                            by_shape, bits | 1 << (to - start), symbols + 2, gaps + 1, others,
                        )  # fmt: skip
    return matches[:found]


@step
def _push(
    stack: Records, depth: int, tokens: Records, at: int, digest: int, places: int,
    by_shape: Ints, words: int, symbols: int, gaps: int, other_shapes: int,
) -> int:  # fmt: skip
    """Extend a partial match by the token `at`, if the query has it in any of `places`."""
    if places == 0:
        return depth
    partial = stack[depth]
    partial["digest"], partial["places"] = mix(digest, tokens[at]["word"] + 1), places
    partial["at"], partial["words"], partial["symbols"], partial["gaps"] = at, words, symbols, gaps
    partial["shapes"] = other_shapes + (places & by_shape[tokens[at]["shape"]] == 0)
    return depth + 1


@step
def _after_gap(places: int) -> int:
    later = 0
    for width in range(2, WIDEST):
        later |= places << width
    return later
