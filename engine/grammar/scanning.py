"""Cutting a grammar's text into statements, and those into tokens."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from engine.grammar.features import Pattern, value_of

BARE = re.compile(r"""(?:(?!->)[^\s"\[\](),:=/^#])+""")
NAME = re.compile(r"[^\W\d][\w.-]*(?<!-)")
_TOKEN = re.compile(
    rf"""(?P<text>"(?:[^"\\]|\\.)*") | (?P<features>\[[^\[\]]*\]) | (?P<comment>\#.*)
       | (?P<mark>->|=>|[(),:=/^]) | (?P<bare>{BARE.pattern}) | (?P<stray>".*|\S)""",
    re.VERBOSE,
)
_FEATURE = re.compile(r"(\w+)=([?@]\w+|[\w.'-]+(?:\|[\w.'-]+)*)|([?@](\w+))")
_STRAYS = {'"': "A quotation mark is not closed.", "[": "A [ is not closed."}

Item = TypeVar("Item")


class Token(NamedTuple):
    kind: str
    text: str
    line: int


class Mistake(Exception):
    def __init__(self, line: int, message: str) -> None:
        self.line, self.message = line, message


def scan(text: str) -> Iterator["Cursor"]:
    """A cursor for each statement. An indented line continues the one before."""
    tokens: list[Token] = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.removeprefix("\ufeff")), 1):
        found = [Token(each.lastgroup or "", each[0], number) for each in _TOKEN.finditer(line)]
        found = [token for token in found if token.kind != "comment"]
        if found and tokens and not line[0].isspace():
            yield Cursor(tokens)
            tokens = []
        tokens += found
    if tokens:
        yield Cursor(tokens)


class Cursor:
    def __init__(self, tokens: list[Token]) -> None:
        self.line = tokens[0].line
        self._tokens, self._at = [*tokens, Token("end", "", tokens[-1].line)], 0

    @property
    def next(self) -> Token:
        return self._tokens[self._at]

    def take(self) -> str:
        self._at += 1
        return self._tokens[self._at - 1].text

    def accept(self, text: str) -> bool:
        return self.next.text == text and bool(self.take())

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.expected(f"'{text}'")

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.expected("the end of the statement")

    def expected(self, what: str) -> Mistake:
        kind, text, line = self.next
        if kind == "stray" and text[0] in _STRAYS:
            return Mistake(line, _STRAYS[text[0]])
        found = repr(text[:40]) if text else "nothing"
        return Mistake(line, f"Expected {what}, but found {found}.")

    def name(self, what: str) -> str:
        if not NAME.fullmatch(self.next.text):
            raise self.expected(what)
        return self.take()

    def text(self) -> str:
        if self.next.kind != "text":
            raise self.expected("a text in quotation marks")
        return re.sub(r"\\(.)", r"\1", self.take()[1:-1])

    def words(self, until: str = "") -> tuple[str, ...]:
        """One word or more, each bare or in quotation marks."""
        words = []
        while self.next.kind in ("bare", "text") and self.next.text != until:
            words.append(self.text() if self.next.kind == "text" else self.take())
        if not words or not all(word.strip() for word in words):
            raise self.expected("a word")
        return tuple(words)

    def phrase(self) -> str:
        return " ".join(self.words())

    def features(self) -> Pattern:
        if self.next.kind != "features":
            return ()
        line, values = self.next.line, {}
        for part in self.take()[1:-1].replace(",", " ").split():
            if not (match := _FEATURE.fullmatch(part)):
                raise Mistake(line, f"{part[:40]!r} is not a feature such as n=sg, n=sg|pl or ?n.")
            if (name := match[1] or match[4]) in values:
                raise Mistake(line, f"The feature {name} is given twice.")
            values[name] = value_of(match[2] or match[3])
        return tuple(sorted(values.items()))

    def listed(self, read: Callable[["Cursor"], Item]) -> tuple[Item, ...]:
        items = [read(self)]
        while self.accept(",") and self.next.kind != "end":
            items.append(read(self))
        return tuple(items)
