"""The styles that one part can use: what they come to, and new ones derived from them."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from itertools import count

from translation.formats.documents.opendocument.names import full
from translation.formats.safe_xml import Element, local_name

# The family of the style that each of these attributes names.
_FAMILIES = {
    "presentation:style-name": "presentation",
    "draw:style-name": "graphic",
    "table:style-name": "table-cell",
    "text:style-name": "paragraph",
}
_AFTER_STYLES = ("body", "master-styles")


class Styles:
    """`common` is the root of `styles.xml`, which holds the styles that have names of their own."""

    def __init__(self, root: Element, common: Element) -> None:
        self._root = root
        self._styles = {
            (style.get(full("style:family"), ""), style.get(full("style:name"), "")): style
            for holder in (*common.iterfind("{*}styles"), *root.iterfind("{*}automatic-styles"))
            for style in holder.iterchildren(full("style:style"), full("style:default-style"))
        }
        self._resolved: dict[tuple[str, str, str], dict[str, str]] = {}
        self._derived: dict[tuple[object, ...], str] = {}
        self._numbers = count(1)

    def properties(self, family: str, name: str | None, kind: str = "text") -> dict[str, str]:
        """Those of one kind, by their local names, with the ones that the style inherits."""
        key = family, name or "", kind
        if key not in self._resolved:
            self._resolved[key] = {}  # A style may name itself as its parent.
            if name and (style := self._styles.get((family, name))) is not None:
                parent = style.get(full("style:parent-style-name"))
                own = style.iterchildren(full(f"style:{kind}-properties"))
                self._resolved[key] = self.properties(family, parent, kind) | {
                    str(attribute).rpartition("}")[2]: str(value)
                    for element in own
                    for attribute, value in element.items()
                }
        return self._resolved[key]

    def of_spans(self, names: Iterable[str]) -> dict[str, str]:
        """The properties of text in nested spans with these styles."""
        return {
            key: value for name in names for key, value in self.properties("text", name).items()
        }

    def around(self, paragraph: Element, kind: str = "text") -> dict[str, str]:
        """The properties that a paragraph has from its own style, and from its shape or cell."""
        holders = [each for each in paragraph.iterancestors() if local_name(each) != "page"]
        found: dict[str, str] = {}
        for element in (*reversed(holders), paragraph):
            for attribute, family in _FAMILIES.items():
                found |= self.properties(family, element.get(full(attribute)), kind)
        return found

    def derive(self, family: str, name: str | None, kind: str, changes: Mapping[str, str]) -> str:
        """The name of a style that is this one with some properties changed."""
        key = family, name, kind, *changes.items()
        if key not in self._derived:
            style = self._like(family, name)
            tag = full(f"style:{kind}-properties")
            properties = style.find(tag)
            if properties is None:
                properties = style.makeelement(tag)
                text = style.find(full("style:text-properties"))
                style.insert(len(style) if text is None else style.index(text), properties)
            for attribute, value in changes.items():
                properties.set(full(attribute), value)
            self._derived[key] = style.get(full("style:name"), "")
        return self._derived[key]

    def _like(self, family: str, name: str | None) -> Element:
        """An automatic style cannot be a parent, so it is copied."""
        holder = self._root.find("{*}automatic-styles")
        if holder is None:
            holder = self._root.makeelement(full("office:automatic-styles"))
            later = (at for at, each in enumerate(self._root) if local_name(each) in _AFTER_STYLES)
            self._root.insert(next(later, 0), holder)
        model = self._styles.get((family, name)) if name else None
        if model is not None and model.getparent() is holder:
            style = deepcopy(model)
        else:
            style = holder.makeelement(full("style:style"), {full("style:family"): family})
            if name:
                style.set(full("style:parent-style-name"), name)
        # The two parts of a document must not share a name.
        names = (f"{local_name(self._root)[9:]}-{number}" for number in self._numbers)
        new = next(each for each in names if (family, each) not in self._styles)
        style.set(full("style:name"), new)
        holder.append(style)
        self._styles[family, new] = style
        return style
