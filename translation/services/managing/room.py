"""What takes the space, in the storage and in the database."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from django.db import connection

from translation.models import DocumentVersion
from translation.models.deletion import Deletion

EARLIER_VERSIONS, TRASH, OTHER = "Earlier versions", "Recently deleted", "Other"
# By the first part of a stored file's name.
FILES = {
    "documents": "Documents",
    "corpora": "Corpora",
    "dictionaries": "Dictionaries",
    "models": "Trained models",
    "pretrained": "Pretrained models",
    "checkpoints": "Pretrained models",
    "uploads": "Uploads and exports",
    "exports": "Uploads and exports",
    "backups": "Backups",
}
# By the start of a table's name.
TABLES = {
    "Charts and candidates": ("storedchart", "sharedvariable", "generation", "engineanswer"),
    "Texts": ("segment", "target"),
    "History of edits": ("revision", "pasteffort"),
    EARLIER_VERSIONS: ("documentversion", "sourcechange", "former"),
    "Memories and terms": ("memory", "term", "concept"),
    "Jobs": ("job",),
    TRASH: ("deletion", "deletedrow"),
}


class Share(NamedTuple):
    name: str
    size: int  # in bytes


def in_storage(sizes: Mapping[str, int]) -> list[Share]:
    """Adds up `storage.sizes()` by kind. The largest comes first."""
    earlier = DocumentVersion.objects.values_list("replaced_original", flat=True)
    deleted = (name for names in Deletion.objects.values_list("files", flat=True) for name in names)
    special = dict.fromkeys(earlier, EARLIER_VERSIONS) | dict.fromkeys(deleted, TRASH)
    shares = Counter[str]()
    for name, size in sizes.items():
        shares[special.get(name) or FILES.get(name.partition("/")[0], OTHER)] += size
    return _largest_first(shares)


def in_database() -> list[Share]:
    """With their indexes, and with the room that deleted rows have left for new ones."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT relname, pg_total_relation_size(relid) FROM pg_statio_user_tables")
        tables = cursor.fetchall()
    shares = Counter[str]()
    for table, size in tables:
        name = table.removeprefix("translation_")
        shares[next((kind for kind in TABLES if name.startswith(TABLES[kind])), OTHER)] += size or 0
    return _largest_first(shares)


def _largest_first(shares: Counter[str]) -> list[Share]:
    return [Share(name, size) for name, size in shares.most_common() if size]
