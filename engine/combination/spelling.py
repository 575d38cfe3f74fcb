"""Sentences as strings with a character for each word, which RapidFuzz compares fastest."""

import zlib
from collections.abc import Iterable
from functools import lru_cache

from engine.text.tokens import Word

_FIRST, _CHARACTERS = 0x10000, 0x100000


def letters(words: Iterable[Word]) -> str:
    """Case does not count. Two words share a character once in a million times."""
    return "".join(_letter(word.key) for word in words)


@lru_cache(maxsize=1 << 16)
def _letter(key: str) -> str:
    identity = key[0] if key[1:] == "~" else key
    return chr(_FIRST + zlib.crc32(identity.encode(errors="replace")) % _CHARACTERS)


def ngrams(spelt: str, order: int) -> list[str]:
    return [spelt[at : at + order] for at in range(len(spelt) - order + 1)]
