"""Lines of raw text, as the commands that need no database take and give them."""

import sys
from argparse import ArgumentParser
from dataclasses import replace

from engine.selection.draft import Draft
from engine.text.codes import CODE, escape, is_coded, unescape
from translation.formats.decoding import decode_text


def add_language_arguments(parser: ArgumentParser, targets: str = "the target language") -> None:
    parser.add_argument(
        "--from", dest="source", required=True, metavar="LANGUAGE", help="the source language"
    )
    parser.add_argument("--to", dest="target", required=True, metavar="LANGUAGE", help=targets)


def standard_input(language: str, encoding: str | None = None) -> list[str]:
    data = sys.stdin.buffer.read()
    if not data.strip():
        return [""] * len(data.splitlines())
    text = decode_text(data, "The input", encoding, languages=[language])
    return text.removesuffix("\n").split("\n")


def as_coded(line: str) -> str:
    """A line from `extract` is coded text already. In any other, only the codes are not literal."""
    if is_coded(line):
        return line
    literals, codes = map(escape, CODE.split(line)), [*CODE.findall(line), ""]
    return "".join(literal + code for literal, code in zip(literals, codes, strict=True))


def like_line(coded: str, line: str) -> str:
    """A translation, escaped only if the line that it translates was."""
    return coded if is_coded(line) else unescape(coded)


def draft_like_line(draft: Draft, line: str) -> Draft:
    if is_coded(line) or not any(
        "&" in each.text for each in (draft, *(o for c in draft.choices for o in c.options))
    ):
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
