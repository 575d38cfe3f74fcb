"""Sharing a translation out among the parts of its split source.

Every word goes to exactly one part, in order, so the parts read as the whole did.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.text.codes import CODE, ENTITY, is_well_nested, plain
from engine.text.sentences import split_sentences
from translation.formats.documents.recoding import with_codes_of

# What a place to cut gains or loses, against its distance from the expected share of the text.
_AT_A_SENTENCE, _AT_A_MARK, _FOR_A_STRAY_CODE = 0.4, 0.3, 1.0
_PIECE = re.compile(f"{CODE.pattern}|{ENTITY.pattern}|[ \t\r\n]+|.", re.DOTALL)
_OPENING, _CLOSING = ("Ps", "Pi"), ("Pe", "Pf", "Po")


class Division(NamedTuple):
    texts: list[str]  # one for each part; empty where the translation has no place to cut
    is_sure: bool  # whether the sentences and their codes agree, one to a part


def divide(translation: str, sources: Sequence[str], language: str) -> Division:
    spans = split_sentences(translation, language) if translation.strip() else []
    sentences = [translation[start:end].strip() for start, end in spans]
    if len(sentences) == len(sources) and all(
        is_well_nested(text) and with_codes_of(source, text) == text
        for source, text in zip(sources, sentences, strict=True)
    ):
        return Division(sentences, True)
    texts, rest = [], translation
    for number, source in enumerate(sources[:-1], 1):
        at = _best_cut(rest, source, " ".join(sources[number:]), language)
        texts.append(rest[:at].rstrip())
        rest = rest[at:]
    pairs = zip(sources, [*texts, rest], strict=True)
    return Division([_with_own_codes(*pair, translation) for pair in pairs], False)


def _best_cut(text: str, first: str, second: str, language: str) -> int:
    """Where `second` begins in a translation of both, judged by length, punctuation and codes."""
    share = len(plain(first)) / (len(plain(first)) + len(plain(second)))
    sentences = {start for start, _ in split_sentences(text, language)} if text.strip() else set()
    ends_sentence = len(split_sentences(f"{first} {second}", language)) > 1
    codes = [(code.start(), code[0] in first) for code in CODE.finditer(text)]
    at_mark = _is_mark(plain(first)[-1:])

    def cost(at: int) -> float:
        strays = sum((start < at) != is_first for start, is_first in codes)
        gain = _AT_A_SENTENCE if ends_sentence and at in sentences else 0.0
        follows_mark = _is_mark(plain(text[max(0, at - 20) : at]).rstrip()[-1:])
        gain += follows_mark * (_AT_A_MARK if at_mark else _AT_A_MARK / 3)
        return abs(at / len(text) - share) - gain + _FOR_A_STRAY_CODE * strays

    return min(_word_starts(text), key=cost, default=len(text))


def _word_starts(text: str) -> Iterator[int]:
    """The places between words, outside paired codes, that part no mark from its word."""
    depth, before, is_spaced = 0, "", False
    for piece in _PIECE.finditer(text):
        sign = piece[0]
        if sign[0] in " \t\r\n":
            is_spaced = True
            continue
        is_gap = is_spaced or (_is_unspaced(before[-1:]) and _is_unspaced(sign[0]))
        is_bound = before and (_kind(before) in _OPENING or _kind(sign) in (*_CLOSING, "Mn"))
        if before and is_gap and not is_bound and not depth:
            yield piece.start()
        depth += sign.startswith("<g") - sign.startswith("</g")
        before, is_spaced = sign, False


def _with_own_codes(source: str, text: str, whole: str) -> str:
    """Drops other parts' codes, and takes over the part's placeholders that stood elsewhere."""
    own = with_codes_of(source, text).strip()
    strays = [tag for tag in CODE.findall(source) if tag[1] == "x" and tag in whole]
    return " ".join(filter(None, [own, *(tag for tag in strays if tag not in own)]))


def _kind(piece: str) -> str:
    return unicodedata.category(piece) if len(piece) == 1 else ""


def _is_mark(sign: str) -> bool:
    return _kind(sign).startswith("P")


def _is_unspaced(sign: str) -> bool:
    return len(sign) == 1 and unicodedata.east_asian_width(sign) in ("W", "F")
