"""Lines of raw text, as the commands that need no database take and give them."""

import re
import sys
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError
from engine.selection.draft import Draft
from engine.text.codes import CODE, escape, is_coded, is_well_nested, unescape
from translation.formats.decoding import decode_text


def standard_input(language: str, encoding: str | None = None) -> list[str]:
    return _lines(sys.stdin.buffer.read(), "The input", language, encoding)


def lines_beside(path: Path, wanted: int, language: str) -> list[str]:
    """The lines of a file that has one for each line of the input."""
    lines = _lines(path.read_bytes(), str(path), language)
    if len(lines) < wanted or "".join(lines[wanted:]).strip():
        raise InputError(
            f"{path} needs a line for each line of the input, but has {len(lines)} for {wanted}."
        )
    return lines


def _lines(data: bytes, name: str, language: str, encoding: str | None = None) -> list[str]:
    if not data.strip():
        return [""] * len(data.splitlines())
    return decode_text(data, name, encoding, languages=[language]).removesuffix("\n").split("\n")


def like_line(coded: str, line: str) -> str:
    """A translation, escaped only if the line that it translates was."""
    return coded if _is_escaped(line) else unescape(coded)


def coded_like_line(start: str, line: str) -> str:
    """The start of a line's translation as coded text. Its pairs of codes may still be open."""
    if _is_escaped(line):
        return start
    parts = re.split(f"({CODE.pattern})", start)
    return "".join(part if n % 2 and part in line else escape(part) for n, part in enumerate(parts))


def draft_like_line(draft: Draft, line: str) -> Draft:
    if _is_escaped(line):
        return draft
    choices = tuple(
        replace(
            choice,
            start=len(unescape(draft.text[: choice.start])),
            end=len(unescape(draft.text[: choice.end])),
            options=tuple(replace(each, text=unescape(each.text)) for each in choice.options),
        )
        for choice in draft.choices
    )
    return replace(draft, text=unescape(draft.text), choices=choices)


def _is_escaped(line: str) -> bool:
    return is_coded(line) and is_well_nested(line)
