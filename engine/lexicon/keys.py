"""The keys under which a headword or a term is found.

A key is lower-case words with a space between them. A hyphen counts as a space, and gives a
second key in which it is left out. The slot of an incomplete idiom is a mark of its own.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product

from engine.lexicon.entries import VERB, Entry
from engine.lexicon.lemmatiser import has_complete_tables
from engine.lexicon.word_classes import is_hyphen, listed, word_classes
from engine.text.codes import escape
from engine.text.lemmas import lemma
from engine.text.tokens import Word, words_of

# No token of a text looks like these, since `<` is escaped there.
PHRASE, POSSESSOR, REFLEXIVE = SLOTS = "<phrase>", "<possessor>", "<reflexive>"

_MOST_VARIANTS = 8
_PIECE = re.compile(r"\([^()]*\)(?!\w)|\.\.\.|…|[^\s…]+?(?=\.\.\.|…|\s|$)")


def term_keys(words: Sequence[Word], language: str) -> list[str]:
    """The keys of words that are meant literally."""
    if len(words) == 1:
        return [words[0].identity]
    apart: list[str] = []
    joined: list[str] = []
    texts: list[str] = []
    for at, word in enumerate(words):
        if not is_hyphen(words, at):
            apart.append(word.identity)
            texts.append(word.text)
            joined.append(joined.pop() + apart[-1] if is_hyphen(words, at - 1) else apart[-1])
    spellings = [apart, joined]
    if not has_complete_tables(language):
        # An adjective agrees with its noun, so a phrase is not made of dictionary forms.
        spellings.append([lemma(text, language) for text in texts])
    return [key for key in dict.fromkeys(map(" ".join, spellings)) if key]


def headword_keys(entry: Entry, language: str) -> list[str]:
    """With and without what is in brackets, and for each of the words around a slash."""
    if entry.headword.isalpha():
        return [Word.of(entry.headword).key]
    choices = [_choices(piece, language) for piece in _PIECE.findall(entry.headword)]
    keys: list[str] = []
    for variant in islice(product(*choices), _MOST_VARIANTS):
        pieces = " ".join(variant).split()
        keys += _keys_with_slots(pieces, language)
        if _is_marked_infinitive(pieces, entry.part_of_speech, language):
            keys += _keys_with_slots(pieces[1:], language)
    return list(dict.fromkeys(keys))


def slot_of(piece: str, language: str) -> str | None:
    """The kind of slot that this word of a dictionary stands for, as `sb./sth.` does."""
    slots = _slot_words(language)
    kinds = [slots.get(_bare(each)) for each in piece.split("/")]
    return PHRASE if piece in ("...", "…") else kinds[0] if all(kinds) else None


def beginnings(key: str) -> Iterator[str]:
    """The first word of a key, its first two and so on, each with the space that follows."""
    return (key[: space.end()] for space in re.finditer(" ", key))


def _choices(piece: str, language: str) -> list[str]:
    if slot_of(piece, language):
        return [piece]
    if piece.startswith("(") and piece.endswith(")"):
        return [piece[1:-1], ""]
    words = piece.split("/")
    return words if all(len(word) > 1 and word.islower() for word in words) else [piece]


def _keys_with_slots(pieces: list[str], language: str) -> list[str]:
    kinds = [slot_of(piece, language) for piece in pieces]
    if all(kinds):
        kinds = [None] * len(pieces)
    # An object at either end says nothing about where the idiom is.
    while kinds and kinds[-1] == PHRASE:
        pieces, kinds = pieces[:-1], kinds[:-1]
    while kinds and kinds[0] == PHRASE and _bare(pieces[0]) not in _spelt_out(language):
        pieces, kinds = pieces[1:], kinds[1:]
    runs: list[list[str]] = []
    literal: list[str] = []
    for at, (piece, kind) in enumerate(zip(pieces, kinds, strict=True)):
        if kind and literal and (at + 1 < len(pieces) or kind == REFLEXIVE):
            runs += [_literal_keys(literal, language), [kind]]
            literal = []
        else:
            literal.append(piece)
    if literal:
        runs.append(_literal_keys(literal, language))
    return [" ".join(each) for each in islice(product(*runs), _MOST_VARIANTS) if each]


def _literal_keys(pieces: list[str], language: str) -> list[str]:
    return term_keys(words_of(escape(" ".join(pieces).rstrip(".!?: ")), language), language)


def _is_marked_infinitive(pieces: list[str], part: str, language: str) -> bool:
    classes = word_classes(language)
    if len(pieces) < 2 or pieces[0] not in classes.infinitive_marks:
        return False
    if part:
        return part == VERB
    return pieces[1] not in classes.negative and not slot_of(pieces[1], language)


def _bare(piece: str) -> str:
    return piece.strip("()<>[]{}").rstrip(".").replace("’", "'").lower()


@cache
def _spelt_out(language: str) -> frozenset[str]:
    return listed(language, "idioms", "slots")


@cache
def _slot_words(language: str) -> dict[str, str]:
    lists = {
        "slots": PHRASE,
        "abbreviated_slots": PHRASE,
        "possessive_slots": POSSESSOR,
        "reflexive_slots": REFLEXIVE,
    }
    return {word: kind for name, kind in lists.items() for word in listed(language, "idioms", name)}
