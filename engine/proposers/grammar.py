"""Proposes what a grammar, written or induced, makes of a segment."""

from functools import lru_cache, partial

from engine.chart.building import Node
from engine.forest import Forest
from engine.grammar.coverage import Coverage, Wordings
from engine.grammar.open_classes import borrow
from engine.grammar.review import piece_origin, review
from engine.grammar.rulebook import Rulebook
from engine.grammar.statements import Grammar
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Termbase
from engine.origins import GRAMMAR

_LEAD = 2.0  # over a reading put together from terms and a dictionary, word by word
# Beside a model a piece costs about what learnt rules do. Alone, the longest pieces win.
_COST_PER_PIECE, _COST_PER_TOKEN = 1.0, 1.0
_GAIN_PER_JOIN = 3.0

_rulebook = lru_cache(maxsize=32)(Rulebook)


class GrammarProposer:
    """`seconds` of processor time bound each stage of a sentence; what is done by then is used."""

    def __init__(
        self,
        grammar: Grammar,
        termbase: Termbase | None = None,
        lexicon: Lexicon | None = None,
        *,
        seconds: float = 5.0,
    ) -> None:
        self._rulebook, self._seconds = _rulebook(grammar), seconds
        self._termbase, self._lexicon = termbase, lexicon

    def propose(self, forest: Forest) -> None:
        source, rulebook = forest.source, self._rulebook
        outside = self._termbase, self._lexicon, not _has_model(forest)
        words = borrow(source, rulebook.analysis, forest.language, *outside)
        sentences = [Coverage(rulebook, forest, s, words, self._seconds) for s in source.sentences]
        wholes = {sentence: sentence.whole() for sentence in sentences}
        is_covered = all(wholes[each] or each.is_only_marks for each in sentences)
        if not _has_model(forest) and is_covered and any(wholes.values()):
            _add_alone(forest, wholes)
            return
        for sentence, whole in wholes.items():
            for tokens, wordings in [(sentence.tokens, whole)] if whole else sentence.fragments():
                _add_piece(forest, tokens, wordings)
        if _has_model(forest):
            covered = [sentence.tokens for sentence, whole in wholes.items() if whole]
            forest.on_built(partial(review, source, covered))


def _has_model(forest: Forest) -> bool:
    return bool(forest.weights)


def _add_alone(forest: Forest, wholes: dict[Coverage, Wordings]) -> None:
    """As a branch, so that no word-for-word reading is added to the grammar's own."""
    parts = []
    for sentence, whole in wholes.items():
        marks = (forest.anchored(forest.source.words[at], at) for at in sentence.tokens)
        parts.append(_node_for(forest, whole or [[*marks]]))
    forest.add(forest.branch(_LEAD, GRAMMAR), parts, {}, GRAMMAR)


def _add_piece(forest: Forest, tokens: range, wordings: Wordings) -> None:
    """Add it to the span that other proposers fill too."""
    if wordings:
        cost = _COST_PER_PIECE + _COST_PER_TOKEN * len(tokens)
        score = -cost if _has_model(forest) else _GAIN_PER_JOIN * (len(tokens) - 1)
        span, node = forest.span(tokens.start, tokens.stop), _node_for(forest, wordings)
        forest.add(span, [node], {GRAMMAR: score}, piece_origin(tokens))


def _node_for(forest: Forest, wordings: Wordings) -> Node:
    node = forest.node()
    for items in wordings:
        forest.add(node, items, {}, GRAMMAR)
    return node
