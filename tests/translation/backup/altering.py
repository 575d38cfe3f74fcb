"""Backups that someone has altered, and has given right checksums again."""

import hashlib
import json
from itertools import compress
from zipfile import ZipFile

from tests.releases.places import FIRST
from translation.backup import schema, tables
from translation.backup.archive import LABEL, MANIFEST

BACKUP = FIRST / "backup.zip"


class Altered:
    def __init__(self):
        with ZipFile(BACKUP) as archive:
            self.members = {name: archive.read(name) for name in archive.namelist()}
        self.manifest = json.loads(self.members.pop(MANIFEST))
        self.label = self.members.pop(LABEL)

    def put(self, kind, name, content):
        self.members[f"{kind}/{name}"] = content
        listed = self.manifest[kind].setdefault(name, {})
        listed |= {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}

    def set_cell(self, table, column, value):
        """In the table's first row."""
        first, rest = self.members[f"tables/{table}"].split(b"\n", 1)
        cells = first.split(b"\t")
        cells[self.manifest["tables"][table]["columns"].index(column)] = value.encode()
        self.put("tables", table, b"\t".join(cells) + b"\n" + rest)

    def go_back_to(self, migration):
        """As if it had been taken before our later migrations, which only add things."""
        self.manifest["migrations"] = kept = [
            name
            for name in self.manifest["migrations"]
            if not name.startswith("translation.") or name <= migration
        ]
        earlier = tables.columns_by_table(schema.models_after(*kept))
        self.manifest["tables"] = {name: self.manifest["tables"][name] for name in earlier}
        for name, table in self.manifest["tables"].items():
            wanted = [column in earlier[name] for column in table["columns"]]
            rows = (row.split(b"\t") for row in self.members[f"tables/{name}"].splitlines())
            self.put(
                "tables", name, b"".join(b"\t".join(compress(row, wanted)) + b"\n" for row in rows)
            )
            table["columns"] = earlier[name]

    def write(self, path):
        with ZipFile(path, "w") as archive:
            archive.writestr(LABEL, self.label)
            for name, content in self.members.items():
                archive.writestr(name, content)
            archive.writestr(MANIFEST, json.dumps(self.manifest))
            archive.comment = bytes(64)
        unsealed = path.read_bytes()[:-64]
        path.write_bytes(unsealed + hashlib.sha256(unsealed).hexdigest().encode())
        return path
