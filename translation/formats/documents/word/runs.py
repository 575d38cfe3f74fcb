"""The runs of a paragraph of Word or DrawingML as text and marks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeGuard

from translation.formats.documents.inline import Mark, Token
from translation.formats.documents.ruby import Ruby
from translation.formats.documents.runs import (
    HIDDEN_LABEL,
    Group,
    Item,
    Markup,
    Piece,
    Style,
    Text,
    join_runs,
)
from translation.formats.documents.word.styles import attribute, style_of
from translation.formats.safe_xml import Element, local_name

PROPERTIES = frozenset(
    {"pPr", "rPr", "sdtPr", "sdtEndPr", "smartTagPr", "customXmlPr", "fldData", "endParaRPr"}
)
_DROPPED = frozenset({"proofErr", "lastRenderedPageBreak", "softHyphen", "rPr", ""})
_OPAQUE = frozenset({"del", "moveFrom", "oMath", "oMathPara", "AlternateContent", "fld"})
_IN_SENTENCE = frozenset({"sym", "oMath", "fld", "fldSimple", "ruby", "sdt"})
_LABELS = {
    "br": "line break",
    "cr": "line break",
    "del": "deleted text",
    "ins": "inserted text",
    "hyperlink": "link",
    "sdt": "content control",
    "footnoteReference": "footnote",
    "endnoteReference": "endnote",
    "commentReference": "comment",
    "AlternateContent": "drawing",
    "pict": "drawing",
    "oMath": "formula",
}


@dataclass(frozen=True)
class RunReader:
    """`has_ruby` makes the base of a ruby text. Without it, the whole ruby is a mark."""

    style_of: Callable[[Element], Style] = style_of
    is_hidden: Callable[[Element], bool] | None = None
    has_ruby: bool = False

    def read(self, paragraph: Element) -> tuple[list[Token], Style]:
        """The tokens, and the style of the text that lies in no pair."""
        cursor = _cursor_bookmark(paragraph)
        items = _with_fields(self._items(paragraph, cursor))
        items += [_lone(Piece(element)) for element in cursor]
        return join_runs(items)

    def _items(self, parent: Element, skipped: list[Element]) -> Iterator[Item]:
        for element in content_of(parent):
            name = local_name(element)
            if name == "r":
                yield from self._run_items(element)
            elif name in PROPERTIES or name in _DROPPED or element in skipped:
                continue
            elif name not in _OPAQUE and _holds_words(element, name):
                label = f"{_LABELS.get(name, name)} {attribute(element, 'instr')}".strip()
                end = f"</{_LABELS.get(name, name)}>"
                mark = Mark(f"<{label}>", end, Markup(container=element))
                yield Group(mark, _with_fields(self._items(element, skipped)))
            else:
                yield _lone(Piece(element))

    def _run_items(self, run: Element) -> Iterator[Item]:
        style, is_hidden = self.style_of(run), self.is_hidden and self.is_hidden(run)
        for element in run:
            name = local_name(element)
            if name == "t" and is_hidden:
                yield Mark(HIDDEN_LABEL, payload=Markup([Piece(element, run)]))
            elif name == "t":
                yield from [Text(element.text.replace("\n", " "), style)] if element.text else []
            elif name == "noBreakHyphen":
                yield Text("\u2011", style)
            elif name == "ruby" and self.has_ruby:
                base = "".join(t.text or "" for t in element.iterfind("{*}rubyBase//{*}t"))
                yield Text(Ruby.of(base, _lone(Piece(element, run))), style)
            elif name not in _DROPPED:
                yield _lone(Piece(element, run))


def content_of(container: Element) -> Element:
    return next(container.iterchildren("{*}sdtContent"), container)


def _cursor_bookmark(paragraph: Element) -> list[Element]:
    """Word marks where the cursor last was, which is often in the middle of a word."""
    marks = list(paragraph.iterchildren("{*}bookmarkStart", "{*}bookmarkEnd"))
    ids = {attribute(mark, "id") for mark in marks if attribute(mark, "name") == "_GoBack"}
    return [mark for mark in marks if attribute(mark, "id") in ids]


def _holds_words(element: Element, name: str) -> bool:
    text = "".join(t.text or "" for t in element.iter("{*}t"))
    return any(map(str.isalpha, text)) if name == "fldSimple" else bool(text)


def _lone(piece: Piece) -> Mark:
    name = local_name(piece.element)
    is_boundary = name.endswith(("Start", "End", "fldChar", "nstrText"))
    return Mark(
        f"<{_LABELS.get(name, name)}/>",
        payload=Markup([piece]),
        placeholder=name in _IN_SENTENCE,
        ordered=is_boundary,
    )


def _field_part(item: Item) -> str:
    if not isinstance(item, Mark) or len(item.payload.start) != 1:
        return ""
    return attribute(item.payload.start[0].element, "fldCharType")


def _is_hidden(item: Item) -> TypeGuard[Mark]:
    return isinstance(item, Mark) and item.start == HIDDEN_LABEL


def _is_tab(item: Item) -> bool:
    return isinstance(item, Mark) and item.start == "<tab/>"


def _with_fields(items: Iterator[Item]) -> list[Item]:
    """A field that begins and ends here becomes one code, so that its parts stay together."""
    result: list[Item] = []
    begun: list[int] = []
    for item in items:
        if _is_hidden(item) and result and _is_hidden(last_hidden := result[-1]):
            last_hidden.payload.start += item.payload.start
            continue
        part = _field_part(item)
        if part == "begin":
            begun.append(len(result))
        result.append(item)
        if part == "end" and begun:
            start = begun.pop()
            result[start:] = _field(result[start:])
            # A page number after a tab is no part of the heading before it.
            if start and isinstance(last := result[-1], Mark) and _is_tab(result[start - 1]):
                last.placeholder = False
    return result


def _field(items: list[Item]) -> list[Item]:
    cut = next(
        (at + 1 for at, item in enumerate(items) if _field_part(item) == "separate"), len(items) - 1
    )
    head = [item for item in items[:cut] if isinstance(item, Mark) and item.end is None]
    if len(head) < cut or not isinstance(items[-1], Mark):
        return items
    start = [piece for mark in head for piece in mark.payload.start]
    code = "".join(p.element.text or "" for p in start if local_name(p.element) == "instrText")
    label, end, shown = " ".join(["field", *code.split()]), items[-1].payload.start, items[cut:-1]
    if all(isinstance(item, Text) and not any(map(str.isalpha, item.text)) for item in shown):
        runs = dict.fromkeys(item.style.run for item in shown if isinstance(item, Text))
        number = [
            Piece(t, run)
            for run in runs
            if run is not None
            for t in run.iterchildren("{*}t", "{*}noBreakHyphen")
        ]
        return [Mark(f"<{label}/>", payload=Markup(start + number + end), placeholder=True)]
    return [Group(Mark(f"<{label}>", "</field>", Markup(start, end)), shown)]
