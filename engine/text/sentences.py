"""Sentence splitting that keeps offsets and never cuts a pair of codes in two."""

import re

import sentencex

from engine.languages import base_language, language_data
from engine.text.codes import CODE, find_codes

Span = tuple[int, int]


def split_sentences(coded: str, language: str) -> list[Span]:
    """The start and end of each sentence. Only white space lies outside them."""
    spans, start = [], 0
    for cut in [*_cuts(coded, language), len(coded)]:
        sentence = coded[start:cut]
        if sentence.strip():
            spans.append((cut - len(sentence.lstrip()), start + len(sentence.rstrip())))
        start = cut
    return spans


def _cuts(coded: str, language: str) -> list[int]:
    visible, offsets = _as_read(coded)
    # sentencex fails on a full stop after a space that is not ASCII.
    visible = re.sub(r"[^\S\n]", " ", visible)
    titles = language_data(language, "text").get("titles", ())
    paired = _paired_spans(coded)
    cuts = []
    for sentence in sentencex.get_sentence_boundaries(base_language(language), visible)[:-1]:
        words = sentence["text"].split()
        if not words or words[-1].lstrip("(\"'“„«") in titles:
            continue
        last = sentence["start_index"] + len(sentence["text"].rstrip()) - 1
        cut = offsets[last] + 1
        while coded.startswith("</g", cut) and (closing := CODE.match(coded, cut)):
            cut = closing.end()
        # Without a space, a full stop is more often part of a name than the end of a sentence.
        joined = coded[cut - 1].isascii() and coded[cut : cut + 1].strip()
        if not joined and not any(start < cut < end for start, end in paired):
            cuts.append(cut)
    return cuts


def _as_read(coded: str) -> tuple[str, list[int]]:
    """The text without paired codes and with a name for each lone one, and each offset in it."""
    characters, offsets, position = [], list[int](), 0
    for code in find_codes(coded):
        name = "Xyz" if code.kind == "lone" else ""
        characters.append(coded[position : code.start] + name)
        offsets.extend(range(position, code.start))
        offsets.extend([code.end - 1] * len(name))
        position = code.end
    offsets.extend(range(position, len(coded)))
    return "".join(characters) + coded[position:], offsets


def _paired_spans(coded: str) -> list[Span]:
    opened, spans = [], []
    for code in find_codes(coded):
        if code.kind == "open":
            opened.append(code.start)
        elif code.kind == "close" and opened:
            spans.append((opened.pop(), code.end))
    return spans
