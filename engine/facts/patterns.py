"""Conditions on the words round a word, which data files write as regular expressions."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import regex

from engine.text.tokens import SPACE, Word

EDGE = "¶"  # stands before the first word and after the last
HEAD = "@"  # stands for the role noun with which others agree

_NAMED = regex.compile(r"(?<!\\p)\{([a-z_]+)\}")
_COMMON = {
    "word": r"\S\S+|[^\s,.;:!?–¶]",
    "words": r"(?: {word})*",
    "head": HEAD + r"\S+",
    "stop": r"[¶.!?:;…]|<x\d+/>",
    "start": r"""{stop}(?: ["„“«‚(¿¡*•–])*|[(„«¿¡]""",
    "pause": r"{start}|[,–]",
    "end": r"""[¶.!?:…,;–)]|\.\.\.|["“”»](?= [¶.,])""",
    "question": r"(?:[^\s.!?¶]\S* )*\?",
}
_CONDITIONS = {
    "before": r"(?<=(?<!\S)(?:%s) )",
    "not_before": r"(?<!(?<!\S)(?:%s) )",
    "word": r"(?=(?:%s) )",
    "not_word": r"(?!(?:%s) )",
    "after": r"(?=\S+ (?:%s)(?!\S))",
    "not_after": r"(?!\S+ (?:%s)(?!\S))",
}


class Line(NamedTuple):
    """A text with one space between any two tokens, as patterns see it."""

    text: str
    offsets: list[int]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Line":
        offsets = accumulate((len(text) + 1 for text in texts), initial=len(EDGE) + 1)
        return cls(SPACE.join([EDGE, *texts, EDGE]), list(offsets))

    def fits(self, pattern: regex.Pattern, position: int) -> bool:
        return pattern.match(self.text, self.offsets[position]) is not None


def spelled(word: Word) -> str:
    """With one shape of apostrophe, and a dash told from a hyphen."""
    is_dash = word.text == "—" or (word.text == "-" and word.before == word.after == SPACE)
    return "–" if is_dash else word.text.replace("’", "'")


def compile_conditions(rule: Mapping[str, Any], named: Mapping[str, str]) -> regex.Pattern:
    source = "".join(shape % rule[key] for key, shape in _CONDITIONS.items() if key in rule)
    known = {**_COMMON, **named}
    while _NAMED.search(source):
        source = _NAMED.sub(lambda name: f"(?:{known[name[1]]})", source)
    return regex.compile(source, regex.IGNORECASE)
