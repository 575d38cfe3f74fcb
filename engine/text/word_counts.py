"""Word counts as the trade makes them, after GMX-V 2.0 (ETSI GS LIS 004)."""

import math
from collections.abc import Mapping

import regex

from engine.languages import base_language, language_data
from engine.text.codes import Code, pieces

# GMX-V's factors. It has none for Lao, Khmer and Burmese, which are given Thai's.
_CHARACTERS_A_WORD = {"ja": 3.0, "ko": 3.3}
_CHINESE, _THAI = 2.8, 6.0
_IDEOGRAPHIC = r"[\p{Han}\p{Hiragana}\p{Katakana}ーｰ]"
_LIKE_THAI = r"[[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]&&[\p{L}\p{M}]]"
_LETTER = r"[\p{L}\p{M}\p{N}_\u00ad\u200c\u200d]"
# Unicode's word boundaries (UAX 29), but a hyphen inside a word does not end it.
_WORD = regex.compile(
    rf"""(?=_*[\p{{L}}\p{{N}}]) {_LETTER}+
    (?: (?: [-‐‑'’] | (?<=\p{{L}})[.:·](?=\p{{L}}) | (?<=\d)[.,;٫٬\u202f](?=\d) ) {_LETTER}+ )*""",
    regex.VERBOSE,
)
_ELISION = regex.compile(r"(?<=\p{L})['’](?=[aeiouyhàâéèêëîïôùûœìòAEIOUYHÀÂÉÈÊÎÔŒ])(?!hui\b)")
_INSIDE_A_WORD = regex.compile(r"(?i)wbr|shy;|hyphen|bookmark|proofErr|commentRange|PageBreak/")


def count_words(coded: str, language: str, codes: Mapping[str, str] | None = None) -> int:
    """Marks and codes are no words. Scripts without spaces are counted by their characters.

    `codes` gives the markup behind each tag. A lone code parts two words, as a line break or a
    tab does, unless its markup is of a kind that stands inside one.
    """
    text = "".join(_as_read(piece, codes or {}) for piece in pieces(coded))
    by_characters = 0.0
    if not text.isascii():
        base = base_language(language)
        script = _IDEOGRAPHIC + (r"|\p{Hangul}" if base == "ko" else "")
        text, ideographic = regex.subn(script, " ", text)
        text, like_thai = regex.subn(_LIKE_THAI, " ", text, flags=regex.VERSION1)
        by_characters = ideographic / _CHARACTERS_A_WORD.get(base, _CHINESE) + like_thai / _THAI
    if language_data(language, "text").get("apostrophe") == "left":
        text = _ELISION.sub(" ", text)  # l'accès is two words
    rounded = max(1, math.floor(by_characters + 0.5)) if by_characters else 0
    return len(_WORD.findall(text)) + rounded


def _as_read(piece: str | Code, codes: Mapping[str, str]) -> str:
    if isinstance(piece, str):
        return piece
    parts_words = piece.kind == "lone" and not _INSIDE_A_WORD.search(codes.get(piece.tag, ""))
    return " " if parts_words else ""
