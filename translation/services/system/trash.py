"""Deleting rows so that they can be restored for a while.

The rows, with all that cascades from them, move to a table of their own as JSON. No other query
need know of deleted things, and none can show one by mistake.
"""

import json
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, models, transaction
from django.db.models import Exists, ForeignKey, Model, OuterRef, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import Project, Segment, Target, User
from translation.models.deletion import KEPT_FOR, DeletedRow, Deletion
from translation.services.system import audit, job_progress, space, storage
from translation.services.system.stored_files import files_of

_NOT_KEPT = {"storedchart", "sharedvariable", "presence", "generation"}  # all made again
_BATCH = 2000
_SAVED = DeletedRow._meta.db_table


@transaction.atomic
def delete(
    project: Project | None,
    user: User | None,
    kind: str,
    name: str,
    *doomed: QuerySet,
    **details: Any,
) -> Deletion | None:
    """Deletes rows and their files. That is for good without a user, and on a full disk."""
    rows: dict[type[Model], list[QuerySet]] = {}
    deletion = None
    if user and not space.is_full():
        deletion = Deletion.objects.create(
            project=project, user=user, kind=kind, name=name, details=details
        )
    for found, reference in (each for root in doomed for each in _affected(root)):
        if deletion and found.model._meta.model_name not in _NOT_KEPT:
            _save(deletion, found, reference)
        if not reference:
            rows.setdefault(found.model, []).append(found)
    files = sorted(files_of(rows))
    for model, step in ((Segment, "Deleting segments"), (Target, "Deleting translations")):
        for found in rows.get(model, ()):
            _delete_in_batches(found, step)
    for root in doomed:
        root.delete()
    if user:
        audit.record(project, f"Deleted the {kind}: {name}.", user)
    if deletion:
        deletion.files = files
        deletion.save(update_fields=["files"])
    else:
        _delete_files(files)
    return deletion


def put_back(deletion: Deletion) -> None:
    """Restores the rows, without those whose owner has gone since."""
    try:
        with transaction.atomic():
            if not Deletion.objects.select_for_update().filter(pk=deletion.pk).exists():
                raise InputError(f"{deletion} has already been restored, or deleted for good.")
            saved = set(deletion.rows.values_list("model", "column").distinct())
            whole = [apps.get_model(label) for label, column in saved if not column]
            for model in whole:
                _insert(deletion, model)
            for model in whole:
                _drop_broken_references(_restored(deletion, model))
            for label, column in saved:
                if column:
                    _link_again(deletion, apps.get_model(label), column)
            Deletion.objects.filter(pk=deletion.pk).delete()
            audit.record(deletion.project, f"Restored the {deletion.kind}: {deletion}.")
    except IntegrityError:
        raise InputError(
            f"{deletion} cannot be restored, since another {deletion.kind} has taken its place."
        ) from None


def _restored(deletion: Deletion, model: type[Model]) -> QuerySet:
    ids = deletion.rows.filter(model=model._meta.label, column="").values("row_id")
    return model._base_manager.filter(pk__in=ids)


@transaction.atomic
def purge(deletion: Deletion) -> None:
    """Deletes for good."""
    if Deletion.objects.filter(pk=deletion.pk).delete()[0]:
        _delete_files(deletion.files)
        audit.record(deletion.project, f"Deleted the {deletion.kind} for good: {deletion}.")


def purge_expired() -> None:
    for deletion in Deletion.objects.filter(created_at__lt=timezone.now() - KEPT_FOR):
        purge(deletion)


def _affected(rows: QuerySet) -> Iterator[tuple[QuerySet, str]]:
    """Yields the rows that go, and those that lose a reference together with its column."""
    if not rows.exists():
        return
    yield rows, ""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel):
            field = relation.field
            related = field.model._base_manager.filter(**{f"{field.name}__in": rows.values("pk")})
            if relation.on_delete is models.CASCADE:
                yield from _affected(related)
            elif relation.on_delete is models.SET_NULL:
                yield related, field.attname


def _delete_in_batches(rows: QuerySet, step: str) -> None:
    """Django holds in memory all that one call deletes."""
    for ids in job_progress.batches(list(rows.values_list("pk", flat=True)), _BATCH, step):
        rows.model._base_manager.filter(pk__in=ids).delete()


def _save(deletion: Deletion, rows: QuerySet, column: str) -> None:
    options = rows.model._meta
    ids, parameters = rows.order_by().values("pk").query.sql_with_params()
    key, data = f't."{options.pk.column}"', f't."{column}"' if column else "t"
    _run(
        f'INSERT INTO {_SAVED} (deletion_id, model, "column", row_id, data) '
        f"SELECT %s, %s, %s, {key}, to_jsonb({data}) FROM {options.db_table} t "
        f"WHERE {key} IN ({ids}) ON CONFLICT DO NOTHING",
        [deletion.pk, options.label, column, *parameters],
    )


def _insert(deletion: Deletion, model: type[Model]) -> None:
    # An upgrade may have added columns since.
    defaults = {f.column: f.get_default() for f in model._meta.concrete_fields if f.has_default()}
    table = model._meta.db_table
    _run(
        f"INSERT INTO {table} SELECT r.* FROM {_SAVED} s, "
        f"jsonb_populate_record(NULL::{table}, %s::jsonb || s.data) r "
        "WHERE s.deletion_id = %s AND s.model = %s AND s.column = ''",
        [json.dumps(defaults, default=str), deletion.pk, model._meta.label],
    )


def _drop_broken_references(rows: QuerySet) -> None:
    for field in rows.model._meta.concrete_fields:
        if isinstance(field, ForeignKey):
            owners = field.related_model._base_manager.filter(pk=OuterRef(field.attname))
            broken = rows.filter(~Exists(owners), **{f"{field.attname}__isnull": False})
            if field.remote_field.on_delete is models.CASCADE or not field.null:
                broken.delete()
            else:
                broken.update(**{field.attname: None})


def _link_again(deletion: Deletion, model: type[Model], column: str) -> None:
    field = next(each for each in model._meta.concrete_fields if each.column == column)
    assert isinstance(field, ForeignKey)
    owners = field.related_model._meta.db_table
    _run(
        f"WITH s AS MATERIALIZED (SELECT * FROM {_SAVED} "
        'WHERE deletion_id = %s AND model = %s AND "column" = %s) '
        f'UPDATE {model._meta.db_table} t SET "{column}" = o.id FROM s, {owners} o '
        "WHERE t.id = s.row_id "
        f"""AND t."{column}" IS NULL AND o.id = (s.data #>> '{{}}')::bigint""",
        [deletion.pk, model._meta.label, column],
    )


def _delete_files(names: list[str]) -> None:
    """A model or a dictionary goes with its folder."""
    for name in {"/".join(each.split("/")[:2]) for each in names}:
        storage.delete_on_commit(name)


def _run(statement: str, parameters: list[Any]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
