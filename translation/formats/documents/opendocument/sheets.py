"""OpenDocument spreadsheets: cells, then drawings, comments, messages, headers and footers."""

from collections.abc import Iterator

from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.opendocument.cells import Sheet
from translation.formats.documents.opendocument.content import (
    CONTENT,
    PARAGRAPHS,
    ContentReader,
    open_package,
)
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.text import master_pages, read_margins
from translation.formats.documents.packages import Package
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.documents.sheets.cells import chosen_sheets, note_sheet_name
from translation.formats.documents.sheets.formulas import Literals
from translation.formats.safe_xml import Element

_FORMULAS = [
    full(name) for name in ("table:formula", "table:condition", "style:condition", "calcext:value")
]


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Spreadsheet(*open_package(data, spec, "spreadsheet", "spreadsheet"), spec)


class _Spreadsheet:
    def __init__(self, package: Package, body: Element, spec: ReadSpec) -> None:
        self._package, self._spec, self._reader = package, spec, ContentReader(package, spec)
        self._styles = self._reader.styles(CONTENT)
        tables = {table.get(full("table:name"), ""): table for table in body.iterfind("{*}table")}
        titles = [title for title in chosen_sheets(tables, spec) if self._is_shown(tables[title])]
        self._sheets = [Sheet(tables[title], self._styles, spec) for title in titles]
        # In a bilingual sheet, all but the source column is about the job, and no part of it.
        self._replaced = [sheet for sheet in self._sheets if not sheet.cells.is_bilingual]
        if self._replaced:
            self._read_extras(body)
        self.segments = [segment for sheet in self._sheets for segment in sheet.cells.segments]
        self.segments += self._reader.places.segments

    def _is_shown(self, table: Element) -> bool:
        style = self._styles.properties("table", table.get(full("table:style-name")), "table")
        options = self._spec.options
        if style.get("display") == "false" and not (options.hidden or options.sheet):
            self._spec.omissions.add(HIDDEN, f"the sheet {table.get(full('table:name'))}")
            return False
        return True

    def _read_extras(self, body: Element) -> None:
        for sheet in self._replaced:
            note_sheet_name(sheet.title, self._spec)
            for cell in sheet.table.iter("{*}table-cell", "{*}covered-table-cell"):
                self._reader.skipped.update(cell.iterchildren(*PARAGRAPHS))
            for element in sheet.table.iterchildren("*"):
                self._reader.read(CONTENT, element, sheet.title)
        for rules in body.iterfind("{*}content-validations"):
            self._reader.read(CONTENT, rules)
        styles = self._package.root(CONTENT).iter(full("style:style"))
        used = {style.get(full("style:master-page-name")) for style in styles}
        for page in master_pages(self._package):
            if page.get(full("style:name")) in used:
                read_margins(self._reader, page)
        literals = self._literals()
        for element, attribute, place in self._formulas():
            literals.note_omissions(element.get(attribute, ""), place)

    def _literals(self) -> Literals:
        return Literals(
            (pair for sheet in self._replaced for pair in sheet.cells.texts()), self._spec
        )

    def _formulas(self) -> Iterator[tuple[Element, str, str]]:
        """Each formula that quotes a text, as an element and its attribute, with its place."""
        places = {cell: place for sheet in self._sheets for cell, place in sheet.formula_places()}
        for element in self._package.root(CONTENT).iter("*"):
            for attribute in _FORMULAS:
                if '"' in element.get(attribute, ""):
                    base = (
                        value for key, value in element.items() if str(key).endswith("cell-address")
                    )
                    yield element, attribute, places.get(element) or str(next(base, "a rule"))

    def write(self, targets: Targets) -> bytes:
        self._reader.places.write(targets)
        for sheet in self._sheets:
            sheet.cells.write(targets, sheet.put)
        literals = self._literals()
        for element, attribute, place in self._formulas():
            element.set(attribute, literals.follow(element.get(attribute, ""), place))
        for sheet in (sheet for sheet in self._replaced if sheet.cells.written):
            self._reader.turn_table(CONTENT, sheet.table)
            _drop_stale_results(sheet.table)
        self._package.mark_changed(CONTENT)
        return self._package.to_bytes()


def _drop_stale_results(table: Element) -> None:
    """LibreOffice trusts a formula's stored result, and works out only those that have none."""
    for cell in table.iter("{*}table-cell"):
        if cell.get(full("table:formula")) and cell.get(full("office:value-type")) == "string":
            for name in ("office:value-type", "office:string-value", "calcext:value-type"):
                cell.attrib.pop(full(name), "")
            for paragraph in list(cell.iterchildren(*PARAGRAPHS)):
                cell.remove(paragraph)
