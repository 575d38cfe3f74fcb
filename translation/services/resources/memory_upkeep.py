"""Looking after memories: sharing, import and export, and correcting or deleting units."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from psycopg.types.json import Jsonb
from rapidfuzz.fuzz import token_set_ratio

from engine.errors import InputError
from engine.memory.concordance import fold
from engine.memory.keys import unit_keys
from engine.text.codes import CODE, escape, is_well_nested, pieces, plain
from translation import parsing
from translation.formats.corpora import read_units
from translation.formats.documents.recoding import protect_pair
from translation.formats.documents.segments import printable
from translation.formats.options import ReadOptions
from translation.formats.tmx import write_tmx
from translation.formats.units import NoPairs, Unit
from translation.models import DONE, Job, Project, State, Target, User
from translation.models.attachment import Attachment, ResourceKind
from translation.models.deletion import Deletion
from translation.models.memory import Memory, MemoryFile, MemoryUnit
from translation.services.resources.attached import users_of
from translation.services.resources.memory import (
    BATCH,
    indexed,
    memories_of,
    own_memory,
    pass_on,
    reverse_units,
)
from translation.services.system import audit, jobs, trash
from translation.services.system.job_arguments import ReverseMemory
from translation.services.system.jobs import Cancelled
from translation.services.targets import redraft, want_new_drafts

RELATED_PERCENT = 60


def shared_memory(source_language: str) -> Memory:
    return Memory.objects.get_or_create(
        project=None, reverses=None, source_language=source_language, defaults={"is_shared": True}
    )[0]


def set_sharing(project: Project, *, is_shared: bool, reads_shared: bool) -> None:
    memory = own_memory(project)
    before = {*readers_of(memory)}
    memory.is_shared, memory.reads_shared = is_shared, reads_shared
    memory.save()
    for reader in before | {*readers_of(memory)}:
        want_new_drafts(reader)
    shares, reads = ("on" if each else "off" for each in (is_shared, reads_shared))
    audit.record(project, f"Set sharing its memory {shares}, and reading shared ones {reads}.")


def readers_of(memory: Memory) -> list[Project]:
    projects = Project.objects.filter(source_language=memory.source_language).order_by("pk")
    readers = (
        {each for each in projects if memory in memories_of(each)} if memory.is_shared else set()
    )
    if memory.project:
        readers |= {memory.project, *users_of(memory.project, ResourceKind.MEMORY)}
    return sorted(readers, key=lambda each: each.pk)


def request_reversal(project: Project, memory: Memory, language: str) -> None:
    memory.reversals.get_or_create(source_language=language)
    jobs.enqueue(project, ReverseMemory(memory.pk))


def run_reversal(job: Job) -> None:
    if memory := Memory.objects.filter(pk=ReverseMemory.of(job).memory).first():
        reverse_the_rest(memory)
        want_new_drafts(job.project)


def reverse_the_rest(memory: Memory) -> None:
    """Reverses the units that have come since a memory's reversals were last whole."""
    languages = memory.reversals.values("source_language")
    lacking = memory.units.filter(language__in=languages, reversals=None).iterator(BATCH)
    while batch := list(islice(lacking, BATCH)):
        reverse_units(memory, batch)


def import_units(
    memory: Memory,
    paths: Sequence[Path],
    languages: Sequence[str],
    options: ReadOptions | None = None,
    *,
    upload_id: int | None = None,
    progress: Callable[[int], object] = lambda count: None,
) -> dict[str, int]:
    """Adds the files' units to a memory, and returns how many each language has.

    A unit that the memory holds is stored once, and belongs to both files.
    Each batch is committed, so that a long import locks nothing.
    """
    name = ", ".join(path.name for path in paths)
    file = memory.files.filter(upload_id=upload_id).first() if upload_id else None
    file = file or memory.files.create(name=name, upload_id=upload_id)
    try:
        counts = _read_into(file, paths, languages, options, progress)
    except (InputError, Cancelled):
        delete_import(file)
        raise
    if _is_repeated(file):
        file.delete()
    reverse_the_rest(memory)
    for reader in readers_of(memory):
        want_new_drafts(reader)
    return counts


def imports_into(memories: Sequence[Memory]) -> list[tuple[MemoryFile, int, int]]:
    """Lists the files, each with its number of units and the number that no other file has."""
    repeats = MemoryUnit.also_in.through.objects
    return [
        (
            file,
            (own := file.units.count()) + file.repeated_units.count(),
            own - repeats.filter(memoryunit__file=file).values("memoryunit").distinct().count(),
        )
        for file in MemoryFile.objects.filter(memory__in=memories).select_related("memory")
    ]


def _is_repeated(file: MemoryFile) -> bool:
    """Whether an earlier import of this name holds all of its units."""
    namesakes = file.memory.files.filter(name=file.name).exclude(pk=file.pk)
    return not file.units.exists() and any(
        not file.repeated_units.exclude(file=other).exclude(also_in=other).exists()
        for other in namesakes
    )


def _read_into(
    file: MemoryFile,
    paths: Sequence[Path],
    languages: Sequence[str],
    options: ReadOptions | None,
    progress: Callable[[int], object],
) -> dict[str, int]:
    memory, name, counts, absent = file.memory, file.name, dict[str, int](), []
    for language in languages:
        units = parsing.stream(
            name, read_units, paths, memory.source_language, language, options=options
        )
        try:
            while batch := list(islice(units, BATCH)):
                _add_units(file, language, batch)
                counts[language] = counts.get(language, 0) + len(batch)
                progress(sum(counts.values()))
        except NoPairs as error:
            absent.append(error)
    if not counts:
        raise absent[0] if absent else InputError(f"{name} holds no translations.")
    if sum(counts.values()) > BATCH:
        with connection.cursor() as cursor:  # or PostgreSQL may not use the index of keys
            cursor.execute(f"ANALYZE {MemoryUnit._meta.db_table}")
    return counts


def add_units(memory: Memory, language: str, units: Iterable[Unit], origin: str) -> None:
    _add_units(memory.files.get_or_create(name=origin, upload_id=None)[0], language, units)


@transaction.atomic
def _add_units(file: MemoryFile, language: str, units: Iterable[Unit]) -> None:
    """Stores units with COPY, which is several times faster than INSERT."""
    memory = file.memory
    common = {"memory_id": memory.pk, "language": language, "origin": file.name, "plural": ""}
    rows = {
        row["fingerprint"]: row | common | {"file_id": file.pk}
        for row in (_columns(unit, language) for unit in units)
    }
    Memory.objects.select_for_update(no_key=True).get(pk=memory.pk)  # one writer at a time
    known = list(memory.units.filter(fingerprint__in=rows).values_list("fingerprint", "pk", "file"))
    file.repeated_units.add(*(pk for _, pk, owner in known if owner != file.pk))
    for fingerprint, _, _ in known:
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
    tags = {*CODE.findall(unit.source + unit.target)}
    source, target = _coded(source, tags), _coded(target, tags)
    _redraft(unit.memory, [unit.source, source, unit.target, target])
    _retract(unit)
    unit.source, unit.target = source, target
    unit.approved = None  # it no longer says what its segment says
    unit.author, unit.changed_at = str(user), timezone.now()
    indexed(unit).save()
    if (project := unit.memory.project) and unit.copies.exists():
        pass_on(project, [unit])
    else:
        reverse_units(unit.memory, [unit])
    audit.record(unit.memory.project, f"Corrected the memory entry “{plain(source)[:80]}”.", user)


@transaction.atomic
def delete_unit(
    unit: MemoryUnit, user: User | None = None, project: Project | None = None
) -> Deletion | None:
    """`project` is where it is listed as deleted, if it is of the shared memory."""
    _redraft(unit.memory, [unit.source, unit.target])  # the target is a source where reversed
    _retract(unit)
    writable = Attachment.objects.filter(
        project=unit.memory.project_id, kind=ResourceKind.MEMORY, writes=True
    )
    copies = unit.copies.filter(memory__project__in=writable.values("library"))
    rows = MemoryUnit.objects.filter(pk__in=[unit.pk, *copies.values_list("pk", flat=True)])
    return _delete(unit.memory, project, user, "memory entry", f"“{plain(unit.source)[:80]}”", rows)


@transaction.atomic
def delete_import(
    file: MemoryFile, user: User | None = None, project: Project | None = None
) -> Deletion | None:
    """Deletes the units that no other file has. The rest pass to one that does."""
    for reader in readers_of(file.memory):
        want_new_drafts(reader)
    Memory.objects.select_for_update(no_key=True).get(pk=file.memory_id)
    for heir in file.memory.files.exclude(pk=file.pk):
        passed = list(heir.repeated_units.filter(file=file).values_list("pk", flat=True))
        MemoryUnit.objects.filter(pk__in=passed).update(file=heir, origin=heir.name)
        heir.repeated_units.remove(*passed)
        file.repeated_units.add(*passed)  # so that they are its own again if it is restored
    rows = MemoryFile.objects.filter(pk=file.pk)
    return _delete(file.memory, project, user, "memory file", file.name, rows)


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


def _delete(
    memory: Memory, project: Project | None, user: User | None, kind: str, name: str, rows: QuerySet
) -> Deletion | None:
    kind = kind if memory.project else f"shared {kind}"
    return trash.delete(memory.project or project, user, kind, name, rows, memory=memory.pk)


def _retract(unit: MemoryUnit) -> None:
    """Stops the model learning a unit's pair from the segments that hold it. Lock them first."""
    same = Target.objects.filter(
        document__project=unit.memory.project_id,
        language=unit.language,
        segment__source=unit.source,
        text=unit.target,
        state__in=DONE,
    )
    same.update(retracted_at=timezone.now())


def _redraft(memory: Memory, sources: list[str]) -> None:
    """Asks for new charts of these sources, and of the drafts that may have borrowed from them."""
    for reader in readers_of(memory):
        targets = Target.objects.filter(document__project=reader)
        drafts = targets.filter(state=State.DRAFT).values_list("pk", "segment__source")
        near = [
            pk
            for pk, text in drafts.iterator()
            if any(token_set_ratio(text, source) >= RELATED_PERCENT for source in sources)
        ]
        same = targets.filter(segment__source__in=sources).values_list("pk", flat=True)
        redraft(reader, {*same, *near})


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
