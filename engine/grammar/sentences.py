"""The analysis of one sentence, made once for all target languages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from time import thread_time

from engine.chart.contexts import Context
from engine.grammar.agenda import Budget
from engine.grammar.ambiguities import structure_contexts
from engine.grammar.analysis import Analysis
from engine.grammar.open_classes import Borrowed
from engine.grammar.parser import Arc, Derivation, OutsideWord, Parser, Phrase
from engine.text.codes import plain
from engine.text.tokens import Token

_MOST_STEPS = 150_000
_SHORTEST_QUESTIONED = 3  # a fragment of fewer tokens is too little to ask a person about


@dataclass(frozen=True)
class Parse:
    """Vertices count from the sentence's first token."""

    derivations: list[Derivation]
    sentences: list[Phrase]  # each covers all but the closing marks
    structure: dict[Derivation, Context]


def analyse_sentence(
    analysis: Analysis,
    tokens: Sequence[Token],
    sentence: range,
    borrowed: Sequence[Borrowed],
    seconds: float,
) -> Parse:
    own = tuple(_within(borrowed, sentence))
    return _parse(analysis, tuple(tokens[sentence.start : sentence.stop]), own, seconds)


def _within(borrowed: Sequence[Borrowed], sentence: range) -> Iterator[Borrowed]:
    for word in borrowed:
        if word.tokens[0] in sentence and word.tokens[-1] in sentence:
            start, stop = word.tokens.start - sentence.start, word.tokens.stop - sentence.start
            yield word._replace(tokens=range(start, stop))


def steps_of(
    tokens: Sequence[Token], borrowed: Sequence[Borrowed]
) -> Iterator[tuple[Arc, list[OutsideWord]]]:
    """A text as a lattice of one path: each token, with the outside words that end in it."""
    arcs = [Arc(position, position + 1, token) for position, token in enumerate(tokens)]
    for arc in arcs:
        ending = (word for word in borrowed if word.tokens.stop == arc.end)
        yield arc, [OutsideWord(*w[:2], tuple(arcs[w.tokens.start : arc.end])) for w in ending]


def whole_sentences(parser: Parser, tokens: Sequence[Token]) -> list[Phrase]:
    """Closing marks that no rule covers are left over."""
    for end in range(len(tokens), 0, -1):
        if found := parser.sentences(0, end):
            return found[0]
        if not is_mark(tokens[end - 1]):
            break
    return []


def is_mark(token: Token) -> bool:
    return token.word.is_code or not any(map(str.isalnum, plain(token.word.text)))


@lru_cache(maxsize=128)
def _parse(
    analysis: Analysis, tokens: tuple[Token, ...], borrowed: tuple[Borrowed, ...], seconds: float
) -> Parse:
    parser, budget = Parser(analysis), Budget(seconds, _MOST_STEPS, thread_time)
    for arc, outside in steps_of(tokens, borrowed):
        parser.feed([arc], outside, budget)
    sentences = whole_sentences(parser, tokens)
    competing = [sentences] if sentences else _longest_fragments(parser)
    structure = structure_contexts(analysis, tokens, competing, Budget(seconds, clock=thread_time))
    return Parse(parser.derivations, sentences, structure)


def _longest_fragments(parser: Parser) -> list[list[Phrase]]:
    """For each stretch that no longer one contains, its phrases of a start category."""
    spans: dict[tuple[int, int], list[Phrase]] = {}
    for phrase in parser.phrases:
        is_long = phrase.end - phrase.start >= _SHORTEST_QUESTIONED
        if is_long and phrase.category in parser.analysis.starts:
            spans.setdefault((phrase.start, phrase.end), []).append(phrase)
    longest, reached = [], 0
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        if end > reached:
            longest.append(spans[start, end])
            reached = end
    return longest
