"""The plural and select choices of ICU MessageFormat."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from translation.formats.documents.inline import Mark, Token

MAX_NESTING = 6  # where each branch is a segment, and their number grows with every level
_DEEPEST = 50
_HEAD = re.compile(
    r"\{\s*([\w.$-]+)\s*,\s*(plural|selectordinal|select)\s*,(?:\s*offset\s*:\s*\d+)?"
)
_SELECTOR = re.compile(r"\s*([^\s{}]+)\s*\{")
_TAIL = re.compile(r"\s*\}")
QUOTED = r"'[{}#](?:[^']|''){0,200}+'"
_SPECIAL = {True: re.compile(rf"''|{QUOTED}|[{{}}#]"), False: re.compile("[{}#]")}
_STAND_IN = "\ufffc"


class _MalformedError(Exception):
    pass


@dataclass(frozen=True)
class Count:
    """The `#` that stands for the number in a plural."""


@dataclass
class Branch:
    selector: str
    head: str
    message: "Message"


@dataclass
class Choice:
    variable: str
    kind: str
    head: str
    branches: list[Branch]
    tail: str


Message = list[str | Count | Choice]


def parse(text: str, has_quoting: bool = True) -> Message:
    """The parts of a message. One whose choices are malformed is plain text."""
    if not has_choice(text):
        return [text]
    try:
        return _message(text, 0, 0, False, _SPECIAL[has_quoting])[0]
    except _MalformedError:
        return [text]


def has_choice(text: str) -> bool:
    return bool(_HEAD.search(text))


def depth_of(message: Message) -> int:
    branches = (b for part in message if isinstance(part, Choice) for b in part.branches)
    return max((1 + depth_of(branch.message) for branch in branches), default=0)


def as_written(message: Message) -> str:
    return "".join(each if isinstance(each, str) else each.start for each in _flatten(message))


def _message(
    text: str, position: int, depth: int, counted: bool, special: re.Pattern[str]
) -> tuple[Message, int]:
    parts: Message = []
    start, braces = position, 0
    while match := special.search(text, position):
        position = match.end()
        if match[0] == "{" and (head := _HEAD.match(text, match.start())):
            choice, position = _choice(text, head, depth + 1, counted, special)
            parts += [text[start : match.start()], choice]
            start = position
        elif match[0] == "#" and counted and not braces:
            parts += [text[start : match.start()], Count()]
            start = position
        elif match[0] == "}" and depth and not braces:
            return [*parts, text[start : match.start()]], position
        else:
            braces = max(0, braces + (match[0] == "{") - (match[0] == "}"))
    if depth:
        raise _MalformedError
    return [*parts, text[start:]], len(text)


def _choice(
    text: str, head: re.Match[str], depth: int, counted: bool, special: re.Pattern[str]
) -> tuple[Choice, int]:
    if depth > _DEEPEST:
        raise _MalformedError
    branches, position = [], head.end()
    while selector := _SELECTOR.match(text, position):
        message, position = _message(
            text, selector.end(), depth, counted or head[2] != "select", special
        )
        branches.append(Branch(selector[1], selector[0], message))
    tail = _TAIL.match(text, position)
    if not branches or not tail:
        raise _MalformedError
    return Choice(head[1], head[2], head[0], branches, tail[0]), tail.end()


def protect_syntax(tokens: list[Token]) -> list[Token]:
    """The tokens with a mark for the syntax between one branch's text and the next's."""
    strings = [token for token in tokens if isinstance(token, str)]
    if not any("{" in text for text in strings) or any(_STAND_IN in text for text in strings):
        return tokens
    message = parse("".join(token if isinstance(token, str) else _STAND_IN for token in tokens))
    others = (token for token in tokens if not isinstance(token, str))
    protected: list[Token] = []
    for token in _flatten(message):
        if isinstance(token, str):
            first, *rest = token.split(_STAND_IN)
            protected += [first, *(part for text in rest for part in (next(others), text))]
        elif _STAND_IN in token.start:
            return tokens
        else:
            protected.append(token)
    return protected


def count_mark() -> Mark:
    return Mark("#", placeholder=True, required=False, repeatable=True)


def _flatten(message: Message) -> Iterator[str | Mark]:
    for part in message:
        if isinstance(part, Choice):
            syntax = part.head
            for branch in part.branches:
                yield Mark(syntax + branch.head, placeholder=True, ordered=True)
                yield from _flatten(branch.message)
                syntax = "}"
            yield Mark(syntax + part.tail, placeholder=True, ordered=True)
        else:
            yield count_mark() if isinstance(part, Count) else part
