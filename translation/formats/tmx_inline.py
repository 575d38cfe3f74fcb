"""TMX's inline elements to codes, and back."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal
from xml.sax.saxutils import escape as escape_xml

from engine.text.codes import escape, is_well_nested, pieces
from translation.formats.safe_xml import Element, local_name, text_of, xml_text

_TAGS = {"open": "<g{}>", "close": "</g{}>", "lone": "<x{}/>"}
_KINDS: dict[str, Literal["open", "close"]] = {"bpt": "open", "ept": "close"}


@dataclass(eq=False)
class _Mark:
    kind: Literal["open", "close", "lone"]
    markup: str
    # `i` joins an opening to its closing; `x` joins the same code in two languages.
    i: object
    x: str | None
    opener: "_Mark | None" = None
    number: int = 0


def read_segments(source: Element, target: Element) -> tuple[str, str, dict[str, str]]:
    """Both `seg` elements as coded text, numbered in source order, and each code's markup."""
    if not len(source) and not len(target):
        return escape(source.text or "").strip(), escape(target.text or "").strip(), {}
    sides = [list(_flatten(source)), list(_flatten(target))]
    marks = [[part for part in side if isinstance(part, _Mark)] for side in sides]
    _number(_pair_up(marks[0]), _pair_up(marks[1]))
    source_text, target_text = (
        "".join(escape(part) if isinstance(part, str) else _tag(part) for part in side).strip()
        for side in sides
    )
    codes = {_tag(mark): mark.markup for mark in marks[1] + marks[0] if mark.markup}
    return source_text, target_text, codes


def write_segment(coded: str, markup: Mapping[str, str]) -> str:
    """The content of a `seg` element."""
    paired = is_well_nested(coded)
    parts = []
    for piece in pieces(coded):
        if isinstance(piece, str):
            parts.append(escaped(piece))
            continue
        number, content = piece.number, escaped(markup.get(piece.tag, ""))
        if piece.kind == "lone" or not paired:
            parts.append(f'<ph x="{number}">{content}</ph>')
        elif piece.kind == "open":
            parts.append(f'<bpt i="{number}" x="{number}">{content}</bpt>')
        else:
            parts.append(f'<ept i="{number}">{content}</ept>')
    return "".join(parts)


def escaped(text: str) -> str:
    return escape_xml(xml_text(text), {'"': "&quot;", "\r": "&#13;"})


def _flatten(element: Element) -> Iterator[str | _Mark]:
    yield element.text or ""
    for child in element:
        name = local_name(child)
        if not name:
            yield child.text or ""  # An entity's reference, left as written.
        elif name in ("hi", "g", "mrk"):
            yield _Mark("open", "", child, child.get("x") or child.get("id"))
            yield from _flatten(child)
            yield _Mark("close", "", child, None)
        else:
            yield _Mark(_KINDS.get(name, "lone"), text_of(child), child.get("i"), child.get("x"))
        yield child.tail or ""


def _pair_up(marks: list[_Mark]) -> list[_Mark]:
    """The marks that need a number. TMX lets pairs overlap; such halves become lone codes."""
    opened: list[_Mark] = []
    counts: Counter[object] = Counter()
    for mark in marks:
        if mark.kind == "open":
            opened.append(mark)
            counts[mark.i] += 1
        while mark.kind == "close" and mark.opener is None and counts[mark.i]:
            last = opened.pop()
            counts[last.i] -= 1
            mark.opener = last if last.i == mark.i else None
    closed = {mark.opener for mark in marks}
    for mark in marks:
        if mark.opener is None and mark not in closed:
            mark.kind = "lone"
    return [mark for mark in marks if mark.kind != "close"]


def _number(source: list[_Mark], target: list[_Mark]) -> None:
    """A target code takes its source's number: by `x`, else by its markup, else by its turn."""
    for number, mark in enumerate(source, 1):
        mark.number = number
    for features in (("x",), ("markup", "i"), ("markup",), ()):
        taken = {mark.number for mark in target}
        free = _keyed([mark for mark in source if mark.number not in taken], features)
        for key, mark in _keyed([mark for mark in target if not mark.number], features).items():
            partner = free.get(key)
            if partner and (mark.x == partner.x or not (mark.x and partner.x)):
                mark.number = partner.number
    for number, mark in enumerate([mark for mark in target if not mark.number], len(source) + 1):
        mark.number = number


def _keyed(marks: list[_Mark], features: tuple[str, ...]) -> dict[tuple[object, int], _Mark]:
    seen: Counter[object] = Counter()
    keyed: dict[tuple[object, int], _Mark] = {}
    for mark in marks:
        key = (mark.kind, *(getattr(mark, feature) for feature in features))
        if None not in key:
            seen[key] += 1
            keyed[key, seen[key]] = mark
    return keyed


def _tag(mark: _Mark) -> str:
    return _TAGS[mark.kind].format((mark.opener or mark).number)
