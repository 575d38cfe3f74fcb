"""The stories of an IDML package in reading order, with their tables and footnotes."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from translation.formats.documents.indesign.flows import (
    Leaf,
    Path,
    paragraphs_of,
    rebuild,
)
from translation.formats.documents.indesign.language import Ranges
from translation.formats.documents.indesign.layout import MAP, frames_in_order, listed_parts
from translation.formats.documents.indesign.runs import as_leaves, read_leaves
from translation.formats.documents.inline import Token
from translation.formats.documents.omissions import HIDDEN, excerpt
from translation.formats.documents.packages import Package, Places
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.safe_xml import Element, text_of

_UNSHOWN = ("Note", "HiddenText")
_FLOWS = {"Cell": "table", "Footnote": "footnote", "Note": "note", "HiddenText": "hidden"}


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Layout(Package(data, spec.name, "an InDesign IDML file"), spec)


class _Layout:
    def __init__(self, package: Package, spec: ReadSpec) -> None:
        self._package, self._spec, self._places = package, spec, Places(package, spec)
        styles = [*listed_parts(package, "Styles"), MAP][0]
        self._ranges = Ranges(spec, package.root(styles))
        self._unread = {
            story.get("Self", ""): (part, story)
            for part in listed_parts(package, "Story")
            for story in package.root(part).iterchildren("Story")
        }
        self._flows: dict[Element, list[list[Leaf]]] = {}
        self._written: dict[Element, None] = {}
        frames = list(frames_in_order(package))
        for frame in frames:
            if not frame.is_hidden or spec.options.hidden:
                self._read_story(frame.story, frame.place)
        for frame in (frame for frame in frames if frame.story in self._unread):
            spec.omissions.add(HIDDEN, frame.place)
        for variable in package.root(MAP).iterfind(
            "TextVariable/CustomTextVariablePreference//Contents"
        ):
            name = next(variable.iterancestors("TextVariable")).get("Name", "")
            self._places.add_text(MAP, f"variable/{name[:80]}", variable, "Text variable")
        self.segments = self._places.segments

    def _read_story(self, story_id: str, place: str) -> None:
        if story_id in self._unread:
            part, story = self._unread.pop(story_id)
            self._read_flow(part, story, place, (f"{story_id[:80]}/{n}" for n in count(1)))

    def _read_flow(self, part: str, flow: Element, place: str, keys: Iterator[str]) -> None:
        paragraphs = self._flows[flow] = paragraphs_of(flow)
        for leaves in paragraphs:
            if text := [leaf for leaf in leaves if not leaf.ends_paragraph]:
                tokens, path = read_leaves(text)
                write = partial(self._write, flow, leaves, path)
                self._places.add(part, next(keys), tokens, place, write)
            for content, _ in leaves:
                if not isinstance(content, str):
                    self._read_within(part, content, place, keys)

    def _read_within(self, part: str, element: Element, place: str, keys: Iterator[str]) -> None:
        """What is anchored in a paragraph follows it."""
        if element.tag in _UNSHOWN and not self._spec.options.hidden:
            if text := "".join(map(text_of, element.iter("Content"))).strip():
                self._spec.omissions.add(HIDDEN, f"{place}, {excerpt(text)}")
        elif element.tag in _FLOWS:
            self._read_flow(
                part, element, f"{place.partition(',')[0]}, {_FLOWS[element.tag]}", keys
            )
        elif element.tag in ("TextFrame", "TextPath"):
            self._read_story(element.get("ParentStory", ""), place)
        elif element.get("ChangeType") != "DeletedText":
            for inner in element.iterchildren("*"):
                self._read_within(part, inner, place, keys)

    def _write(self, flow: Element, leaves: list[Leaf], path: Path, tokens: list[Token]) -> None:
        new = [*as_leaves(tokens, path), *(leaf for leaf in leaves if leaf.ends_paragraph)]
        leaves[:] = [Leaf(content, self._ranges.translated(path)) for content, path in new]
        self._written[flow] = None

    def write(self, targets: Targets) -> bytes:
        self._places.write(targets)
        for flow in self._written:
            rebuild(flow, [leaf for leaves in self._flows[flow] for leaf in leaves])
        return self._package.to_bytes()
