"""From the pieces of a translation to its words: their scores, and what else the model weighed."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from engine.interfaces import ScoredWord
from engine.languages import language_data
from engine.neural.runtime import SPACE
from engine.neural.search import Step
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.tokens import Token

_LEAST_SCORE = -5.5
_MOST_ALTERNATIVES = 6
_LIKELY = -1.0
_SHORT = 3  # letters
_STOPS = (".", ",", ";", ":", "!", "?")

_is_known = lru_cache(maxsize=1 << 16)(is_known)


def scored_words(
    tokens: Sequence[Token], steps: Sequence[Step], source: str, language: str
) -> tuple[ScoredWord, ...]:
    """The steps' spans and anchors are offsets into the coded texts. A word with none is sure."""
    source_words, words, at = set(re.findall(r"\w+", source)), [], 0
    for number, token in enumerate(tokens):
        own = []
        while at < len(steps) and steps[at].span[0] < token.end:
            own.append(steps[at])
            at += 1
        following = tokens[number + 1].word.text if number + 1 < len(tokens) else ""
        others: dict[str, float] = {}
        for text, score in _spellings(token.word.text, own):
            if text == following and text[0].isalpha() == token.word.text[0].isalpha():
                others.setdefault("", score)  # the model might have left this word out
            elif _may_replace(token.word.text, text, source_words, language, score > _LIKELY):
                others[text] = max(score, others.get(text, score))
        best = sorted(others.items(), key=lambda other: -other[1])[:_MOST_ALTERNATIVES]
        words.append(
            ScoredWord(
                round(sum(step.score for step in own), 2),
                own[-1].anchor if own else -1,
                tuple((text, round(score, 2)) for text, score in best),
            )
        )
    return tuple(words)


def _spellings(word: str, steps: Sequence[Step]) -> Iterator[tuple[str, float]]:
    """What a word would be if it ended with another piece, or before one of its own."""
    head, head_score = "", 0.0
    if "".join(step.piece for step in steps).lstrip(SPACE) != word:
        return
    for number, step in enumerate(steps):
        for piece, score in step.alternatives:
            if head_score + score < _LEAST_SCORE:
                break
            if number and not piece[0].isalpha():
                yield head or word, head_score + score
            elif number or piece.startswith(SPACE) == step.piece.startswith(SPACE):
                yield head + piece.lstrip(SPACE) or word, head_score + score
        head, head_score = head + step.piece.lstrip(SPACE), head_score + step.score


def _may_replace(
    word: str, other: str, source_words: set[str], language: str, is_likely: bool = False
) -> bool:
    """Only a whole word replaces a word: most pieces are but the start of one."""
    if word in _STOPS or other in _STOPS:
        return word != other and word in _STOPS and other in _STOPS
    if other.lower() == word.lower() or not (word.isalpha() and other.isalpha()):
        return False
    # An article in the place of a noun would break the sentence, and so would most such swaps.
    if other[0].isupper() != word[0].isupper() or (len(other) <= _SHORT and len(word) > _SHORT + 2):
        return False
    if other in source_words and len(other) > _SHORT and not other.islower():
        return True
    if len(other) <= _SHORT and has_lemmas(language) and (small := _function_words(language)):
        is_noun = is_likely and other.istitle() and len(other) == _SHORT
        return other.lower() in small or (is_noun and _is_known(other, language))
    if not (has_lemmas(language) and _is_known(other, language)):
        return False
    return is_likely or not (other in source_words or _is_stem(other, language))


def _is_stem(word: str, language: str) -> bool:
    """Word lists have stems such as Prüf, Zeil and group, by which a model only starts a word."""
    base = lemma(word, language)
    is_cut = _is_known(f"{word}e", language) and lemma(f"{word}e", language) != base
    return is_cut or base[:-2].startswith(word.lower())


@cache
def _function_words(language: str) -> frozenset[str]:
    lists = (each for each in language_data(language, "negative").values() if isinstance(each, str))
    return frozenset(" ".join(lists).split())
