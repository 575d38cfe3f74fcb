"""The names of a chart's series and categories, which it keeps in a workbook of its own too."""

from contextlib import suppress
from functools import partial

from engine.errors import InputError
from translation.formats.documents.inline import Token, spell
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.packages import Places
from translation.formats.safe_xml import Element, local_name

_CACHES = ("{*}strCache", "{*}multiLvlStrCache")


class ChartData:
    def __init__(self, places: Places, package: OfficePackage) -> None:
        self._places, self._package = places, package
        self._written: dict[str, dict[str, str]] = {}  # each chart's translations, by source

    def read(self, part: str, key: str, context: str, *, follows_cells: bool = False) -> None:
        """In a workbook, names that come from cells follow those cells and are not offered."""
        for number, value in enumerate(self._package.root(part).iter("{*}v"), 1):
            is_cached = next(value.iterancestors(*_CACHES), None) is not None
            is_literal = next(value.iterancestors("{*}strLit", "{*}tx"), None) is not None
            is_name = not follows_cells if is_cached else is_literal
            if is_name and any(map(str.isalpha, value.text or "")):
                write = partial(self._write_name, part, value)
                self._places.add(
                    part, f"{key}/name{number}", [value.text or ""], context, write, part
                )

    def _write_name(self, part: str, value: Element, tokens: list[Token]) -> None:
        self._written.setdefault(part, {})[value.text or ""] = value.text = spell(tokens)

    def write(self) -> None:
        """Without this, editing a chart's data would bring the source's names back."""
        for chart, names in self._written.items():
            for part in self._package.related_by(chart, "package"):
                with suppress(InputError):  # The chart shows its own copy of the names.
                    self._package.replace(part, _renamed(self._package.data(part), names))


def _renamed(data: bytes, names: dict[str, str]) -> bytes:
    workbook = OfficePackage(data, "A chart's data", "a workbook")
    main = workbook.main_part("workbook")
    sheets = workbook.related_by(main, "worksheet")
    tables = [table for sheet in sheets for table in workbook.related_by(sheet, "table")]
    for part in (*workbook.related_by(main, "sharedStrings"), *sheets, *tables):
        for element in workbook.root(part).iter("{*}t", "{*}tableColumn"):
            if local_name(element) == "t" and element.text in names:
                element.text = names[element.text]
            elif (name := element.get("name", "")) in names:
                element.set("name", names[name])
            workbook.mark_changed(part)
    return workbook.to_bytes()
