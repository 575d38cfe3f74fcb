"""What a worksheet shows beside its cells: drawings, comments, headers, messages and formulas."""

import re
from collections.abc import Iterator
from functools import partial

from translation.formats.documents.drawings.shapes import ShapeReader
from translation.formats.documents.inline import Mark, Token, join_text, markup
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.packages import Places
from translation.formats.documents.sheets.excel_strings import read_string, write_string
from translation.formats.documents.xml_files import empty
from translation.formats.safe_xml import Element, local_name

_MESSAGES = ("promptTitle", "prompt", "errorTitle", "error")
# A section, a font, a colour, a size or a field. `&&` is an ampersand.
_HEADER_CODE = re.compile(r'(&&|&"[^"]*"|&K[\dA-Fa-f+-]{6}|&\d+|&[A-Z])')
_FIELDS = ("&P", "&N", "&D", "&T", "&F", "&A", "&Z")
_FORMULAS = (
    "{*}f",
    "{*}formula",
    "{*}formula1",
    "{*}formula2",
    "{*}calculatedColumnFormula",
    "{*}definedName",
)


def read_extras(
    places: Places, shapes: ShapeReader, package: OfficePackage, part: str, title: str
) -> None:
    root = package.root(part)
    for drawing in package.related_by(part, "drawing"):
        shapes.read(drawing, package.root(drawing), title)
    for comments in package.related_by(part, "comments", "threadedComment"):
        for at, text in enumerate(package.root(comments).iter("{*}text"), 1):
            key = f"{comments.rpartition('/')[2].removesuffix('.xml')}/{at}"
            context = f"{title}, comment on {next(text.iterancestors()).get('ref', 'a cell')}"
            if len(text) == 0:
                places.add_text(comments, key, text, context)
            # A thread is stored again as a note, under a notice for older versions of Excel.
            elif not (text.findtext(".//{*}t") or "").startswith("[Threaded comment]"):
                places.add(comments, key, read_string(text), context, partial(_write_note, text))
    for at, rule in enumerate(root.iter("{*}dataValidation"), 1):
        for name in _MESSAGES:
            places.add_attribute(part, f"{title}!rule{at}", rule, name, f"{title}, message")
    for element in root.iterfind("{*}headerFooter/*"):
        sections = re.findall(r"(?:&[LCR]|\A)(?:&[^LCR]|[^&])*", element.text or "")
        for at, section in enumerate(sections):
            write = partial(_write_header, element, sections, at)
            key, context = f"{title}!{local_name(element)}{at}", f"{title}, header or footer"
            places.add(part, key, _header_tokens(section), context, write)


def _write_note(text: Element, tokens: list[Token]) -> None:
    empty(text)
    write_string(text, tokens)


def _header_tokens(section: str) -> list[Token]:
    return [
        "&" if part == "&&" else Mark(part, placeholder=part in _FIELDS) if at % 2 else part
        for at, part in enumerate(_HEADER_CODE.split(section))
    ]


def _write_header(element: Element, sections: list[str], at: int, tokens: list[Token]) -> None:
    parts = (t.replace("&", "&&") if isinstance(t, str) else markup(t) for t in join_text(tokens))
    sections[at] = "".join(parts)
    element.text = "".join(sections)


def formulas_in(root: Element, title: str) -> Iterator[tuple[Element, str, bool]]:
    """Each formula that quotes a text, with its place and whether it is a list of choices."""
    for formula in root.iter(*_FORMULAS):
        if '"' in (formula.text or ""):
            holders = list(formula.iterancestors())
            cells = next(filter(None, (each.get("r") or each.get("sqref") for each in holders)), "")
            is_list = any(each.get("type") == "list" for each in holders)
            place = f"{title}!{cells}" if cells else title
            yield formula, place, is_list and (formula.text or "").startswith('"')
