"""Which files of the storage the database names."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_

from django.apps import apps as installed
from django.apps.registry import Apps
from django.db.models import Model, Q, QuerySet

DICTIONARY_FILE = "dictionary"


def named_files(apps: Apps = installed) -> set[str]:
    """Returns the name of every stored file that a row refers to.

    `apps` has the models of a database that is not yet migrated to this release.
    """
    return set(_names(lambda name: apps.get_model("translation", name)._default_manager.order_by()))


def files_of(found: Mapping[type[Model], Sequence[QuerySet]]) -> set[str]:
    """Returns the names of the stored files that these rows refer to."""

    def rows(name: str) -> QuerySet:
        model = installed.get_model("translation", name)
        wanted = [Q(pk__in=each.values("pk")) for each in found.get(model, ())]
        return model._default_manager.filter(reduce(or_, wanted, Q(pk=None)))

    return set(_names(rows))


def _names(rows: Callable[[str], QuerySet]) -> Iterator[str]:
    yield from rows("Document").values_list("original", flat=True)
    versions = rows("DocumentVersion")
    if hasattr(versions.model, "replaced_original"):
        yield from filter(None, versions.values_list("replaced_original", flat=True))
    yield from rows("Corpus").values_list("file", flat=True)
    for folder in rows("Dictionary").values_list("folder", flat=True):
        yield f"{folder}/{DICTIONARY_FILE}"
    for folder, names in rows("ModelVersion").values_list("folder", "files"):
        yield from (f"{folder}/{name}" for name in names)
    for table in ("PretrainedModel", "PretrainedEncoder", "Checkpoint"):
        with suppress(LookupError):  # a database of 0.1.0 has no such table
            for folder, names in rows(table).values_list("folder", "files"):
                yield from (f"{folder}/{name}" for name in names)
    # An upload's files go once they have been read.
    for files in rows("Upload").filter(result="").values_list("files", flat=True):
        yield from (stored for _, stored in files)
    with suppress(LookupError):
        yield from rows("Operation").exclude(file="").values_list("file", flat=True)
    with suppress(LookupError):
        for files in rows("Deletion").values_list("files", flat=True):
            yield from files
