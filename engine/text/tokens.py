"""Tokenising that keeps offsets, case and spacing, so that words join into typed text again."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from engine.languages import language_data

SPACE = " "
NARROW_GAPS = ("", "\u00a0", "\u202f")  # those that belong to a word and not to the layout

PAIRED_CODE = re.compile(r"</?g\d{1,9}>", re.ASCII)
_ORDINARY_SPACE = re.compile(r"(?<=\S) (?=\S)")
_LETTER = r"[[\p{L}\p{M}\p{N}_\u00ad\u200c\u200d]--[\p{Han}\p{Hiragana}\p{Thai}]]"
_TOKEN = r"""
    <x[0-9]{1,9}/> | &amp; | &lt;
  | (?:https?|ftp|file)://(?:&amp;|[^\s<>&"])*[\w/=\#]
  | [\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+
  | %(?:\(\w+\)|\d+\$)?[sdif]\b | \{\{\ ?[\w.]+\ ?\}\} | \$?\{[\w.]*\}
  | \d+(?:[.,:]\d+)+(?!LETTER)
  | WORD
  | \.\.\. | (?=\S)\X
"""
_WORD = {
    "left": "LETTER+(?:['’](?=LETTER))?",
    "right": "(?:(?<=LETTER)['’])?LETTER+",
    "neither": "LETTER+(?:['’]LETTER+)*",
}
_PATTERNS = {
    side: regex.compile(
        _TOKEN.replace("WORD", word).replace("LETTER", _LETTER), regex.VERBOSE | regex.VERSION1
    )
    for side, word in _WORD.items()
}
_PLAIN_QUOTES = str.maketrans("„“”«»‚‘’‹›", "\"\"\"\"\"'''''")


class Word(NamedTuple):
    """A word or mark as it is written, with any spacing that it imposes on a neighbour."""

    text: str
    key: str  # the same for every casing, and for every shape of quotation mark
    before: str = SPACE
    after: str = SPACE

    @classmethod
    def of(cls, text: str, before: str = SPACE, after: str = SPACE) -> "Word":
        key = unicodedata.normalize("NFC", text).lower().translate(_PLAIN_QUOTES)
        # An opening quotation mark is another word than a closing one, and a hyphen than a dash.
        if key in "\"'-.," and after in NARROW_GAPS:
            key += "~"
        return cls(text, key, before, after)

    @property
    def identity(self) -> str:
        """The key whatever the spacing, for comparing with typed text."""
        return self.key[0] if self.key[1:] == "~" else self.key

    @property
    def is_code(self) -> bool:
        return self.text.startswith("<x")


class Token(NamedTuple):
    word: Word
    start: int
    end: int


def tokenise(coded: str, language: str) -> list[Token]:
    """The tokens of coded text. A lone code is a token; paired codes are passed over."""
    text = PAIRED_CODE.sub("", coded)
    side = _apostrophe_side(language)
    tokens, offset = [], 0
    for chunk in _ORDINARY_SPACE.split(text):
        for word, start, end in _tokenise_chunk(chunk, side):
            tokens.append(Token(word, offset + start, offset + end))
        offset += len(chunk) + 1
    return tokens if text == coded else list(_among_paired_codes(tokens, coded))


def words_of(coded: str, language: str) -> list[Word]:
    """The words alone, which is quicker than `tokenise`."""
    side = _apostrophe_side(language)
    chunks = _ORDINARY_SPACE.split(PAIRED_CODE.sub("", coded))
    return [token[0] for chunk in chunks for token in _tokenise_chunk(chunk, side)]


def gap(left: Word, right: Word) -> str:
    return left.after if left.after != SPACE else right.before


def _apostrophe_side(language: str) -> str:
    return language_data(language, "text").get("apostrophe", "neither")


@lru_cache(maxsize=1 << 17)
def _tokenise_chunk(chunk: str, side: str) -> tuple[Token, ...]:
    """Tokenise text that has no ordinary space, and give each gap to the token that causes it."""
    matches = list(_PATTERNS[side].finditer(chunk))
    befores, afters = [SPACE] * len(matches), [SPACE] * len(matches)
    leading = any(character.isalnum() for character in chunk)
    for index, (left, right) in enumerate(pairwise(matches)):
        left_claim, right_claim = _claim_on_gap(left[0], -1), _claim_on_gap(right[0], 0)
        leading = leading and left_claim == _MARK
        if left_claim > right_claim or leading:
            afters[index] = chunk[left.end() : right.start()]
        else:
            befores[index + 1] = chunk[left.end() : right.start()]
    return tuple(
        Token(Word.of(match[0], before, after), *match.span())
        for match, before, after in zip(matches, befores, afters, strict=True)
    )


_WORDLIKE, _CODE_OR_CLITIC, _MARK = range(3)


def _claim_on_gap(text: str, edge: int) -> int:
    if text.startswith("&") or not any(character.isalnum() for character in text):
        return _MARK
    return _CODE_OR_CLITIC if text[edge] in "'’<>" else _WORDLIKE


def _among_paired_codes(tokens: list[Token], coded: str) -> Iterator[Token]:
    """Turn offsets into the text without paired codes into offsets into the coded text."""
    kept: list[int] = []
    position = 0
    for code in PAIRED_CODE.finditer(coded):
        kept.extend(range(position, code.start()))
        position = code.end()
    kept.extend(range(position, len(coded)))
    return (Token(word, kept[start], kept[end - 1] + 1) for word, start, end in tokens)
