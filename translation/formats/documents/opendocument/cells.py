"""The cells of one OpenDocument sheet, in which a row or a cell can stand for many."""

from collections.abc import Iterator
from copy import deepcopy

from lxml import etree

from translation.formats.documents.inline import Close, Mark, Token, join_text
from translation.formats.documents.opendocument.content import PARAGRAPHS, is_computed
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.runs import SpanReader
from translation.formats.documents.opendocument.styles import Styles
from translation.formats.documents.opendocument.writing import SpanWriter
from translation.formats.documents.runs import Item, Style, Text, join_runs
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.sheets.cells import Cells
from translation.formats.documents.sheets.grid import Position, reference
from translation.formats.limits import check_sheet
from translation.formats.safe_xml import Element, local_name

_CELLS = (full("table:table-cell"), full("table:covered-table-cell"))
_COLUMNS, _ROWS = full("table:number-columns-repeated"), full("table:number-rows-repeated")
_VISIBILITY = full("table:visibility")
_MOST_COLUMNS = 16_384


class Sheet:
    def __init__(self, table: Element, styles: Styles, spec: ReadSpec) -> None:
        self.table, self.title = table, table.get(full("table:name"), "")[:100]
        self._styles, self._writer = styles, SpanWriter(styles, spec, copies=True)
        # The copies of a repeated row share its texts and their translations.
        self._rows = {
            at.start: row for at, row in _spans(table.iter(full("table:table-row")), _ROWS)
        }
        self._bases: dict[Position, Style] = {}
        columns = _spans(table.iter(full("table:table-column")), _COLUMNS)
        self._hidden = [at for at, column in columns if column.get(_VISIBILITY) == "collapse"]
        hidden = None if spec.options.hidden else self._is_hidden
        self.cells = Cells(dict(self._contents(spec)), self.title, spec, hidden)

    def _contents(self, spec: ReadSpec) -> Iterator[tuple[Position, list[Token]]]:
        count = 0
        for number, row in self._rows.items():
            for columns, cell in _spans(row.iterchildren(*_CELLS), _COLUMNS):
                if local_name(cell) == "table-cell" and cell.find("{*}p") is not None:
                    tokens, base = self._content(cell, spec)
                    check_sheet(number + 1, count := count + len(columns), spec.name)
                    for column in range(columns.start, min(columns.stop, _MOST_COLUMNS)):
                        self._bases[number, column] = base
                        yield (number, column), tokens

    def _content(self, cell: Element, spec: ReadSpec) -> tuple[list[Token], Style]:
        """Text, or a whole number, which may be a row's id or limit. A formula has neither."""
        if is_computed(cell):
            value = "" if cell.get(full("table:formula")) else cell.get(full("office:value"), "")
            return [value] * value.isdigit(), Style(())
        items: list[Item] = []
        for at, paragraph in enumerate(cell.iterchildren(*PARAGRAPHS)):
            items += [Text("\n", Style(()))] * (at > 0)
            items += SpanReader(paragraph, self._styles, not spec.options.hidden).items()
        return join_runs(items)

    def _is_hidden(self, position: Position) -> bool:
        in_hidden_row = self._rows[position[0]].get(_VISIBILITY) == "collapse"
        return in_hidden_row or any(position[1] in columns for columns in self._hidden)

    def formula_places(self) -> Iterator[tuple[Element, str]]:
        for number, row in self._rows.items():
            for columns, cell in _spans(row.iterchildren(*_CELLS), _COLUMNS):
                if cell.get(full("table:formula")) and columns.start < _MOST_COLUMNS:
                    yield cell, f"{self.title}!{reference((number, columns.start))}"

    def put(self, position: Position, like: Position, tokens: list[Token]) -> None:
        cell = self._single_cell(position)
        for name in ("office:value", "office:string-value", "table:formula", "calcext:value-type"):
            cell.attrib.pop(full(name), "")
        cell.set(full("office:value-type"), "string")
        for paragraph in list(cell.iterchildren(*PARAGRAPHS)):
            cell.remove(paragraph)
        for line in _lines(tokens):
            paragraph = etree.SubElement(cell, full("text:p"))
            self._writer.write(paragraph, self._bases.get(like, Style(())), line)

    def _single_cell(self, position: Position) -> Element:
        """The element of this cell alone, which is split off from its copies or added."""
        row, column = self._rows[position[0]], position[1]
        spans = list(_spans(row.iterchildren(*_CELLS), _COLUMNS))
        width = spans[-1][0].stop if spans else 0
        if column >= width:
            spans.append((range(width, column + 1), etree.SubElement(row, _CELLS[0])))
        columns, cell = next(span for span in spans if column in span[0])
        cell.attrib.pop(_COLUMNS, "")
        for count, add in (
            (column - columns.start, cell.addprevious),
            (columns.stop - column - 1, cell.addnext),
        ):
            if count:
                add(copy := deepcopy(cell))
                copy.set(_COLUMNS, str(count))
        return cell


def _spans(elements: Iterator[Element], attribute: str) -> Iterator[tuple[range, Element]]:
    """Each element with the rows or columns that it stands for."""
    start = 0
    for element in elements:
        count = element.get(attribute, "1")
        end = start + max(1, int(count[:9]) if count.isdecimal() else 1)
        yield range(start, end), element
        start = end


def _lines(tokens: list[Token]) -> list[list[Token]]:
    """A cell's lines are paragraphs, so formatting that runs over a line's end starts again."""
    lines: list[list[Token]] = [[]]
    opened: list[Mark] = []
    for token in tokens:
        first, *others = token.split("\n") if isinstance(token, str) else [token]
        lines[-1].append(first)
        for line in others:
            lines[-1] += map(Close, reversed(opened))
            lines.append([*opened, line])
        if isinstance(token, Close):
            opened.pop()
        elif isinstance(token, Mark) and token.end is not None:
            opened.append(token)
    return [join_text(line) for line in lines]
