"""Plain text. Each line is a paragraph, so the export matches the original line for line."""

import re

from translation.formats.documents.inline import Token, spell
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, ReadSpec
from translation.formats.documents.templates import Prose, Slot, TextDocument

_LINE = re.compile(r"([^\r\n]*)(\r\n|\r|\n|\Z)")


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    template: list[str | Slot] = []
    for number, match in enumerate(_LINE.finditer(decoded.text), 1):
        line, end = match.groups()
        template += [Prose(Paragraph(str(number), [line], spec), line, _on_one_line), end]
    return TextDocument(template, decoded.encode)


def _on_one_line(tokens: list[Token]) -> str:
    return re.sub(r"[\r\n]+", " ", spell(tokens))
