"""XML that may carry a DOCTYPE, of which nothing is fetched or expanded.

A reference to an entity stays in the tree as a node, and is written back as it came.
libxml2 refuses nesting deeper than 256 and a single text over 10 MB.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lxml import etree

from engine.errors import InputError
from translation.formats.decoding import Decoded, decode, detect_encoding, open_text
from translation.formats.files import InputFile

Element = etree._Element
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

# The parser is always handed UTF-8, since a file saved again keeps its old declaration.
_SETTINGS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "collect_ids": False,  # A repeated `xml:id` is not valid, but it is well-formed.
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.:-]+)""")
ILLEGAL_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ILLEGAL_REFERENCE = re.compile(
    r"&#(?:x0{0,8}(?:[0-8bcef]|1[0-9a-f]|fff[ef])|0{0,8}(?:[0-8]|1[124-9]|2\d|3[01]));", re.I
)
_LONGEST_REFERENCE = 16
_CHUNK = 2**16
_NO_MEMORY = 2  # libxml2's code, which it words as "unknown error"


class _NothingOutside(etree.Resolver):
    """Without `collect_ids`, libxml2 asks for a document's DTD whatever `load_dtd` says."""

    def resolve(self, system_url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context, base_url=None)


def decode_xml(
    data: bytes, name: str, encoding: str | None = None, languages: Sequence[str] = ()
) -> Decoded:
    return decode(data, name, encoding, languages=languages, declared=_declared(data))


def parse_xml(data: bytes, name: str, encoding: str | None = None) -> Element:
    return parse_text(decode_xml(data, name, encoding).text, name)


def parse_text(text: str, name: str) -> Element:
    """The root element, with comments, CDATA sections and white space as they were."""
    text = text.lstrip()
    with _naming_faults(name):
        parser = etree.XMLParser(strip_cdata=False, **_SETTINGS)
        parser.resolvers.add(_NothingOutside())
        return etree.fromstring(text.encode(), parser)


def stream_elements(
    file: InputFile,
    names: Sequence[str],
    encoding: str | None = None,
    languages: Sequence[str] = (),
) -> Iterator[Element]:
    """The elements with these local names. Each is freed when the next is asked for."""
    tags = [f"{{*}}{name}" for name in names]
    parser = etree.XMLPullParser(tag=tags, remove_comments=True, remove_pis=True, **_SETTINGS)
    parser.resolvers.add(_NothingOutside())
    with _naming_faults(file.name):
        for chunk in _legal_chunks(file, encoding, languages):
            parser.feed(chunk)
            _refuse_fatal_errors(parser, file.name)
            element: Any
            for _, element in parser.read_events():
                yield element
                element.clear()
                while element.getprevious() is not None and element.getparent() is not None:
                    del element.getparent()[0]
        parser.close()


def root_name(file: InputFile) -> str | None:
    """The local name of the first element, in lower case, or None if this is not XML."""
    head = file.head(_CHUNK).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    head = re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", head)
    match = re.search(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", head)
    return match[1].decode().lower() if match and head.lstrip().startswith(b"<") else None


def local_name(element: Element) -> str:
    """The tag without its namespace; empty for a comment, instruction or entity."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def text_of(element: Element) -> str:
    return "".join(map(str, element.itertext()))


def xml_text(text: str) -> str:
    """The text with a space for each character that XML cannot hold."""
    return ILLEGAL_IN_XML.sub(" ", text)


def _declared(head: bytes) -> str | None:
    match = _DECLARED.match(head)
    return match[1].decode() if match else None


def _legal_chunks(
    file: InputFile, encoding: str | None, languages: Sequence[str]
) -> Iterator[bytes]:
    """Memories hold control characters from Word, and one must not cost a million units."""
    found = detect_encoding(file, encoding, languages=languages, declared=_declared(file.head()))
    with open_text(file, found) as stream:
        chunk = stream.read(_CHUNK).lstrip()
        while chunk:
            more = stream.read(_CHUNK)
            # What may be the start of a reference waits for its end.
            cut = chunk.rfind("&", -_LONGEST_REFERENCE) if more else -1
            chunk, more = (chunk[:cut], chunk[cut:] + more) if cut >= 0 else (chunk, more)
            yield xml_text(_ILLEGAL_REFERENCE.sub(" ", chunk)).encode()
            chunk = more


def _refuse_fatal_errors(parser: Any, name: str) -> None:
    """When it resolves no entities, lxml stops at an undefined one without raising."""
    for error in parser.feed_error_log.filter_from_fatals():
        raise InputError(f"{name} is not well-formed XML: {error.message}, line {error.line}.")


@contextmanager
def _naming_faults(name: str) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        if error.code == _NO_MEMORY:  # type: ignore[attr-defined]
            raise MemoryError from error
        cause = " ".join(str(error.msg).split()).rstrip(".")
        cause = re.sub(r",? (?:use|try) XML_PARSE_HUGE(?: option)?", "", cause)
        raise InputError(f"{name} is not well-formed XML: {cause}.") from error
