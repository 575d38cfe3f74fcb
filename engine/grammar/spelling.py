"""A grammar's words as the engine's words."""

from functools import lru_cache

from engine.text.codes import escape
from engine.text.tokens import Word, words_of

_APOSTROPHES = "'’"
_CLOSING = ".,;:!?)" + _APOSTROPHES
_NEIGHBOUR = "a"


@lru_cache(maxsize=1 << 15)
def words_in(text: str, language: str) -> tuple[Word, ...]:
    """An elided word or a closing mark clings to its neighbour, as it would in a sentence."""
    text = text.strip()
    if text[-1:] in _APOSTROPHES and text[:-1].isalpha():
        return (Word.of(text, after=""),)
    if text[:1] in _CLOSING:
        first, *rest = words_of(_NEIGHBOUR + escape(text), language)
        if first.text == _NEIGHBOUR:
            return tuple(rest)
    return tuple(words_of(escape(text), language))


def terminal(word: Word) -> str:
    """The category of the word itself, which no grammar's category can be."""
    return '"' + word.identity


def terminals(text: str, language: str) -> tuple[str, ...]:
    return tuple(map(terminal, words_in(text, language)))
