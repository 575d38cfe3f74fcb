"""Looking after memories: sharing, import and export, and correcting or deleting units."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.utils import timezone
from psycopg.types.json import Jsonb

from engine.errors import InputError
from engine.memory.concordance import fold
from engine.memory.keys import unit_keys
from engine.text.codes import CODE, escape, is_well_nested, pieces
from translation.formats.corpora import read_units
from translation.formats.documents.recoding import protect_pair
from translation.formats.documents.segments import printable
from translation.formats.options import ReadOptions
from translation.formats.tmx import write_tmx
from translation.formats.units import NoPairs, Unit
from translation.models import Project, Target, User
from translation.models.memory import Memory, MemoryUnit
from translation.services.resources.memory import BATCH, indexed, memories_of, own_memory
from translation.services.targets import redraft, want_new_drafts


def shared_memory(source_language: str) -> Memory:
    return Memory.objects.get_or_create(
        project=None, source_language=source_language, defaults={"is_shared": True}
    )[0]


def set_sharing(project: Project, *, is_shared: bool, reads_shared: bool) -> None:
    memory = own_memory(project)
    before = {*readers_of(memory)}
    memory.is_shared, memory.reads_shared = is_shared, reads_shared
    memory.save()
    for reader in before | {*readers_of(memory)}:
        want_new_drafts(reader)


def readers_of(memory: Memory) -> list[Project]:
    projects = Project.objects.filter(source_language=memory.source_language).order_by("pk")
    if not memory.is_shared:
        return [memory.project] if memory.project else []
    return [project for project in projects if memory in memories_of(project)]


def import_units(
    memory: Memory,
    paths: Sequence[Path],
    languages: Sequence[str],
    options: ReadOptions | None = None,
    *,
    upload_id: int | None = None,
    progress: Callable[[int], object] = lambda count: None,
) -> dict[str, int]:
    """Adds the files' units to a memory.

    How many units each language of the files has. One that the memory holds is passed over.

    Each batch is committed, so that a long import locks nothing.
    """
    name, counts, absent = ", ".join(path.name for path in paths), dict[str, int](), []
    for language in languages:
        units = read_units(paths, memory.source_language, language, options=options)
        try:
            while batch := list(islice(units, BATCH)):
                add_units(memory, language, batch, name, upload_id)
                counts[language] = counts.get(language, 0) + len(batch)
                progress(sum(counts.values()))
        except NoPairs as error:
            absent.append(error)
    if not counts:
        raise absent[0] if absent else InputError(f"{name} holds no translations.")
    if sum(counts.values()) > BATCH:
        with connection.cursor() as cursor:  # or PostgreSQL may not use the index of keys
            cursor.execute(f"ANALYZE {MemoryUnit._meta.db_table}")
    for reader in readers_of(memory):
        want_new_drafts(reader)
    return counts


@transaction.atomic
def add_units(
    memory: Memory, language: str, units: Iterable[Unit], origin: str, upload_id: int | None = None
) -> None:
    """Stores units with COPY, which is several times faster than INSERT."""
    common = {"memory_id": memory.pk, "language": language, "origin": origin, "plural": ""}
    rows = {
        row["fingerprint"]: row | common | {"upload_id": upload_id}
        for row in (_columns(unit, language) for unit in units)
    }
    Memory.objects.select_for_update(no_key=True).get(pk=memory.pk)  # one writer at a time
    known = memory.units.filter(fingerprint__in=rows).values_list("fingerprint", flat=True)
    for fingerprint in known:
        del rows[fingerprint]
    if rows:
        columns = ", ".join(map(connection.ops.quote_name, next(iter(rows.values()))))
        statement = f"COPY {MemoryUnit._meta.db_table} ({columns}) FROM STDIN"
        with connection.cursor() as cursor, cursor.copy(statement) as copy:
            for row in rows.values():
                copy.write_row(tuple(row.values()))


def export_units(memory: Memory) -> Iterator[bytes]:
    """Yields a TMX file in pieces."""
    ordered = memory.units.order_by("pk").defer("keys", "folded_source", "folded_target")
    by_language = {
        language: map(_as_unit, ordered.filter(language=language).iterator())
        for language in memory.units.values_list("language", flat=True).distinct()
    }
    return write_tmx(by_language, memory.source_language)


@transaction.atomic
def correct_unit(unit: MemoryUnit, source: str, target: str, user: User) -> None:
    """Replaces a unit's texts by typed ones, in which each code is written as its tag."""
    before, tags = unit.source, {*CODE.findall(unit.source + unit.target)}
    unit.source, unit.target = _coded(source, tags), _coded(target, tags)
    unit.author, unit.changed_at = str(user), timezone.now()
    _redraft(unit.memory, [before, unit.source])  # first, since approving locks segments first too
    indexed(unit).save()


@transaction.atomic
def delete_unit(unit: MemoryUnit) -> None:
    _redraft(unit.memory, [unit.source])
    unit.delete()


@transaction.atomic
def delete_import(memory: Memory, origin: str) -> int:
    for reader in readers_of(memory):
        want_new_drafts(reader)
    count, _ = memory.units.filter(origin=origin, fingerprint__isnull=False).delete()
    return count


def as_typed(coded: str) -> str:
    return "".join(piece if isinstance(piece, str) else piece.tag for piece in pieces(coded))


def _coded(typed: str, tags: set[str]) -> str:
    text = escape(printable(typed).replace("\r\n", "\n").strip())
    for tag in tags:
        text = text.replace(escape(tag), tag)
    if not text:
        raise InputError("An entry needs both a source and a translation.")
    if not is_well_nested(text):
        raise InputError("A pair of codes is incomplete, or in the wrong order.")
    return text


def _redraft(memory: Memory, sources: list[str]) -> None:
    for reader in readers_of(memory):
        targets = Target.objects.filter(document__project=reader, segment__source__in=sources)
        redraft(reader, list(targets.values_list("pk", flat=True)))


def _columns(unit: Unit, language: str) -> dict[str, Any]:
    source, target, codes = protect_pair(printable(unit.source), printable(unit.target), unit.codes)
    previous, following = (
        protect_pair(text, "", {})[0] for text in (unit.previous, unit.following)
    )
    identity = "\0".join((language, source, target, unit.context, previous, following)).encode()
    created = unit.created or unit.changed or timezone.now()
    return {
        "source": source,
        "target": target,
        "codes": Jsonb(dict(codes)),
        "context": printable(unit.context),
        "previous": printable(previous),
        "following": printable(following),
        "notes": Jsonb([printable(note) for note in unit.notes]),
        "properties": Jsonb(unit.properties),
        "author": unit.changed_by or unit.created_by,
        "created_at": created,
        "changed_at": unit.changed or created,
        "fingerprint": int.from_bytes(hashlib.sha256(identity).digest()[:8], signed=True),
        "keys": unit_keys(source),
        "folded_source": fold(source),
        "folded_target": fold(target),
    }


def _as_unit(row: MemoryUnit) -> Unit:
    return Unit(
        row.source,
        row.target,
        row.codes,
        created=row.created_at,
        changed=row.changed_at,
        changed_by=row.author,
        context=row.context,
        previous=row.previous,
        following=row.following,
        notes=tuple(row.notes),
        properties=tuple(map(tuple, row.properties)),
    )
