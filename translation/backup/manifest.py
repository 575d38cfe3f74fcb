"""What a backup says that it holds. Nothing that the manifest leaves out is ever unpacked."""

import json
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field

from engine.format_versions import check_format

FORMAT_VERSION = 1
LONGEST_NAME, LONGEST_PART = 1000, 255  # bytes


def is_plain_name(name: str) -> bool:
    """Whether a path stays inside the folder that it is joined to."""
    parts = name.split("/")
    return (
        name.isprintable()
        and "\\" not in name
        and len(name.encode()) <= LONGEST_NAME
        and all(part.strip(".") and len(part.encode()) <= LONGEST_PART for part in parts)
    )


def _plain(name: str) -> str:
    if not is_plain_name(name):
        raise ValueError("not a plain name")
    return name


Name = Annotated[str, AfterValidator(_plain)]
Count = Annotated[int, Field(ge=0, lt=2**63)]


class Member(BaseModel):
    size: Count
    sha256: str


class Table(Member):
    columns: list[str]
    rows: Count
    last_id: Count  # the last one handed out, which no row need have any more


class Manifest(BaseModel):
    format_version: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    release: Name
    made_at: AwareDatetime
    migrations: list[Name]
    tables: dict[Name, Table]
    files: dict[Name, Member]
    missing: list[Name]  # files that rows name, and that were lost before the backup
    secrets: dict[Name, Member]

    @classmethod
    def parse(cls, text: bytes) -> "Manifest":
        """The version is read first, since a newer format may differ in all the rest."""
        check_format("This backup", json.loads(text)["format_version"], FORMAT_VERSION)
        return cls.model_validate_json(text)

    @property
    def members(self) -> dict[str, Member]:
        """By their names in the archive."""
        return {
            **{f"tables/{name}": each for name, each in self.tables.items()},
            **{f"files/{name}": each for name, each in self.files.items()},
            **{f"secrets/{name}": each for name, each in self.secrets.items()},
        }
