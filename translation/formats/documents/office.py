"""An Office Open XML package, whose parts are copied unless they were changed."""

import io
import posixpath
import zipfile
from urllib.parse import unquote

from engine.errors import InputError
from translation.formats.archives import open_zip
from translation.formats.documents.xml_files import XmlFile
from translation.formats.safe_xml import Element


class Package:
    def __init__(self, data: bytes, name: str, kind: str) -> None:
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(f"{name} has a password or is in the old binary format of Office.")
        self._name, self._kind = name, kind
        with open_zip(data, name) as archive:
            self._members = [(member, archive.read(member)) for member in archive.infolist()]
        self._data = {_key(member.filename): content for member, content in self._members}
        self._parsed: dict[str, XmlFile] = {}
        self._changed: set[str] = set()

    def main_part(self) -> str:
        parts = [part for kind, part in self.related("").values() if kind == "officeDocument"]
        if not parts:
            raise self.not_valid()
        return parts[0]

    def not_valid(self) -> InputError:
        return InputError(f"{self._name} is not {self._kind}, or is damaged.")

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part in the package that this one points to, by id."""
        folder, name = posixpath.split(part)
        listing = _key(posixpath.join(folder, "_rels", f"{name}.rels"))
        related = {}
        for link in self.root(listing).iterchildren("*") if listing in self._data else ():
            target = link.get("Target", "").replace("\\", "/")
            found = _key(posixpath.normpath(posixpath.join("/", folder, target)))
            if found in self._data and link.get("TargetMode") != "External":
                related[link.get("Id", "")] = link.get("Type", "").rpartition("/")[2], found
        return related

    def root(self, part: str) -> Element:
        if part not in self._parsed:
            self._parsed[part] = XmlFile(self._data[part], f"{self._name} ({part})")
        return self._parsed[part].root

    def mark_changed(self, part: str) -> None:
        self._changed.add(part)

    def to_bytes(self) -> bytes:
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for member, content in self._members:
                part = _key(member.filename)
                data = self._parsed[part].to_bytes() if part in self._changed else content
                copy = zipfile.ZipInfo(member.filename, member.date_time)
                archive.writestr(copy, data, zipfile.ZIP_DEFLATED)
        return output.getvalue()


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()
