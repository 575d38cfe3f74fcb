"""Coded text, the form in which segments are stored and passed around.

`<g1>...</g1>` is a paired code and `<x2/>` a lone one; a literal `&` or `<` is `&amp;` or `&lt;`.
"""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Literal, NamedTuple

CODE = re.compile(r"</?g\d{1,9}>|<x\d{1,9}/>", re.ASCII)
ENTITY = re.compile("&amp;|&lt;")


class Code(NamedTuple):
    kind: Literal["open", "close", "lone"]
    number: int
    start: int
    end: int

    @property
    def tag(self) -> str:
        return {"open": "<g{}>", "close": "</g{}>", "lone": "<x{}/>"}[self.kind].format(self.number)


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;")


def unescape(text: str) -> str:
    return text.replace("&lt;", "<").replace("&amp;", "&")


def plain(coded: str) -> str:
    """The text that a reader sees, without its codes."""
    return unescape(CODE.sub("", coded))


def find_codes(coded: str) -> Iterator[Code]:
    for match in CODE.finditer(coded):
        tag, number = match[0], int(match[0].strip("</gx>"))
        if tag[1] == "x":
            yield Code("lone", number, *match.span())
        else:
            yield Code("close" if tag[1] == "/" else "open", number, *match.span())


def pieces(coded: str) -> Iterator[str | Code]:
    """Codes, and the literal text between them, in order."""
    position = 0
    for code in find_codes(coded):
        if code.start > position:
            yield unescape(coded[position : code.start])
        yield code
        position = code.end
    if position < len(coded):
        yield unescape(coded[position:])


def is_well_nested(coded: str) -> bool:
    opened: list[int] = []
    for code in find_codes(coded):
        if code.kind == "open":
            opened.append(code.number)
        elif code.kind == "close" and (not opened or opened.pop() != code.number):
            return False
    return not opened


def pairs_around(coded: str) -> list[int]:
    """For each offset, the number of pairs that a cut there would part."""
    opened, steps = [], [0] * (len(coded) + 1)
    for code in find_codes(coded):
        if code.kind == "open":
            opened.append(code.start)
        elif code.kind == "close" and opened:
            steps[opened.pop() + 1] += 1
            steps[code.end] -= 1
    return list(accumulate(steps))


def is_coded(line: str) -> bool:
    """Whether a line of unknown kind is coded text: it uses the notation, and breaks it nowhere."""
    literal = ENTITY.sub("", CODE.sub("", line))
    return literal != line and "&" not in literal and "<" not in literal


def as_coded(line: str) -> str:
    """A line of unknown kind as coded text. Unless it is that already, only its codes are kept."""
    if not is_well_nested(line):
        return escape(line)
    if is_coded(line):
        return line
    literals, codes = map(escape, CODE.split(line)), [*CODE.findall(line), ""]
    return "".join(literal + code for literal, code in zip(literals, codes, strict=True))
