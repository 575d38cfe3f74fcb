"""Android's `strings.xml`: strings, plurals and string arrays."""

import re
from collections.abc import Iterator

from translation.formats.documents.gettext.directives import directives_for
from translation.formats.documents.inline import Close, Mark, Token, mark_of, markup
from translation.formats.documents.messages import (
    Member,
    Message,
    Text,
    about_string,
    plural_at,
    plural_forms,
)
from translation.formats.documents.outlines import Entry
from translation.formats.documents.plurals import CATEGORIES
from translation.formats.documents.segments import Document, ReadSpec, Targets, UniqueIds
from translation.formats.documents.strings.xml_spans import (
    Element,
    XmlText,
    content,
    scan_checked,
    unescape,
)
from translation.formats.documents.templates import Placed

_XML = "xml"  # the payload of a mark that is written with no escaping
_RESOURCES = ("string", "plurals", "string-array")
_REFERENCE = re.compile(r"\s*(?:@|\?\w)")
_OWN_ENTITY = re.compile(r"(&(?!(?:lt|gt|amp|quot|apos);)[A-Za-z_][\w.-]*;)")
_SPECIAL = re.compile(r'(?:\\u[0-9a-fA-F]{4})+|\\.|"|[ \t\n]+', re.DOTALL)
_ESCAPES = str.maketrans({"\\": "\\\\", "'": "\\'", '"': '\\"', "\n": "\\n", "\t": "\\t"})
_PERCENT = re.compile(r"%(?![%n]|\d+\$)")


def read(data: bytes, spec: ReadSpec) -> Document:
    xml = XmlText(data, spec, "resources", "a file of Android resources")
    return xml.document(_slots(xml, spec))


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def entry(element: Element) -> Entry:
        forms = [item.entry(item.attributes.get("quantity", "")) for item in element.children]
        made = element.entry(
            f"{element.name} {_key(element)}", forms if element.name == "plurals" else None
        )
        return made._replace(is_shared=not _is_translatable(element))

    return list(map(entry, scan_checked(text, spec.name).children))


def _key(element: Element) -> str:
    product = element.attributes.get("product", "default")
    return element.attributes.get("name", "") + ("" if product == "default" else f"/{product}")


def _is_translatable(element: Element) -> bool:
    return element.name in _RESOURCES and element.attributes.get("translatable") != "false"


def _slots(xml: XmlText, spec: ReadSpec) -> Iterator[Placed]:
    ids, plural_ids = UniqueIds(), UniqueIds()  # a plural may have the name of a string
    if xml.root.attributes.get("translatable") == "false":
        return
    for element in filter(_is_translatable, xml.root.children):
        key, items = _key(element), element.named("item")
        if element.name == "string":
            if spec.skips(key, xml.inner(element)):
                continue
            about = about_string(
                ids, key, element.comment, element.attributes.get("description", "")
            )
            message = Message(_text(xml, element), about, spec)
            yield element.start, element.inner_end, _String(xml, element, message)
        elif element.name == "string-array":
            for number, item in enumerate(items):
                about = about_string(ids, f"{key}[{number}]", element.comment, item.comment)
                yield item.inner_start, item.inner_end, Message(_text(xml, item), about, spec)
        elif members := [
            _member(xml, i) for i in items if i.attributes.get("quantity") in CATEGORIES
        ]:
            about = about_string(
                plural_ids, key, element.comment, *(item.comment for item in items)
            )
            yield plural_at(xml.text, members, plural_forms(spec), about, spec)


def _member(xml: XmlText, item: Element) -> Member:
    inner = item.inner_start, item.inner_end
    return Member(item.attributes["quantity"], (item.start, item.end), inner, _text(xml, item))


class _String:
    """A string with its start tag, which must say so if its percent signs are no directives."""

    def __init__(self, xml: XmlText, element: Element, message: Message) -> None:
        self._tag, self._message = xml.text[element.start : element.inner_start], message
        self._says, self.segments = "formatted" in element.attributes, message.segments

    def write(self, targets: Targets) -> str:
        text = self._message.write(targets)
        bare = text.replace("%%", "")
        is_refused = _PERCENT.search(bare) and bare.count("%") > 1 and not self._says
        if is_refused and self._message.is_translated(targets):
            return f'{self._tag[:-1]} formatted="false">{text}'
        return self._tag + text


def _text(xml: XmlText, element: Element) -> Text:
    raw = xml.inner(element)
    if _REFERENCE.match(raw):
        return Text(raw, [], lambda _: raw)
    source = unescape(raw)
    directives, is_cdata = (
        directives_for(source),
        bool(re.fullmatch(r"(?s)\s*<!\[CDATA\[.*\]\]>\s*", raw)),
    )

    def spell(tokens: list[Token]) -> str:
        parts = []
        for token in directives.arrange(tokens, source):
            if not isinstance(token, str) and mark_of(token).payload == _XML:
                parts.append(markup(token))
            else:
                text = (token if isinstance(token, str) else markup(token)).translate(_ESCAPES)
                text = re.sub("(?<= ) ", r"\\u0020", text)
                parts.append(text if is_cdata else xml.escape(text))
        text = re.sub(r"^ | $", r"\\u0020", re.sub(r"^[@?]", r"\\\g<0>", "".join(parts)))
        return f"<![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]>" if is_cdata else text

    tokens = list(_tokens(xml, element))
    is_cdata = is_cdata and all(isinstance(token, str) for token in tokens)
    return Text(raw, directives.protect(_unescaped(tokens)), spell)


def _tokens(xml: XmlText, element: Element) -> Iterator[Token]:
    for part in content(xml.text, element):
        if isinstance(part, str):
            for at, piece in enumerate([part] if "<![" in part else _OWN_ENTITY.split(part)):
                yield Mark(piece, payload=_XML, placeholder=True) if at % 2 else unescape(piece)
        elif part.name.endswith(":g") or part.inner_start == part.inner_end:
            whole = xml.text[part.start : part.end]
            yield Mark(whole, payload=_XML, placeholder=True, required=False, repeatable=True)
        else:
            start, end = (
                xml.text[part.start : part.inner_start],
                xml.text[part.inner_end : part.end],
            )
            mark = Mark(start, end, _XML, required=False, repeatable=True)
            yield from (mark, *_tokens(xml, part), Close(mark))


def _unescaped(tokens: list[Token]) -> list[Token]:
    """As aapt reads a string: outside quotation marks, white space is trimmed and collapsed."""
    is_quoted = False

    def character(found: re.Match[str]) -> str:
        nonlocal is_quoted
        if found[0] == '"':
            is_quoted = not is_quoted
            return ""
        if found[0].isspace():
            return found[0] if is_quoted else " "
        if len(found[0]) > 2:
            units = bytes.fromhex(found[0].replace("\\u", ""))
            return units.decode("utf-16-be", "surrogatepass")
        return {"n": "\n", "t": "\t"}.get(found[0][1], found[0][1])

    tokens = list(tokens)
    for at, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if isinstance(edge := tokens[at], str) and not (at and edge.endswith("\\ ")):
            tokens[at] = strip(edge, " \t\n")
    return [_SPECIAL.sub(character, each) if isinstance(each, str) else each for each in tokens]
