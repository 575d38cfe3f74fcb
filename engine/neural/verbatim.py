"""Finding what a model must not translate or cannot spell, and the part that it plays."""

import re
import unicodedata
from collections.abc import Callable, Iterator

import regex

from engine.neural.locales import DATE
from engine.text.codes import CODE
from engine.text.lemmas import has_lemmas, is_known

LONE = "\ufffc"  # a lone code, in the text as a reader sees it
_VERBATIM = re.compile(
    rf"""{LONE}
    | (?:(?:https?|ftp|file)://|\bwww\.)[^\s<>"{LONE}]{{0,2000}}[\w/=\#]
    | (?<![\w.+-])[\w.+-]{{1,64}}@[\w-]+(?:\.[\w-]+)+ | (?<![\w@])@\w{{2,}}
    | \{{\{{[^{{}}\n]{{1,200}}\}}\}} | [$%]?\{{[^{{}}\s]{{0,80}}\}} | \$[A-Z][A-Z_\d]+\$?
    | (?<![\d%])%(?:\(\w+\)|\d+\$)?[-+0]?\d*(?:\.\d+)?l{{0,2}}[sdifu@](?![a-zA-Z])
    | (?<![\w%])%(?:[1-9](?![\w$])|[A-Z][A-Z_]{{2,}}%?)
    | `[^`\n]{{1,200}}` | (?P<tag></?[A-Za-z][\w:-]*(?:\s[^<>]{{0,500}}=[^<>]{{0,500}})?\ ?/?>)
    | (?<![\w/])(?:[A-Za-z]:\\|~?/[\w.-]+/)[\w./\\-]*\w | (?P<date>{DATE.pattern})
    | (?P<wrap>(?<=[\w,])\ ?\r?\n(?=[a-zà-ÿ]))""",
    re.VERBOSE,
)
_SPELT = regex.compile(r"[[\p{L}\p{M}\p{N}\u00ad]--[\p{Han}\p{Hiragana}\p{Thai}]]+|\X", regex.V1)
_COUNT = re.compile(r"%[\d$]*l*[diu]$|count|num|total|^\W*n\W*$", re.IGNORECASE)
_PLURAL = re.compile(r" (?!has\b|was\b|does\b)[a-z]{2,}[^\Wsu]s(?=[.,!?]|$| (?:left|\w+ed)\b)")
_DETERMINER = re.compile(r"\b(?:the|your|my|our|all|these) $", re.IGNORECASE)


def verbatim_spans(text: str, can_spell: Callable[[str], bool]) -> Iterator[tuple[int, int, str]]:
    """In order, with their kind. Spans that touch are one, as is a run of foreign words."""
    spans = [
        (found.start(), found.end(), found.lastgroup or "") for found in _VERBATIM.finditer(text)
    ]
    if not all(map(can_spell, set(text))):
        spans += [
            (found.start(), found.end(), "word" if found[0][0].isalnum() else "sign")
            for found in _SPELT.finditer(text)
            if found[0] != LONE and not all(map(can_spell, found[0]))
        ]
    merged: list[tuple[int, int, str]] = []
    for start, end, kind in sorted(spans, key=lambda span: (span[0], -span[1])):
        first, last, other = merged[-1] if merged else (0, -2, "")
        if end <= last:
            continue
        if start <= last or (kind == other == "word" and text[last:start] == " "):
            merged[-1] = first, end, kind if kind == other else ""
        else:
            merged.append((start, end, kind))
    return iter(merged)


def is_markup(left: str, span: str, right: str, kind: str) -> bool:
    """Whether a span is no word of the sentence: it clings to one, or is a picture at an end."""
    if kind == "wrap" or left[-1:].isalnum() or right[:1].isalnum():
        return True
    if re.search(r"\w[.,;:!?]$", left) or (kind == "tag" and span.endswith("/>")):
        return True
    is_picture = kind == "sign" and unicodedata.category(span[0]) == "So"
    return is_picture and not (left.strip() and right.strip()[:1].isalnum())


def stands_between_words(left: str, right: str, language: str) -> bool:
    """Whether markup with text on both sides stands between two words, and not inside one."""
    if not (re.search(r"[\w.,;:!?]$", left) and right[:1].isalnum()):
        return False
    word = re.split(r"\W", left)[-1] + re.split(r"\W", right)[0]
    is_inside = left[-1].isalpha() and right[0].islower()
    return not (is_inside and has_lemmas(language) and is_known(word, language))


def is_count(left: str, coded: str, right: str) -> bool:
    """Whether a placeholder stands for a number, by its name or by an English plural after it."""
    is_named = coded[0] in "{%$" and _COUNT.search(coded)
    counts = is_named or (CODE.match(coded) and _PLURAL.match(right))
    return bool(counts) and not _DETERMINER.search(left)
