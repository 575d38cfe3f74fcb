"""Telling whether a model has learnt from a source text, without keeping the text."""

import hashlib
import re

from engine.text.codes import plain

_WORD = re.compile(r"\w+")
_SENTENCE_END = re.compile(r"[.!?]\s|[。！？\n]")
_LEAST_WORDS = 4  # a shorter piece, such as "Dr.", gives nothing away


def fingerprints(coded: str) -> list[int]:
    """Of the whole text first, then of its sentences. Case, codes and punctuation do not count."""
    text = plain(coded).casefold()
    sentences = [_WORD.findall(piece) for piece in _SENTENCE_END.split(text)]
    whole = [word for sentence in sentences for word in sentence]
    parts = [words for words in sentences if _LEAST_WORDS <= len(words) < len(whole)]
    return [_hash(words) for words in (whole, *parts)]


def _hash(words: list[str]) -> int:
    digest = hashlib.blake2b(" ".join(words).encode(), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
