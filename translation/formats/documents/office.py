"""An Office Open XML package, whose parts point to each other through relationships."""

import posixpath

from engine.errors import InputError
from translation.formats.documents.packages import Package, part_name
from translation.formats.safe_xml import Element, local_name

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # how both old and encrypted Office files start


class OfficePackage(Package):
    def __init__(self, data: bytes, name: str, kind: str) -> None:
        if data.startswith(COMPOUND_FILE):
            raise InputError(f"{name} has a password or is in the old binary format of Office.")
        super().__init__(data, name, kind)
        self._related: dict[str, dict[str, tuple[str, str]]] = {}

    def main_part(self, root: str) -> str:
        """`root` is the name of the element that it must start with."""
        parts = self.related_by("", "officeDocument")
        if not parts or local_name(self.root(parts[0])) != root:
            raise self.not_valid()
        return parts[0]

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part in the package that this one points to, by id."""
        if part not in self._related:
            folder, name = posixpath.split(part)
            listing = part_name(posixpath.join(folder, "_rels", f"{name}.rels"))
            related = self._related[part] = {}
            for link in self.root(listing).iterchildren("*") if listing in self else ():
                target = link.get("Target", "").replace("\\", "/")
                found = part_name(posixpath.normpath(posixpath.join("/", folder, target)))
                if found in self and link.get("TargetMode") != "External":
                    related[link.get("Id", "")] = link.get("Type", "").rpartition("/")[2], found
        return self._related[part]

    def related_by(self, part: str, *kinds: str) -> list[str]:
        return [name for kind, name in self.related(part).values() if kind in kinds]

    def linked(self, part: str, element: Element) -> list[tuple[str, str]]:
        """The kinds and names of the parts that an element's attributes point to."""
        related = self.related(part)
        ids = [str(value) for key, value in element.items() if "relationships}" in str(key)]
        return [related[link] for link in ids if link in related]
