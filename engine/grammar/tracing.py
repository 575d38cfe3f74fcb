"""A grammar at work on a sentence, word by word, as JSON for a page to draw."""

from typing import Any

from engine.analysis.source import analyse
from engine.errors import InputError
from engine.grammar.agenda import Budget
from engine.grammar.interpreter import Interpreter, Output
from engine.grammar.open_classes import borrow
from engine.grammar.parser import Derivation, Phrase, under
from engine.grammar.rulebook import Rulebook
from engine.grammar.sentences import is_mark, steps_of, whole_sentences
from engine.grammar.spelling import terminal
from engine.grammar.statements import Grammar
from engine.grammar.transfer import TransferEdge
from engine.grammar.writer import write_features, write_statement
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Termbase
from engine.text.codes import plain

MOST_TOKENS = 60
_MOST_STEPS = 100_000

Json = dict[str, Any]


def trace(
    grammar: Grammar,
    text: str,
    termbase: Termbase | None = None,
    lexicon: Lexicon | None = None,
    *,
    seconds: float = 5.0,
) -> Json:
    """`text` is coded, and all texts that come back are plain. docs/grammars.md has the shape."""
    source, rulebook = analyse(text, grammar.source_language), Rulebook(grammar)
    if not 0 < len(source.tokens) <= MOST_TOKENS:
        raise InputError(f"Give a sentence of 1 to {MOST_TOKENS} words.")
    borrowed, outside = borrow(source, rulebook.analysis, rulebook.language, termbase, lexicon)
    interpreter, budget = Interpreter(rulebook, outside=outside), Budget(seconds, _MOST_STEPS)
    numbers: dict[Phrase, int] = {}
    steps, listed = [], [word for word in borrowed if word.kind != "<unknown>"]
    for arc, words in steps_of(source.tokens, borrowed):
        known = len(interpreter.parser.derivations)
        outputs = interpreter.feed([arc], words, budget)
        phrases = _phrases(interpreter.parser.derivations[known:], outputs, numbers)
        still_open = [each for each in interpreter.transfer.open_edges() if each.end == arc.end]
        is_known = terminal(arc.token.word) in rulebook.analysis.vocabulary or is_mark(arc.token)
        steps.append(
            {
                "word": plain(arc.token.word.text),
                "known": is_known or any(arc.start in word.tokens for word in listed),
                "phrases": phrases,
                "open": _open_edges(still_open, numbers),
                "best": plain(interpreter.best_so_far()),
            }
        )
    sentences = whole_sentences(interpreter.parser, source.tokens)
    return {
        "steps": steps,
        "sentences": [numbers[phrase] for phrase in sentences],
        "used": sorted(numbers[phrase] for phrase in under(sentences)),
        "finished": not budget.is_spent,
    }


def _phrases(
    new: list[Derivation], outputs: list[Output], numbers: dict[Phrase, int]
) -> list[Json]:
    phrases = sorted(dict.fromkeys(each.phrase for each in new), key=lambda each: each.level)
    numbers.update({phrase: len(numbers) + n for n, phrase in enumerate(phrases)})
    return [
        {
            "id": numbers[phrase],
            "start": phrase.start,
            "end": phrase.end,
            "category": phrase.category,
            "features": write_features(phrase.features),
            "parts": [[numbers[p] for p in parts if not p.arc] for parts in phrase.derivations],
            "translations": [
                {"category": each.category, "text": plain(each.text)}
                for each in outputs
                if each.phrase is phrase
            ],
        }
        for phrase in phrases
    ]


def _open_edges(edges: list[TransferEdge], numbers: dict[Phrase, int]) -> list[Json]:
    distinct = {(numbers[edge.phrase], edge.match.rule): None for edge in edges}
    return [
        {"phrase": number, "line": rule.statement.line, "rule": write_statement(rule.statement)}
        for number, rule in distinct
    ]
