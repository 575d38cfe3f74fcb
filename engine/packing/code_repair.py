"""Giving a translation exactly the codes of its source."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from engine.alignment.phrases import gains
from engine.alignment.source_links import fits, link, soft_links
from engine.alignment.spelling import BY_SPELLING
from engine.analysis.source import Source
from engine.compiled import Flags
from engine.interfaces import Aligner
from engine.selection.code_placement import Worth, boundary_for, place_pairs
from engine.text.codes import CODE, find_codes, is_well_nested
from engine.text.tokens import SPACE, Token, tokenise

_PAIR_IN_A_WORD = re.compile(r"\b(\w*)(<g(\d+)>)(\w+)\s*(</g\3>)(\w*)")


def has_codes_of(source: str, translation: str) -> bool:
    same = sorted(CODE.findall(source)) == sorted(CODE.findall(translation))
    return same and (is_well_nested(translation) or not is_well_nested(source))


def repair_codes(
    source: Source,
    text: str,
    language: str,
    aligner: Aligner = BY_SPELLING,
    approved: Sequence[Source] = (),
) -> str:
    """Invented and repeated codes go; missing ones are put by the words that they stood by.

    `approved` translations into other languages show too which words a pair belongs round.
    """
    if has_codes_of(source.text, text):
        return text
    text = _without_extra_codes(source.text, text)
    if not source.tokens or not tokenise(text, language):
        return text + "".join(tag for tag in CODE.findall(source.text) if tag not in text)
    missing = Counter(CODE.findall(source.text)) - Counter(CODE.findall(text))
    for position, token in enumerate(source.tokens):
        if missing[token.word.text]:
            missing[token.word.text] -= 1
            text = _with_lone_code(source, position, text, language, aligner)
    if not has_codes_of(source.text, text):
        text = _with_pairs(source, text, language, aligner, approved)
    return text


def _without_extra_codes(source: str, text: str) -> str:
    """If any pair is damaged, all pairs go, to be placed afresh."""
    left, parts = Counter(CODE.findall(source)), CODE.split(text)
    kept = parts[0]
    for tag, following in zip(CODE.findall(text), parts[1:], strict=True):
        left[tag] -= 1
        if left[tag] >= 0:
            kept += tag
        elif kept.endswith(SPACE) and not following[:1].isalnum():
            kept = kept[:-1]
        kept += following
    if is_well_nested(kept) and not any("g" in tag for tag in +left):
        return kept
    return CODE.sub(lambda code: "" if "g" in code[0] else code[0], kept)


def _anchored(
    source: Source, text: str, language: str, aligner: Aligner
) -> tuple[list[Token], list[int]]:
    tokens = tokenise(text, language)
    return tokens, [source.tokens[at].start for at in link(source, text, tokens, aligner).token]


def _with_lone_code(
    source: Source, position: int, text: str, language: str, aligner: Aligner
) -> str:
    code = source.tokens[position]
    tokens, anchors = _anchored(source, text, language, aligner)
    boundary = boundary_for(code.start, anchors, range(len(tokens)))
    before = SPACE * source.text[: code.start][-1:].isspace()
    after = SPACE * source.text[code.end :][:1].isspace()
    if position == 0 or (boundary == 0 and position < len(source.tokens) - 1):
        at = len(text) - len(text.lstrip())
        return text[:at] + code.word.text + after + text[at:]
    marks = [word.identity for word in source.words[position + 1 :]]
    if not any(map(str.isalnum, "".join(marks))):
        shared = [token.word.identity for token in tokens[-len(marks) :]] == marks
        boundary = max(1, len(tokens) - len(marks) * shared)
    at = tokens[boundary - 1].end if marks else len(text.rstrip())
    return text[:at] + before + code.word.text + text[at:]


def _with_pairs(
    source: Source, text: str, language: str, aligner: Aligner, approved: Sequence[Source]
) -> str:
    tokens, anchors = _anchored(source, text, language, aligner)
    worth = _worth([source, *approved], tokens, language, aligner) if fits(source, tokens) else None
    tags, written, done = place_pairs(source.text, anchors, worth), "", 0
    for token, before, after in zip(tokens, tags.before, tags.after, strict=False):
        written += text[done : token.start] + before + text[token.start : token.end] + after
        done = token.end
    return _inside_words(source.text, written + tags.before[-1] + text[done:])


def _worth(
    texts: Sequence[Source], tokens: Sequence[Token], language: str, aligner: Aligner
) -> Worth:
    """Each text that has a pair has a say in which words it goes round."""
    words = [token.word for token in tokens]
    linked = [(each, soft_links(each, tokens, aligner)) for each in texts if fits(each, tokens)]

    def worth(start: int, end: int, number: int) -> list[float]:
        says = [
            gains(each, inside, words, language, links.likelihood)
            for each, links in linked
            if (inside := _in_pair(each, number)).any()
        ]
        return np.mean(says, axis=0).tolist() if says else [-1.0] * len(words)

    return worth


def _in_pair(text: Source, number: int) -> Flags:
    """[token]: whether it lies in this pair, wholly or in part."""
    codes = [c for c in find_codes(text.text) if c.number == number and c.kind != "lone"]
    start, end = (codes[0].end, codes[-1].start) if codes else (0, 0)
    return np.array([start < each.end and each.start < end for each in text.tokens])


def _inside_words(source: str, text: str) -> str:
    """A pair round part of a word that is not translated, as in CO₂, goes round the same part."""
    for before, opening, _, inner, closing, after in _PAIR_IN_A_WORD.findall(source):
        whole = opening + before + inner + after + closing
        text = text.replace(whole, before + opening + inner + closing + after)
    return text
