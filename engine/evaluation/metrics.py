"""Scores of translations against references, each with the signature that reproduces it."""

from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein
from sacrebleu.metrics import BLEU, CHRF, TER
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from engine.errors import InputError


class Score(NamedTuple):
    score: float
    signature: str


def evaluate(texts: Sequence[str], references: Sequence[str]) -> dict[str, Score]:
    if len(texts) != len(references):
        raise InputError(f"There are {len(texts)} translations for {len(references)} references.")
    if not any(reference.strip() for reference in references):
        raise InputError("The references are empty, so there is nothing to compare with.")
    scores = {}
    for name, metric in (("bleu", BLEU(force=True)), ("chrf", CHRF()), ("ter", TER())):
        score = metric.corpus_score(list(texts), [list(references)]).score
        scores[name] = Score(score, str(metric.get_signature()))
    return scores | {"wer": Score(word_error_rate(texts, references), "case:lc|tok:13a")}


def word_error_rate(texts: Sequence[str], references: Sequence[str]) -> float:
    """Word edits for every hundred words of the references."""
    edits = sum(word_edits(*pair) for pair in zip(texts, references, strict=True))
    return 100 * edits / max(1, sum(len(_words(reference)) for reference in references))


def word_edits(text: str, reference: str) -> int:
    return Levenshtein.distance(_words(text), _words(reference))


_TOKENISER = Tokenizer13a()


def _words(text: str) -> list[str]:
    return _TOKENISER(text.lower()).split()
