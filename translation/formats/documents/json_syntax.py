"""JSON as a tree that knows where each value lies in the text. Comments are allowed."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn

from engine.errors import InputError

MAX_NESTING = 100
_SPACE = re.compile(r"(?:\s++|//[^\r\n]*+|/\*.*?\*/)*+", re.DOTALL)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
# Most members of a catalogue: a key and a string with no escapes, and the comma if there is one.
_PLAIN_MEMBER = re.compile(r'\s*+("[^"\\]*+")\s*+:\s*+("[^"\\]*+")\s*+(?:,|(?=\}))')
_LITERAL = re.compile(r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null")


@dataclass(slots=True)
class Node:
    """A value, with its key (or index) and where that key starts."""

    start: int
    end: int = 0
    text: str | None = None
    children: list["Node"] = field(default_factory=list)
    key: str = ""
    key_start: int = 0


def parse(text: str, name: str) -> Node:
    parser = _Parser(text, name)
    root = parser.value(depth=0)
    if parser.peek():
        parser.refuse("nothing more")
    return root


class _Parser:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name, self._position = text, name, 0

    def peek(self) -> str:
        space = _SPACE.match(self._text, self._position)
        self._position = space.end() if space else self._position
        return self._text[self._position : self._position + 1]

    def refuse(self, expected: str) -> NoReturn:
        line = self._text.count("\n", 0, self._position) + 1
        raise InputError(f"{self._name} is not valid JSON: {expected} was expected on line {line}.")

    def value(self, depth: int) -> Node:
        first = self.peek()
        node = Node(self._position)
        if first == '"':
            node.text = self._string()
        elif first in ("{", "["):
            node.children = self._members("}" if first == "{" else "]", depth + 1)
        elif literal := _LITERAL.match(self._text, self._position):
            self._position = literal.end()
        else:
            self.refuse("a value")
        node.end = self._position
        return node

    def _members(self, closing: str, depth: int) -> list[Node]:
        if depth > MAX_NESTING:
            raise InputError(f"{self._name} is nested beyond the limit of {MAX_NESTING} deep.")
        members: list[Node] = []
        self._position += 1
        while True:
            if closing == "}":
                members += self._plain_members()
            if self.peek() == closing:
                break
            key_start, key = self._position, str(len(members))
            if closing == "}":
                key = self._string()
                self._expect(":")
            members.append(self.value(depth))
            members[-1].key, members[-1].key_start = key, key_start
            if self.peek() != closing:
                self._expect(",")
        self._position += 1
        return members

    def _plain_members(self) -> Iterator[Node]:
        """Takes a run of them at one match each, which is several times as fast."""
        while found := _PLAIN_MEMBER.match(self._text, self._position):
            start, end = found.span(2)
            yield Node(start, end, found[2][1:-1], [], found[1][1:-1], found.start(1))
            self._position = found.end()

    def _expect(self, sign: str) -> None:
        if self.peek() != sign:
            self.refuse(repr(sign))
        self._position += 1

    def _string(self) -> str:
        match = _STRING.match(self._text, self._position)
        try:
            text: str = json.loads(match[0] if match else "", strict=False)
        except ValueError:
            self.refuse("a well-formed string")
        self._position += len(match[0]) if match else 0
        return text
