"""Conditions on the words round a word, which data files write as regular expressions."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import regex

from engine.errors import InputError
from engine.text.tokens import SPACE, Word

EDGE = "¶"  # stands before the first word and after the last
HEAD = "@"  # starts the label of a word with which others agree

_NAMED = regex.compile(r"(?<!\\p)\{([a-z_]+)\}")
_COMMON = {
    "word": r"\S\S+|[^\s,.;:!?–¶]",
    "words": r"(?: {word})*",
    "head": HEAD + r"\S+",
    "stop": r"[¶.!?:;…]|<x\d+/>",
    "start": r"""{stop}(?: ["„“«‚(¿¡*•–])*|[(„«¿¡]|, ["“]""",
    "pause": r"{start}|[,–]",
    "end": r"""[¶.!?:…,;–)]|\.\.\.|["“”»](?= [¶.,])""",
    "question": r"(?:[^\s.!?¶]\S* )*\?",
}
CONDITIONS = {  # the cheapest first
    "word": r"(?=(?:%s) )",
    "not_word": r"(?!(?:%s) )",
    "before": r"(?<=(?<!\S)(?:%s) )",
    "not_before": r"(?<!(?<!\S)(?:%s) )",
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
    source = "".join(shape % rule[key] for key, shape in CONDITIONS.items() if key in rule)
    try:
        return regex.compile(_expanded(source, {**_COMMON, **named}), regex.IGNORECASE)
    except (regex.error, RecursionError) as error:
        raise InputError(f"The pattern {source!r} of a fact is not valid: {error}.") from error


def _expanded(source: str, known: Mapping[str, str]) -> str:
    def entry(name: regex.Match) -> str:
        if name[1] not in known:
            raise InputError(f"The pattern {name[0]} of a fact is missing, or holds itself.")
        others = {key: value for key, value in known.items() if key != name[1]}
        return f"(?:{_expanded(known[name[1]], others)})"

    return _NAMED.sub(entry, source)
