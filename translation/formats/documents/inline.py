"""From text and markup to coded text, and back."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.errors import InputError
from engine.text.codes import CODE, escape, is_well_nested, pieces
from translation.formats.documents.segments import printable


@dataclass(eq=False, slots=True)
class Mark:
    """A piece of markup: a lone code, or with an `end`, a paired one."""

    start: str
    end: str | None = None
    payload: Any = None  # whatever the format needs to write it again
    key: str = ""  # finds the same mark in an existing target, where `start` would not
    placeholder: bool = False  # stands for words, so it never leaves its sentence
    required: bool = True  # put back if a target leaves it out
    repeatable: bool = False
    ordered: bool = False  # syntax that is valid only in the order of the source


@dataclass(frozen=True, slots=True)
class Close:
    """The end of a paired mark, whose start is the mark itself."""

    mark: Mark


Token = str | Mark | Close


def mark_of(token: Mark | Close) -> Mark:
    return token.mark if isinstance(token, Close) else token


def markup(token: Mark | Close) -> str:
    return token.start if isinstance(token, Mark) else token.mark.end or ""


def spell(tokens: Iterable[Token]) -> str:
    """Text and markup as one string, for formats that escape nothing."""
    return "".join(token if isinstance(token, str) else markup(token) for token in tokens)


def join_text(tokens: Iterable[Token]) -> list[Token]:
    """The same tokens with neighbouring strings joined and empty ones dropped."""
    joined: list[Token] = []
    text: list[str] = []
    for token in tokens:
        if isinstance(token, str):
            text.append(token)
        else:
            joined += ["".join(text), token]
            text = []
    return [token for token in [*joined, "".join(text)] if token != ""]


def split_space(tokens: list[Token]) -> tuple[str, list[Token], str]:
    """The white space before, the tokens between, and the white space after."""
    tokens, before, after = list(tokens), "", ""
    if tokens and isinstance(first := tokens[0], str):
        tokens[0], before = first.lstrip(), first[: len(first) - len(first.lstrip())]
    if tokens and isinstance(last := tokens[-1], str):
        tokens[-1], after = last.rstrip(), last[len(last.rstrip()) :]
    return before, join_text(tokens), after


class Codes:
    """The marks of one segment, numbered from 1 in the order of its source."""

    __slots__ = ("_in_source", "_marks", "source")

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._marks: list[Mark] = []
        self.source = self.encode(tokens)
        self._in_source = len(self._marks)

    def encode(self, tokens: Sequence[Token]) -> str:
        """Coded text in which marks that the source has too get the same numbers as there."""
        known: dict[tuple[str, bool], list[int]] = defaultdict(list)
        for number, mark in enumerate(self._marks, 1):
            known[_identity(mark)].append(number)
        numbers: dict[Mark, int] = {}
        parts = []
        for token in tokens:
            if isinstance(token, str):
                parts.append(escape(token))
            elif isinstance(token, Close):
                parts.append(f"</g{numbers[token.mark]}>")
            else:
                numbers[token] = self._number(token, known[_identity(token)])
                parts.append(_tag(token, numbers[token]))
        return "".join(parts)

    def encode_known(self, tokens: Sequence[Token]) -> str:
        """The same for a suggestion, whose other markup is dropped since it cannot be written."""
        count = len(self._marks)
        coded = self.encode(tokens)
        del self._marks[count:]
        return CODE.sub(lambda code: code[0] if int(code[0].strip("</gx>")) <= count else "", coded)

    def _number(self, mark: Mark, unused: list[int]) -> int:
        if not unused:
            self._marks.append(mark)
            return len(self._marks)
        return unused[0] if mark.repeatable and len(unused) == 1 else unused.pop(0)

    @property
    def labels(self) -> dict[str, str]:
        labels = {}
        for number, mark in enumerate(self._marks, 1):
            labels[_tag(mark, number)] = printable(mark.start)
            if mark.end is not None:
                labels[f"</g{number}>"] = printable(mark.end)
        return labels

    @property
    def marks(self) -> list[Mark]:
        """The marks of the source, in order."""
        return self._marks[: self._in_source]

    def decode(self, coded: str, segment_id: str) -> list[Token]:
        """A target as tokens that are safe to write: nested, in order, and with nothing lost."""
        tokens = self._resolve(coded, segment_id)
        used = {token for token in tokens if isinstance(token, Mark)}
        # A target that brings markup of its own has replaced that of the source on purpose.
        if not used.isdisjoint(self._marks[self._in_source :]):
            return tokens
        for mark in self.marks:
            if mark.required and mark not in used:
                tokens += [mark] if mark.end is None else [mark, Close(mark)]
        return _in_order(tokens, self.marks)

    def _resolve(self, coded: str, segment_id: str) -> list[Token]:
        if not is_well_nested(coded):
            raise InputError(f"The paired codes in segment {segment_id} are not well nested.")
        labels, seen = self.labels, set()
        tokens: list[Token] = []
        for piece in pieces(coded):
            if isinstance(piece, str):
                tokens.append(piece)
                continue
            if piece.tag not in labels:
                raise InputError(
                    f"Segment {segment_id} has a code {piece.tag} that its source lacks."
                )
            mark = self._marks[piece.number - 1]
            if piece.tag in seen and not mark.repeatable:
                raise InputError(f"Segment {segment_id} has the code {piece.tag} more than once.")
            seen.add(piece.tag)
            tokens.append(Close(mark) if piece.kind == "close" else mark)
        return tokens


def _in_order(tokens: list[Token], source: list[Mark]) -> list[Token]:
    places = [i for i, token in enumerate(tokens) if isinstance(token, Mark) and token.ordered]
    present = {tokens[place] for place in places}
    for place, mark in zip(places, (mark for mark in source if mark in present), strict=True):
        tokens[place] = mark
    return tokens


def _identity(mark: Mark) -> tuple[str, bool]:
    return mark.key or mark.start, mark.end is None


def _tag(mark: Mark, number: int) -> str:
    return f"<x{number}/>" if mark.end is None else f"<g{number}>"


class Pairing:
    """Builds well-nested tokens from tags that may be unclosed, stray or overlapping."""

    def __init__(self) -> None:
        self.tokens: list[Token] = []
        self._open: list[tuple[str, Mark]] = []
        self._counts: dict[str, int] = defaultdict(int)

    def open(self, name: str, mark: Mark) -> None:
        """Add a start tag, which stays a lone mark until its end tag comes."""
        self._open.append((name, mark))
        self._counts[name] += 1
        self.tokens.append(mark)

    def close(self, name: str, end: Mark) -> Mark | None:
        """Add an end tag, and return the mark that it closes, if any."""
        while self._counts[name]:
            opened, mark = self._open.pop()
            self._counts[opened] -= 1
            if opened == name:
                mark.end, mark.ordered = end.start, False
                self.tokens.append(Close(mark))
                return mark
        self.tokens.append(end)
        return None
