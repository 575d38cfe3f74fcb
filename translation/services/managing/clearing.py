"""What an admin can delete to make room, and deleting it. All of it goes for good.

Nothing that drafts, an export or waiting work needs is offered, and each item says what is lost.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from django.db import transaction
from django.db.models import BigIntegerField, Func, Max, QuerySet, Sum
from django.db.models.functions import Coalesce
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.template.defaultfilters import pluralize

from engine.errors import InputError
from translation.models import DONE, Document, Job, JobKind, JobState, ModelVersion, Project, Target
from translation.models.deletion import DeletedRow, Deletion
from translation.models.document_version import (
    DocumentVersion,
    FormerRevision,
    FormerTarget,
    SourceChange,
)
from translation.models.neural import Checkpoint, PretrainedModel
from translation.services.files.segment_rows import lock_document
from translation.services.resources import pretrained
from translation.services.system import audit, storage, trash
from translation.services.system.job_arguments import CompareModel

_ROW_BYTES = 100  # its header, its short columns and its entries in indexes


class ItemKind(StrEnum):
    MODEL = "model"
    PRETRAINED = "pretrained"
    VERSIONS = "versions"  # of the document with that id
    DELETED = "deleted"
    JOBS = "jobs"  # all at once, so it has no id


class Item(NamedTuple):
    kind: ItemKind
    id: int
    name: str
    project: Project | None
    size: int  # in bytes. That of rows is an estimate
    loss: str  # what can no longer be done once it has gone


def deletable(sizes: Mapping[str, int]) -> list[Item]:
    """The largest first. `sizes` are those of the stored files."""
    found = [*_models(sizes), *_pretrained(), *_versions(sizes), *_deleted(sizes), *_jobs()]
    return sorted(found, key=lambda item: -item.size)


@transaction.atomic
def delete(kind: ItemKind, pk: int) -> None:
    """Checks again that it is not in use."""
    _DELETERS[kind](pk)


def _models(sizes: Mapping[str, int]) -> Iterator[Item]:
    needed = _models_needed()
    unused = ModelVersion.objects.exclude(pk__in=needed).select_related("project")
    for version in unused.defer("reports", "held_out", "data"):
        size = sum(sizes.get(f"{version.folder}/{name}", 0) for name in version.files)
        name = f"Model {version.number}" + (", fine-tuned" if version.tuned_from else "")
        is_earlier = (version.project.model_id or 0) > version.pk
        use = "roll back to" if is_earlier else "promote"
        loss = f"Nobody can then {use} it, and its scores go too."
        yield Item(ItemKind.MODEL, version.pk, name, version.project, size, loss)


def _models_needed() -> dict[int, str]:
    """Says why, by id."""
    running = Job.objects.filter(state__in=Job.OPEN)
    scored = [CompareModel.of(job).version for job in running.filter(kind=JobKind.COMPARE)]
    trained = ModelVersion.objects.filter(job__in=running).values_list("pk", flat=True)
    needed = dict.fromkeys([*scored, *trained], "is being scored")
    for name, model, kept in Project.objects.values_list("name", "model", "kept_models"):
        needed |= dict.fromkeys(filter(None, [model, *kept.values()]), f"is in use in {name}")
    return needed


def _delete_model(pk: int) -> None:
    get_object_or_404(ModelVersion, pk=pk).project.lock()
    # This lock keeps any other project from taking it meanwhile.
    version = get_object_or_404(ModelVersion.objects.select_for_update(), pk=pk)
    if reason := _models_needed().get(pk):
        raise InputError(f"{version} {reason}, so it cannot be deleted.")
    audit.record(version.project, f"Deleted {version} for good.")
    Job.objects.filter(kind=JobKind.COMPARE, arguments=CompareModel(pk).to_json()).delete()
    storage.delete_on_commit(version.folder)
    version.delete()


def _pretrained() -> Iterator[Item]:
    checkpoints = dict(Checkpoint.objects.values_list("model", "size"))
    tuned = ModelVersion.objects.values_list("tuned_from", flat=True)
    bases = {base["revision"] for languages in tuned for base in languages.values()}
    for model in PretrainedModel.objects.all():
        if not pretrained.uses_of(model).exists():
            again = "downloaded" if model.from_hub else "uploaded"
            loss = f"No project drafts with it. To use it, it must be {again} again."
            if model.revision in bases:
                loss += " Until then, a roll-back does not bring back the models tuned from it."
            size = model.size + checkpoints.get(model.pk, 0)
            yield Item(ItemKind.PRETRAINED, model.pk, f"Pretrained model {model}", None, size, loss)


def _delete_pretrained(pk: int) -> None:
    model = get_object_or_404(PretrainedModel.objects.select_for_update(), pk=pk)
    if use := pretrained.uses_of(model).first():
        raise InputError(f"{model} is in use in {use.project}, so it cannot be deleted.")
    audit.record(None, f"Deleted the pretrained model {model}.")
    pretrained.remove_model(model)


def _versions(sizes: Mapping[str, int]) -> Iterator[Item]:
    kept = DocumentVersion.objects.filter(is_cleared=False)
    weights = _weights(kept, "document", "replaced_reading")
    changes = SourceChange.objects.filter(version__in=kept)
    weights.update(_weights(changes, "document", "old_source", "new_source", "comments"))
    targets = FormerTarget.objects.filter(change__in=changes)
    weights.update(_weights(targets, "change__document", "text", "history"))
    revisions = FormerRevision.objects.filter(target__change__in=changes)
    weights.update(_weights(revisions, "target__change__document", "text", "draft"))
    for document, file in kept.values_list("document", "replaced_original"):
        weights[document] += sizes.get(file, 0)
    loss = (
        "The latest upload can then not be undone, and the translations, history and comments of "
        "removed segments are lost. The present text and its export stay as they are."
    )
    for each in Document.objects.filter(pk__in=weights).select_related("project"):
        name = f"Earlier versions of {each.name}"
        yield Item(ItemKind.VERSIONS, each.pk, name, each.project, weights[each.pk], loss)


def _delete_versions(pk: int) -> None:
    """The rows of versions and changes stay, emptied, since numbers and analyses rest on them."""
    document = get_object_or_404(Document, pk=pk)
    lock_document(document)
    replaced = document.versions.exclude(replaced_original__in=["", str(document.original)])
    for name in replaced.values_list("replaced_original", flat=True):
        storage.delete_on_commit(name)
    document.versions.update(is_cleared=True, replaced_original="", replaced_reading={})
    # A revisor is shown the old translation until the new source's has been confirmed.
    to_revise = Target.objects.filter(document=document).exclude(state__in=DONE).values("pk")
    changes = document.changes.filter(version__isnull=False)
    FormerTarget.objects.filter(change__in=changes).exclude(target_id__in=to_revise).delete()
    changes.filter(targets=None).update(
        old_source="", new_source="", old_codes={}, new_codes={}, comments=[], comment_fields=[]
    )
    audit.record(document.project, f"Deleted the earlier versions of {document.name} for good.")


def _deleted(sizes: Mapping[str, int]) -> Iterator[Item]:
    weights = _weights(DeletedRow.objects.all(), "deletion", "data")
    for each in Deletion.objects.select_related("project"):
        size = weights[each.pk] + sum(sizes.get(name, 0) for name in each.files)
        loss = f"It can then not be restored. It would go on {each.kept_until:%-d %B} anyway."
        yield Item(
            ItemKind.DELETED, each.pk, f"Deleted {each.kind} {each}", each.project, size, loss
        )


def _purge(pk: int) -> None:
    trash.purge(get_object_or_404(Deletion, pk=pk))


def _finished_jobs() -> QuerySet[Job]:
    """Retraining counts approvals from a project's last run, so that one stays."""
    last_runs = Job.objects.filter(kind=JobKind.TRAIN).values("project").annotate(last=Max("pk"))
    over = Job.objects.filter(state__in=(JobState.DONE, JobState.CANCELLED))
    return over.exclude(pk__in=last_runs.values("last"))


def _jobs() -> Iterator[Item]:
    if count := _finished_jobs().count():
        size = _weights(_finished_jobs(), "state", "arguments", "message").total()
        loss = "The API then no longer lists them. Failed jobs stay until they are dismissed."
        yield Item(ItemKind.JOBS, 0, f"{count:,} finished job{pluralize(count)}", None, size, loss)


def _delete_jobs(pk: int) -> None:
    if pk:
        raise Http404
    free = _finished_jobs().select_for_update(skip_locked=True).values_list("pk", flat=True)
    Job.objects.filter(pk__in=list(free)).delete()
    audit.record(None, "Deleted the finished jobs.")


def _weights(rows: QuerySet, owner: str, *columns: str) -> Counter[int]:
    """Estimates the bytes that rows take, by owner, from their long columns."""
    size = BigIntegerField()
    parts = (Func(name, function="pg_column_size", output_field=size) for name in columns)
    total = Coalesce(Sum(sum(parts, start=_ROW_BYTES)), 0, output_field=size)
    return Counter(dict(rows.order_by().values_list(owner).annotate(weight=total)))


_DELETERS: dict[ItemKind, Callable[[int], None]] = {
    ItemKind.MODEL: _delete_model,
    ItemKind.PRETRAINED: _delete_pretrained,
    ItemKind.VERSIONS: _delete_versions,
    ItemKind.DELETED: _purge,
    ItemKind.JOBS: _delete_jobs,
}
