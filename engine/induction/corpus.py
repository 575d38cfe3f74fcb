"""Sentence pairs as the words that a grammar must account for."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engine.text.codes import unescape
from engine.text.tokens import Word, gap, words_of

LONGEST = 30  # words on either side


class TokenisedPair(NamedTuple):
    source: tuple[str, ...]
    target: tuple[str, ...]


def usable_pairs(
    texts: Iterable[tuple[str, str]], source_language: str, target_language: str
) -> list[TokenisedPair]:
    """Source words are in lower case, and target words as they are written inside a sentence."""
    pairs = []
    for source_text, target_text in texts:
        source = [unescape(word.identity) for word in _words(source_text, source_language)]
        target = list(_hyphenated(_words(target_text, target_language)))
        # Translation carries closing marks over by itself.
        while source and target and source[-1] == target[-1] and _is_mark(source[-1]):
            del source[-1], target[-1]
        if 0 < len(source) <= LONGEST and 0 < len(target) <= LONGEST:
            pairs.append(TokenisedPair(tuple(source), tuple(target)))
    spellings = _spellings([pair.target for pair in pairs])
    return [
        TokenisedPair(source, tuple(spellings.get(word.lower(), word.lower()) for word in target))
        for source, target in pairs
    ]


def _words(text: str, language: str) -> list[Word]:
    return [word for word in words_of(text, language) if not word.is_code]


def _is_mark(word: str) -> bool:
    return not any(map(str.isalnum, word))


def _hyphenated(words: Sequence[Word]) -> Iterator[str]:
    """A rule writes its words with spaces between them, so `t-shirt` must be one."""
    text = ""
    for word, following in zip(words, [*words[1:], None], strict=False):
        text += word.text
        if following is None or gap(word, following) or "-" not in (word.text, following.text):
            yield unescape(text)
            text = ""


def _spellings(sentences: Sequence[Sequence[str]]) -> dict[str, str]:
    """A first word's capital counts only where sentences mostly begin without one."""
    capitalised = sum(sentence[0][0].isupper() for sentence in sentences)
    first = 1 if 2 * capitalised > len(sentences) else 0
    counts = Counter(word for sentence in sentences for word in sentence[first:])
    return {word.lower(): word for word, _ in reversed(counts.most_common())}
