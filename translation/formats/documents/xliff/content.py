"""The inline elements of both versions of XLIFF as marks, and marks as elements again."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass

from lxml import etree

from translation.formats.documents.inline import Close, Mark, Pairing, Token, mark_of, markup
from translation.formats.documents.placeholders import protect_string
from translation.formats.documents.xml_files import XML_SPACE, append_text, empty
from translation.formats.safe_xml import Element, local_name, text_of

_CONTAINERS = frozenset({"g", "pc", "mrk"})
_STARTS = frozenset({"bpt", "bx", "sc", "sm"})
_ENDS = frozenset({"ept", "ex", "ec", "em"})
_HIDDEN = frozenset({"protected", "x-sdl-deleted", "x-sdl-feedback-deleted", "x-mq-tc-del"})


@dataclass(slots=True)
class Original:
    """The element that a mark stands for: one that holds its text, or one or two beside it."""

    start: Element
    holds_text: bool = False
    end: Element | None = None


class ContentReader:
    """Give it a unit's sources in order: a protected span may run over several segments."""

    def __init__(self, data: Mapping[str, str] | None = None, translatable: bool = True) -> None:
        self._data = data or {}
        self._spans: dict[str, bool] = {"": translatable}
        self._found_text = False

    def read_source(self, element: Element) -> list[Token] | None:
        """The tokens, or None if there is no text to translate."""
        self._found_text = False
        tokens = protect_string(self._content(element, None))
        return tokens if self._found_text else None

    def read_target(self, element: Element) -> list[Token]:
        """Read it before its source, since it starts inside the same spans."""
        spans = dict(self._spans)
        tokens = protect_string(self._content(element, None))
        self._spans = spans
        return tokens

    def _is_translatable(self, enclosing: bool | None) -> bool:
        return next(reversed(self._spans.values())) if enclosing is None else enclosing

    def _content(self, element: Element, translatable: bool | None) -> list[Token]:
        pairing = Pairing()
        pairing.tokens += self._text(element.text, translatable)
        for inner in element:
            self._add(inner, pairing, translatable)
            pairing.tokens += self._text(inner.tail, translatable)
        return pairing.tokens

    def _text(self, text: str | None, translatable: bool | None) -> list[Token]:
        if not text or not text.strip():
            return [text or ""]
        if not self._is_translatable(translatable):
            return [Mark(text, placeholder=True)]
        self._found_text = True
        return [text]

    def _add(self, element: Element, pairing: Pairing, translatable: bool | None) -> None:
        name, mark = local_name(element), self._mark(element)
        says = _says_translate(element)
        link = element.get("rid") or element.get("startRef") or element.get("id") or ""
        if name in _CONTAINERS and (says is not False or _holds_translatable(element)):
            mark.payload.holds_text = True
            mark.end = self._data.get(element.get("dataRefEnd", "")) or f"</{name}>"
            inside = self._content(element, translatable if says is None else says)
            pairing.tokens += [mark, *inside, Close(mark)]
        elif name in _STARTS:
            self._spans |= {} if says is None else {f"#{link}": says}
            pairing.open(name[1:] + link, mark)
        elif name in _ENDS:
            if name == "em":
                self._spans.pop(f"#{link}", None)
            if opened := pairing.close(name[1:] + link, mark):
                opened.payload.end = element
        else:
            pairing.tokens.append(mark)

    def _mark(self, element: Element) -> Mark:
        name = local_name(element)
        if not name:
            label = etree.tostring(element, encoding="unicode", with_tail=False)
            return Mark(label, payload=Original(element), required=label.startswith("&"))
        identity = element.get("id") or element.get("mid") or element.get("startRef")
        label = self._label(element, name)
        return Mark(
            label,
            payload=Original(element),
            key=f"{name} {identity or label}",
            required=name != "mrk" or _says_translate(element) is False,
            ordered=name in _STARTS | _ENDS | {"it"},
        )

    def _label(self, element: Element, name: str) -> str:
        is_open = name in _CONTAINERS and _says_translate(element) is not False
        reference = element.get("dataRef") or element.get("dataRefStart") or f"#{element.get('id')}"
        shown = ("disp", "dispStart", "equiv-text", "equiv", "equivStart")
        native = "" if is_open else text_of(element)
        labels = [native if native != "{}" else "", self._data.get(reference)]
        if label := next(filter(None, [*labels, *map(element.get, shown)]), None):
            return label
        telling = ("id", "ctype", "mtype", "type", "subType", "hex", "startRef")
        attributes = "".join(f' {key}="{element.get(key)}"' for key in telling if element.get(key))
        return f"<{name}{attributes}{'' if is_open else '/'}>"


def free_added_text(target: list[Token], source: list[Mark]) -> list[Token]:
    """In a protected span that runs on into the next segment, only the source's text is a code."""
    protected = sorted((mark.start for mark in source if _is_text(mark)), key=len, reverse=True)
    tokens: list[Token] = []
    for token in target:
        if not (isinstance(token, Mark) and _is_text(token)):
            tokens.append(token)
        elif kept := next((text for text in protected if text in token.start), None):
            before, _, after = token.start.partition(kept)
            tokens += [before, Mark(kept, placeholder=True), after]
        else:
            tokens.append(token.start)
    return tokens


def _is_text(mark: Mark) -> bool:
    return mark.placeholder and mark.required and mark.payload is None and not mark.ordered


def _says_translate(element: Element) -> bool | None:
    if element.get("mtype") in _HIDDEN:
        return False
    return {"yes": True, "no": False}.get(element.get("translate") or "")


def _holds_translatable(element: Element) -> bool:
    return any(inner.get("translate") == "yes" for inner in element.iterdescendants("*"))


def write_content(parent: Element, tokens: list[Token]) -> None:
    empty(parent)
    parents = [parent]
    for token in tokens:
        if isinstance(token, str):
            append_text(parents[-1], token)
            continue
        original: Original | None = mark_of(token).payload
        if original is None:
            append_text(parents[-1], markup(token))
        elif original.holds_text and isinstance(token, Close):
            parents.pop()
        elif original.holds_text:
            parents.append(etree.SubElement(parents[-1], original.start.tag))
            parents[-1].attrib.update(original.start.attrib)
        else:
            end = original.end if isinstance(token, Close) else None
            copy = deepcopy(original.start if end is None else end)
            copy.tail = None
            parents[-1].append(copy)


def add_target(after: Element, tag: str) -> Element:
    """A new element after the source, indented and spaced as that is."""
    target = after.makeelement(tag)
    previous, parent = after.getprevious(), after.getparent()
    indent = previous.tail if previous is not None else parent.text if parent is not None else None
    ending, after.tail = after.tail, None
    after.addnext(target)
    after.tail, target.tail = indent if indent and not indent.strip() else None, ending
    if space := after.get(XML_SPACE):
        target.set(XML_SPACE, space)
    return target
