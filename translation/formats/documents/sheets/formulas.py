"""Quoted text in formulas, which follows the translation of the cells that it is compared with."""

import re
from collections import defaultdict
from collections.abc import Iterable

from translation.formats.documents.omissions import excerpt
from translation.formats.documents.segments import ReadSpec

FORMULA_TEXT = "Text inside formulas"
_QUOTED = re.compile(r"""'(?:[^']|'')*'|"((?:[^"]|"")*)\"""")
_COMPARISON = re.compile(r"(<>|[<>]?=?)(.*)", re.S)
_NOT_WORDS = re.compile(r"(?i)[dmyhs#0\W]*|\S*[/\\!]\S*|\$?[a-z]{1,3}\$?\d+(?::.*)?")
_LONGEST = 255  # Excel's limit on one quoted text


def literals(formula: str, is_list: bool = False) -> list[str]:
    """`is_list` is for Excel's choices, which stand in one text with commas between them."""
    texts = [match[1].replace('""', '"') for match in _QUOTED.finditer(formula) if match[1]]
    parts = [part for text in texts for part in (text.split(",") if is_list else [text])]
    return [text for part in parts if not _NOT_WORDS.fullmatch(text := _operand(part)[1].strip())]


def _operand(literal: str) -> tuple[str, str]:
    """A criterion may start with a comparison, as in "<>Sold out"."""
    match = _COMPARISON.match(literal)
    return (match[1], match[2]) if match else ("", literal)


class Literals:
    """`cells` gives each cell's text before and after the export."""

    def __init__(self, cells: Iterable[tuple[str, str]], spec: ReadSpec) -> None:
        self._spec = spec
        self._texts: dict[str, set[str]] = defaultdict(set)
        for before, after in cells:
            self._texts[before.strip().casefold()].add(after.strip())

    def note_omissions(self, formula: str, place: str, is_list: bool = False) -> None:
        if any(text.casefold() not in self._texts for text in literals(formula, is_list)):
            self._spec.omissions.add(FORMULA_TEXT, place)

    def follow(self, formula: str, place: str, is_list: bool = False) -> str:
        def rewrite(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            text = match[1].replace('""', '"')
            parts = text.split(",") if is_list else [text]
            new = ",".join(self._translated(part, place, is_list) for part in parts)
            if new != text and len(new) > _LONGEST:
                self._warn(place, text, "its translation is too long for a formula")
                return match[0]
            return '"' + new.replace('"', '""') + '"'

        return _QUOTED.sub(rewrite, formula)

    def _translated(self, literal: str, place: str, is_list: bool) -> str:
        comparison, text = _operand(literal)
        key = text.strip().casefold()
        texts = self._texts.get(key, set())
        if not literals(f'"{text}"') or all(each.casefold() == key for each in texts):
            return literal
        if len({each.casefold() for each in texts}) > 1:
            self._warn(place, text, "the cells with that text now differ")
        elif is_list and "," in min(texts):
            self._warn(place, text, "its translation has a comma, which would split the choice")
        else:
            return comparison + text.replace(text.strip(), min(texts))
        return literal

    def _warn(self, place: str, text: str, reason: str) -> None:
        self._spec.warn(f"The formula in {place} still has {excerpt(text)}: {reason}.")
