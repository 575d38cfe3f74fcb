"""Which files of the storage the database names."""

from collections.abc import Iterator
from contextlib import suppress

from django.apps import apps as installed
from django.apps.registry import Apps
from django.db.models import QuerySet

DICTIONARY_FILE = "dictionary"


def named_files(apps: Apps = installed) -> set[str]:
    """Returns the name of every stored file that a row refers to.

    `apps` has the models of a database that is not yet migrated to this release.
    """
    return set(_names(apps))


def _names(apps: Apps) -> Iterator[str]:
    def rows(model: str) -> QuerySet:
        return apps.get_model("translation", model)._default_manager.order_by()

    yield from rows("Document").values_list("original", flat=True)
    versions = rows("DocumentVersion")
    if hasattr(versions.model, "replaced_original"):
        yield from filter(None, versions.values_list("replaced_original", flat=True))
    yield from rows("Corpus").values_list("file", flat=True)
    for folder in rows("Dictionary").values_list("folder", flat=True):
        yield f"{folder}/{DICTIONARY_FILE}"
    for folder, names in rows("ModelVersion").values_list("folder", "files"):
        yield from (f"{folder}/{name}" for name in names)
    with suppress(LookupError):  # a database of 0.1.0 has no such table
        for folder, names in rows("PretrainedModel").values_list("folder", "files"):
            yield from (f"{folder}/{name}" for name in names)
    # An upload's files go once they have been read.
    for files in rows("Upload").filter(result="").values_list("files", flat=True):
        yield from (stored for _, stored in files)
