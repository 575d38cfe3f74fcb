"""Sentence splitting that keeps offsets and never cuts a pair of codes in two."""

import re
from collections.abc import Iterator

import regex
import sentencex

from engine.languages import base_language, language_data
from engine.text.abbreviations import ends_in_abbreviation, last_word, leads_on
from engine.text.codes import CODE, find_codes, pairs_around
from engine.text.lemmas import has_lemmas, is_known

Span = tuple[int, int]
_CLOSING = "\"'”“’»«」』)）"
_INITIAL = regex.compile(r"(?<!\S)\p{Lu}\.$")
_INITIALS = regex.compile(r"(?<!\S)\p{Lu}\. \p{Lu}\.$")
_LONGEST_ABBREVIATION = 6
_WINDOW = 4000  # in characters: the time that sentencex takes can grow with their square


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
    pairs = pairs_around(coded)
    cuts = []
    for start, sentence in _ended_sentences(visible, base_language(language)):
        end = start + len(sentence.rstrip())
        if end == start or _goes_on(
            visible[max(0, end - 80) : end], visible[end : end + 80], language
        ):
            continue
        cut = offsets[end - 1] + 1
        while coded.startswith("</g", cut) and (closing := CODE.match(coded, cut)):
            cut = closing.end()
        # Without a space, a full stop is more often part of a name than the end of a sentence.
        joined = coded[cut - 1].isascii() and coded[cut : cut + 1].strip()
        if not joined and not pairs[cut]:
            cuts.append(cut)
    return cuts


def _goes_on(before: str, after: str, language: str) -> bool:
    """Whether a sentence goes on where sentencex, which knows few abbreviations, would end it."""
    data = language_data(language, "text")
    if before.split()[-1].lstrip("(\"'“„«") in data.get("titles", ()) or leads_on(before, language):
        return True
    if "\n" in after[: len(after) - len(after.lstrip())]:
        return False
    first = next((sign for sign in after if sign.isalnum()), "")
    if before[-1] in _CLOSING or after.lstrip().startswith(("—", "–")):  # "Yes!" she said.
        reporting = data.get("after_quotation", "(?!)")
        return first.islower() or bool(re.match(reporting, after.lstrip()))
    if not before.endswith("."):
        return after.lstrip().startswith((",", ";", ")"))
    if re.search(rf"\b{data.get('before_ordinal', '(?!)')} \d{{1,3}}\.$", before):
        return True
    if first.isdecimal() or first.islower():
        is_ordinal = first.islower() and before[-2:-1].isdecimal()
        return is_ordinal or _may_be_abbreviation(before, language)
    return bool(_INITIAL.search(before) and _INITIAL.match(after.lstrip()[:2])) or bool(
        _INITIALS.search(before)
    )


def _may_be_abbreviation(text: str, language: str) -> bool:
    """One that is listed, a single letter, or a short word that the language does not have."""
    word = last_word(text)
    if ends_in_abbreviation(text, language) or len(word) == 1:
        return True
    is_short = 0 < len(word) <= _LONGEST_ABBREVIATION and word.islower()
    return is_short and has_lemmas(language) and not is_known(word, language)


def _ended_sentences(text: str, language: str) -> Iterator[tuple[int, str]]:
    """Each sentence but the last, after its offset."""
    start = 0
    while start < len(text):
        found = sentencex.get_sentence_boundaries(language, text[start : start + _WINDOW])
        is_last = start + _WINDOW >= len(text)
        # A window's later sentences are read again in the next, which shows how they go on.
        starts = [each["start_index"] for each in found if each["start_index"] <= _WINDOW // 2]
        taken = len(found) if is_last else len(starts)
        yield from ((start + each["start_index"], each["text"]) for each in found[: taken - 1])
        start += _WINDOW if is_last else max(starts, default=0) or _WINDOW // 2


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
