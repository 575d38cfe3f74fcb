"""Giving a translation exactly the codes of its source."""

from collections import Counter

from engine.alignment.source_links import link
from engine.alignment.spelling import BY_SPELLING
from engine.analysis.source import Source
from engine.interfaces import Aligner
from engine.selection.code_placement import boundary_for, place_pairs
from engine.text.codes import CODE, is_well_nested
from engine.text.tokens import SPACE, Token, tokenise


def has_codes_of(source: str, translation: str) -> bool:
    same = sorted(CODE.findall(source)) == sorted(CODE.findall(translation))
    return same and (is_well_nested(translation) or not is_well_nested(source))


def repair_codes(source: Source, text: str, language: str, aligner: Aligner = BY_SPELLING) -> str:
    """Invented and repeated codes go; missing ones are put by the words that they stood by."""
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
        text = _with_pairs(source, text, language, aligner)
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


def _with_pairs(source: Source, text: str, language: str, aligner: Aligner) -> str:
    tokens, anchors = _anchored(source, text, language, aligner)
    tags, written, done = place_pairs(source.text, anchors), "", 0
    for token, before, after in zip(tokens, tags.before, tags.after, strict=False):
        written += text[done : token.start] + before + text[token.start : token.end] + after
        done = token.end
    return written + tags.before[-1] + text[done:]
