"""The leaves of a paragraph as text and marks, and a translation as leaves."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from translation.formats.documents.indesign.flows import (
    CHARACTERS,
    PARAGRAPHS,
    Leaf,
    Path,
)
from translation.formats.documents.inline import Close, Mark, Token, mark_of, markup
from translation.formats.documents.runs import Group, Item, Markup, Style, Text, join_runs
from translation.formats.safe_xml import Element, text_of

_SIGNS = {"\t": "tab", "\u2028": "line break", "\ufeff": "marker"}
_LABELS = {
    "HyperlinkTextSource": "link",
    "CrossReferenceSource": "cross-reference",
    "XMLElement": "tag",
    "Change": "tracked change",
    "TextVariableInstance": "variable",
}
_NAMES = {
    ("FontStyle", "Bold"): "bold",
    ("FontStyle", "Italic"): "italic",
    ("Underline", "true"): "underline",
}
_UNSEEN = re.compile(
    r"AppliedLanguage|Kerning.*|Tracking|OTFContextualAlternate|Ligatures|NoBreak|PageNumberType"
)
_FOOTNOTE_NUMBER = "4"


@dataclass(slots=True)
class _Wrapping(Markup):
    """A link or a tag, with the path of the text in it."""

    path: Path = ()


def read_leaves(leaves: list[Leaf]) -> tuple[list[Token], Path]:
    """The tokens, and the path of the text that lies in no pair."""
    shared = set(leaves[0].path).intersection(*(leaf.path for leaf in leaves))
    tokens, base = join_runs(list(_items(leaves, shared)))
    texts = (
        leaf for leaf in leaves if isinstance(leaf.content, str) and not _groups(leaf.path, shared)
    )
    model = next((leaf for leaf in texts if _range(leaf.path) is base.run), leaves[0])
    return tokens, _outside(model.path, shared)


def _groups(path: Path, shared: set[Element]) -> list[Element]:
    """The links and tags around a leaf that do not enclose all the others."""
    return [
        each for each in path if each.tag not in (PARAGRAPHS, CHARACTERS) and each not in shared
    ]


def _outside(path: Path, shared: set[Element]) -> Path:
    """The path without those, and without a range that would then lie right around another."""
    kept = [each for each in path if each not in _groups(path, shared)]
    doubled = [a for a, b in pairwise(kept) if a.tag == b.tag and a.tag in (PARAGRAPHS, CHARACTERS)]
    return tuple(each for each in kept if each not in doubled)


def _range(path: Path) -> Element | None:
    return next((each for each in reversed(path) if each.tag == CHARACTERS), None)


def _items(leaves: list[Leaf], shared: set[Element]) -> Iterator[Item]:
    for outermost, run in groupby(leaves, lambda leaf: _groups(leaf.path, shared)[:1]):
        members = list(run)
        if not outermost:
            yield from (item for leaf in members for item in _leaf_items(leaf))
            continue
        inside, label = shared | {outermost[0]}, _LABELS[outermost[0].tag]
        written = _Wrapping(container=outermost[0], path=_outside(members[0].path, inside))
        yield Group(Mark(f"<{label}>", f"</{label}>", written), list(_items(members, inside)))


def _leaf_items(leaf: Leaf) -> Iterator[Item]:
    if not isinstance(leaf.content, str):
        name = leaf.content.tag if isinstance(leaf.content.tag, str) else "number"
        is_words = (
            name in ("TextVariableInstance", "number") and leaf.content.text != _FOOTNOTE_NUMBER
        )
        yield Mark(f"<{_LABELS.get(name, name.lower())}/>", payload=leaf, placeholder=is_words)
        return
    for part in filter(None, re.split(f"([{''.join(_SIGNS)}])", leaf.content.replace("\xad", ""))):
        sign = Mark(f"<{_SIGNS.get(part)}/>", payload=Leaf(part, leaf.path))
        yield sign if part in _SIGNS else Text(part, _style(_range(leaf.path)))


def _style(characters: Element | None) -> Style:
    if characters is None:
        return Style(())
    settings = [(str(key), str(value)) for key, value in characters.items()]
    settings += [(each.tag, text_of(each).strip()) for each in characters.iterfind("Properties/*")]
    shown = (
        (_NAMES[key, value], "") if (key, value) in _NAMES else (key, value.rpartition("/")[2])
        for key, value in settings
        if not _UNSEEN.fullmatch(key) and not value.endswith("[No character style]")
    )
    return Style(tuple(sorted(shown)), characters)


def as_leaves(tokens: list[Token], path: Path) -> Iterator[Leaf]:
    stack = [path]
    for token in tokens:
        if isinstance(token, str) or mark_of(token).payload is None:
            yield Leaf(token if isinstance(token, str) else markup(token), stack[-1])
        elif isinstance(token, Close):
            stack.pop()
        elif token.end is None:
            yield Leaf(token.payload.content, _styled(stack[-1], _range(token.payload.path)))
        else:
            written = token.payload
            around = written.path if isinstance(written, _Wrapping) else stack[-1]
            stack.append(_styled(around, written.style.run))


def _styled(path: Path, characters: Element | None) -> Path:
    """A range that lies outside a link stays, because another would cut the link in two."""
    return (
        (*path[:-1], characters) if characters is not None and path[-1].tag == CHARACTERS else path
    )
