"""A story, a cell or a footnote as a flat list of leaves, and that list as XML again.

Ranges of paragraph and character style, links and tags nest in any order, and one range may hold
several paragraphs. So each leaf keeps the path of elements around it, and the tree is built anew.
"""

import re
from collections.abc import Iterator
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from translation.formats.documents.xml_files import append_text, attributes_of
from translation.formats.safe_xml import Element

PARAGRAPHS, CHARACTERS = "ParagraphStyleRange", "CharacterStyleRange"
_WRAPPERS = frozenset(
    {PARAGRAPHS, CHARACTERS, "HyperlinkTextSource", "CrossReferenceSource", "XMLElement", "Change"}
)
Path = tuple[Element, ...]


class Leaf(NamedTuple):
    """Text, or an element that holds none of the flow's."""

    content: str | Element
    path: Path

    @property
    def ends_paragraph(self) -> bool:
        return not self.path or (not isinstance(self.content, str) and self.content.tag == "Br")


def paragraphs_of(flow: Element) -> list[list[Leaf]]:
    """All its leaves, cut after each one that ends a paragraph."""
    paragraphs: list[list[Leaf]] = [[]]
    for leaf in _leaves(flow, ()):
        paragraphs[-1].append(leaf)
        paragraphs += [[]] if leaf.ends_paragraph else []
    return paragraphs


def _leaves(parent: Element, path: Path) -> Iterator[Leaf]:
    for element in parent:
        if element.tag == "Content":
            yield from [Leaf(element.text, path)] if element.text else []
            for instruction in element:  # a page number, a footnote's number or the like
                yield Leaf(instruction, path)
                yield from [Leaf(instruction.tail, path)] if instruction.tail else []
        elif _is_wrapper(element):
            yield from _leaves(element, (*path, element))
        elif element.tag != "Properties" or not path:
            yield Leaf(element, path)


def _is_wrapper(element: Element) -> bool:
    is_live = element.tag in _WRAPPERS and element.get("ChangeType") != "DeletedText"
    return is_live and any(each.tag != "Properties" for each in element)


def rebuild(flow: Element, leaves: list[Leaf]) -> None:
    """Elements are moved and not copied, since a table or a footnote holds flows of its own."""
    del flow[:]
    opened: list[tuple[Element, Element]] = []  # each element of the path, and its new copy
    for content, path in leaves:
        pairs = zip(opened, path, strict=False)
        shared = next((at for at, (old, new) in enumerate(pairs) if old[0] is not new), len(path))
        del opened[shared:]
        for wrapper in path[len(opened) :]:
            copy = emptied(wrapper)
            (opened[-1][1] if opened else flow).append(copy)
            opened.append((wrapper, copy))
        _append(opened[-1][1] if opened else flow, content)


def emptied(wrapper: Element) -> Element:
    """A copy that has the element's settings and nothing else."""
    copy = etree.Element(wrapper.tag, attributes_of(wrapper))
    copy.extend(map(deepcopy, wrapper.iterchildren("Properties")))
    return copy


def _append(parent: Element, content: str | Element) -> None:
    if isinstance(content, str) or content.tag is etree.PI:
        last = next(parent.iterchildren(reversed=True), None)
        parent = (
            last
            if last is not None and last.tag == "Content"
            else etree.SubElement(parent, "Content")
        )
    if isinstance(content, str):
        append_text(parent, re.sub(r"\r\n?|\n", "\u2028", content))
    else:
        content.tail = None
        parent.append(content)
