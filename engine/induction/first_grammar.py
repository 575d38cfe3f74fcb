"""The grammar that a search starts from. The thesis starts from a random one, and takes hours."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from engine.induction.corpus import TokenisedPair
from engine.induction.glosses import Gloss
from engine.induction.methods import Method
from engine.induction.outline import Outline
from engine.induction.phrases import compress, generalise
from engine.induction.rules import Rule
from engine.induction.scoring import Scorer
from engine.induction.treebank import Treebank, description_length

_CAUTIONS = (1.0, 1.7, 3.5)
_SMALL_CORPUS = 250  # pairs; a larger one has time for the first caution only
_COST_OF_ERROR = 4.0  # nats


def first_grammar(
    pairs: Sequence[TokenisedPair],
    glosses: Sequence[Gloss],
    nouns: Collection[str],
    method: Method,
    report: Callable[[float], None],
) -> list[Rule]:
    """Word classes cannot be split once they are made, so coarser and finer ones are all tried."""
    # An entry of a word list says nothing about where the word stands in a sentence.
    sentences = [g for pair, g in zip(pairs, glosses, strict=True) if len(pair.source) > 1]
    cautions = _CAUTIONS if len(pairs) <= _SMALL_CORPUS else _CAUTIONS[:1]

    def errors(outline: Outline, treebank: Treebank) -> int:
        return Scorer(pairs, outline.rules(treebank, method)).errors

    def attempt(number: int) -> tuple[float, Outline, Treebank]:
        outline = Outline(sentences or glosses, nouns, cautions[number])
        treebank = compress(outline.treebank, lambda done: report((number + done) / len(cautions)))
        length = description_length(treebank) + outline.word_choices
        return length + _COST_OF_ERROR * errors(outline, treebank), outline, treebank

    _, outline, treebank = min(map(attempt, range(len(cautions))), key=lambda each: each[0])
    return outline.rules(generalise(treebank, outline.kindred, partial(errors, outline)), method)
