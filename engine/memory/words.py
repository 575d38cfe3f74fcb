"""The words by which two segments are compared."""

import re
import unicodedata

from engine.text.codes import plain

# Scripts written without spaces are compared a character at a time.
_UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
# Accents and vowel signs, which `\w` leaves out.
_MARKS = "".join(chr(c) for c in range(0x300, 0xE00) if unicodedata.category(chr(c))[0] == "M")
WORD = re.compile(rf"[{_UNSPACED}]|\d+(?:[.,:]\d+)*(?!\w)|(?:[^\W{_UNSPACED}]+[{_MARKS}]*)+")
_NUMBER = re.compile(r"[\d.,:]+")
ANY_NUMBER = "0"


def visible(coded: str) -> str:
    """Plain text in composed form. A lone code, often a line break or a tab, parts two words."""
    return unicodedata.normalize("NFC", plain(coded.replace("<x", " <x")))


def comparable(word: str) -> str:
    """What is left of a word once case, and which number it is, are set aside."""
    return ANY_NUMBER if word[0].isdigit() and _NUMBER.fullmatch(word) else word.casefold()


def written_words(text: str) -> list[str]:
    """Never empty: a text of signs alone counts as one word."""
    return WORD.findall(text) or [text.strip() or " "]


def comparable_words(coded: str) -> list[str]:
    return [comparable(word) for word in written_words(visible(coded))]
