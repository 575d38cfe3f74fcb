"""The runs of a paragraph as text and marks.

Word cuts text into runs for reasons that nobody sees, such as revision ids and proofing marks.
Those cuts are dropped. Formatting becomes a pair only where it differs from the text around it.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from translation.formats.documents.inline import Close, Mark, Token
from translation.formats.documents.word.styles import Style, style_of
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


class Piece(NamedTuple):
    """An element, and the run that it lay in, if it did."""

    element: Element
    run: Element | None = None


@dataclass(slots=True)
class Markup:
    """What a mark writes. Text inside a pair has its style, and goes into its container."""

    start: list[Piece] = field(default_factory=list)
    end: list[Piece] = field(default_factory=list)
    container: Element | None = None
    style: Style | None = None


class _Text(NamedTuple):
    text: str
    style: Style


@dataclass(slots=True)
class _Group:
    mark: Mark
    items: list["_Item"]


_Item = _Text | Mark | _Group


def read_runs(paragraph: Element) -> tuple[list[Token], Style]:
    """The tokens, and the style of the text that lies in no pair."""
    cursor = _cursor_bookmark(paragraph)
    items = _with_fields(_items(paragraph, cursor))
    items += [_lone(Piece(element)) for element in cursor]
    return _styled(items)


def content_of(container: Element) -> Element:
    return next(container.iterchildren("{*}sdtContent"), container)


def attribute(element: Element, name: str) -> str:
    return element.get(element.tag.removesuffix(local_name(element)) + name) or ""


def _cursor_bookmark(paragraph: Element) -> list[Element]:
    """Word marks where the cursor last was, which is often in the middle of a word."""
    marks = list(paragraph.iterchildren("{*}bookmarkStart", "{*}bookmarkEnd"))
    ids = {attribute(mark, "id") for mark in marks if attribute(mark, "name") == "_GoBack"}
    return [mark for mark in marks if attribute(mark, "id") in ids]


def _items(parent: Element, skipped: list[Element]) -> Iterator[_Item]:
    for element in content_of(parent):
        name = local_name(element)
        if name == "r":
            yield from _run_items(element)
        elif name in PROPERTIES or name in _DROPPED or element in skipped:
            continue
        elif name not in _OPAQUE and _holds_words(element, name):
            label = f"{_LABELS.get(name, name)} {attribute(element, 'instr')}".strip()
            mark = Mark(f"<{label}>", f"</{_LABELS.get(name, name)}>", Markup(container=element))
            yield _Group(mark, _with_fields(_items(element, skipped)))
        else:
            yield _lone(Piece(element))


def _holds_words(element: Element, name: str) -> bool:
    text = "".join(t.text or "" for t in element.iter("{*}t"))
    return any(map(str.isalpha, text)) if name == "fldSimple" else bool(text)


def _run_items(run: Element) -> Iterator[_Item]:
    style = style_of(run)
    for element in run:
        name = local_name(element)
        if name == "t":
            yield from [_Text(element.text.replace("\n", " "), style)] if element.text else []
        elif name == "noBreakHyphen":
            yield _Text("\u2011", style)
        elif name not in _DROPPED:
            yield _lone(Piece(element, run))


def _lone(piece: Piece) -> Mark:
    name = local_name(piece.element)
    is_boundary = name.endswith(("Start", "End", "fldChar", "nstrText"))
    return Mark(
        f"<{_LABELS.get(name, name)}/>",
        payload=Markup([piece]),
        placeholder=name in _IN_SENTENCE,
        ordered=is_boundary,
    )


def _field_part(item: _Item) -> str:
    if not isinstance(item, Mark) or len(item.payload.start) != 1:
        return ""
    return attribute(item.payload.start[0].element, "fldCharType")


def _is_tab(item: _Item) -> bool:
    return isinstance(item, Mark) and item.start == "<tab/>"


def _with_fields(items: Iterator[_Item]) -> list[_Item]:
    """A field that begins and ends here becomes one code, so that its parts stay together."""
    result: list[_Item] = []
    begun: list[int] = []
    for item in items:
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


def _field(items: list[_Item]) -> list[_Item]:
    cut = next(
        (at + 1 for at, item in enumerate(items) if _field_part(item) == "separate"), len(items) - 1
    )
    head = [item for item in items[:cut] if isinstance(item, Mark) and item.end is None]
    if len(head) < cut or not isinstance(items[-1], Mark):
        return items
    start = [piece for mark in head for piece in mark.payload.start]
    code = "".join(p.element.text or "" for p in start if local_name(p.element) == "instrText")
    label, end, shown = " ".join(["field", *code.split()]), items[-1].payload.start, items[cut:-1]
    if all(isinstance(item, _Text) and not any(map(str.isalpha, item.text)) for item in shown):
        runs = dict.fromkeys(item.style.run for item in shown if isinstance(item, _Text))
        number = [
            Piece(t, run)
            for run in runs
            if run is not None
            for t in run.iterchildren("{*}t", "{*}noBreakHyphen")
        ]
        return [Mark(f"<{label}/>", payload=Markup(start + number + end), placeholder=True)]
    return [_Group(Mark(f"<{label}>", "</field>", Markup(start, end)), shown)]


def _styled(items: list[_Item]) -> tuple[list[Token], Style]:
    base = _base_style([item for item in items if isinstance(item, _Text)])
    tokens: list[Token] = []
    current, opened = base, None
    for item in items:
        style = _style_for(item, current) if isinstance(item, _Text) else base
        if style.properties != current.properties:
            tokens += [Close(opened)] if opened else []
            current, opened = style, None
            if style.properties != base.properties:
                opened = Mark(
                    f"<{style.label}>",
                    f"</{style.label}>",
                    Markup(style=style),
                    required=False,
                    repeatable=True,
                )
                tokens.append(opened)
        if isinstance(item, _Group):
            inside, item.mark.payload.style = _styled(item.items)
            tokens += [item.mark, *inside, Close(item.mark)]
        else:
            tokens.append(item.text if isinstance(item, _Text) else item)
    return tokens + ([Close(opened)] if opened else []), base


def _style_for(item: _Text, current: Style) -> Style:
    is_unseen = item.text.isspace() and not (item.style.shows_on_space or current.shows_on_space)
    return current if is_unseen else item.style


def _base_style(texts: list[_Text]) -> Style:
    """The plainest style, and of those the most used."""
    texts = [text for text in texts if text.text.strip()] or texts
    lengths: Counter[object] = Counter()
    for text in texts:
        lengths[text.style.properties] += len(text.text)
    styles = (text.style for text in texts)
    return min(styles, key=lambda s: (len(s.properties), -lengths[s.properties]), default=Style(()))
