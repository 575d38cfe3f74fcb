"""How a token is written, apart from what it says: its case, or for a mark, its spacing."""

from collections.abc import Sequence

from engine.text.tokens import SPACE, Word

PLAIN, CAPITALISED, CAPITALS = range(3)
SHAPES = 4


def shape(word: Word) -> int:
    if not any(character.isalnum() for character in word.text):
        return (word.before != SPACE) + 2 * (word.after != SPACE)
    if len(word.text) > 1 and word.text.isupper():
        return CAPITALS
    return CAPITALISED if word.text[0].isupper() else PLAIN


def first_word(sentence: Sequence[Word]) -> int | None:
    """The position of the word whose capital says only that a sentence starts."""
    return next((at for at, word in enumerate(sentence) if word.text[0].isalnum()), None)


def shapes_in(sentence: Sequence[Word]) -> list[int]:
    shapes, first = list(map(shape, sentence)), first_word(sentence)
    if first is not None and shapes[first] == CAPITALISED:
        shapes[first] = PLAIN
    return shapes


def capitalised(word: Word) -> Word:
    """With a capital first letter, unless the word has a casing of its own, like `iPhone`."""
    if not word.text.islower():
        return word
    return word._replace(text=word.text[0].title() + word.text[1:])
