"""Attaching a library's resources to a project, and setting a project up like another."""

from django.db import transaction
from django.db.models import Max, Model

from engine.errors import InputError
from translation.formats.language_labels import closest
from translation.language_names import language_name
from translation.models import Project, Role
from translation.models.attachment import Attachment, ResourceKind
from translation.services.drafts import engines
from translation.services.learning import training
from translation.services.people import accounts
from translation.services.resources import memory, memory_upkeep, termbase
from translation.services.resources.memory_sources import reversed_language
from translation.services.system import audit
from translation.services.targets import want_new_drafts

LARGEST_PENALTY = 25  # which leaves an exact match just good enough to be shown
_SETTINGS = (
    "skip_review",
    "weights",
    "pass_mark",
    "retrain_after",
    "retrain_promotion",
)


@transaction.atomic
def attach(
    project: Project, library: Project, kind: str, *, writes: bool = False, penalty: int = 0
) -> Attachment:
    """Attaches a resource after the others, or changes how it is attached."""
    _check(project, library, kind, writes, penalty)
    project.lock()
    if kind == ResourceKind.MODEL and library.model:
        project.attachments.filter(kind=kind).exclude(library=library).delete()
        training.activate(project, library.model)
    if kind == ResourceKind.MEMORY and (language := reversed_language(project, library)):
        memory_upkeep.request_reversal(project, memory.own_memory(library), language)
    last = project.attachments.aggregate(last=Max("rank"))["last"] or 0
    options = {"writes": writes, "penalty": penalty}
    attachment, _ = project.attachments.update_or_create(
        library=library, kind=kind, defaults=options, create_defaults=options | {"rank": last + 1}
    )
    manner = "written to" if writes else "read-only"
    _follow(attachment, f"Attached {attachment}: {manner}" + f", penalty {penalty}" * bool(penalty))
    return attachment


@transaction.atomic
def detach(attachment: Attachment) -> None:
    """What the project wrote to the library stays there."""
    project = attachment.project
    project.lock()
    attachment.delete()
    if (
        attachment.kind == ResourceKind.MODEL
        and project.model
        and project.model.project == attachment.library
    ):
        project.model, project.kept_models = project.model_versions.first(), {}
        project.save(update_fields=["model", "kept_models"])
    _follow(attachment, f"Detached {attachment}")


@transaction.atomic
def move_up(attachment: Attachment) -> None:
    attachment.project.lock()
    same_kind = attachment.project.attachments.filter(kind=attachment.kind)
    if before := same_kind.filter(rank__lt=attachment.rank).last():
        before.rank, attachment.rank = attachment.rank, before.rank
        Attachment.objects.bulk_update([before, attachment], ["rank"])
        _follow(attachment, f"Put {attachment} before {before}")


@transaction.atomic
def set_client(project: Project, client: str) -> None:
    """Refuses a change that would leave one client's resources attached to another's project."""
    project.lock()
    before, project.client = project.client, _spelt_as_usual(client)
    if project.client == before:
        return
    project.save(update_fields=["client"])
    for each in Attachment.objects.filter(project=project) | Attachment.objects.filter(
        library=project
    ):
        if not _may_serve(each.library, each.project):
            project.client = before
            raise InputError(f"{each.project} uses {each}. Detach that first.")
    if project.documents.exists():
        want_new_drafts(project)  # it now reads other shared memories
    audit.record(project, f"Changed the client to {project.client or 'none'}.")


@transaction.atomic
def copy_setup(project: Project, template: Project) -> None:
    """Gives a new project a template's settings, people, rates, engines, models and resources."""
    for name in _SETTINGS:
        setattr(project, name, getattr(template, name))
    project.client = project.client or template.client
    project.save(update_fields=[*_SETTINGS, "client"])
    if not _may_serve(template, project):
        raise InputError(
            f"{template} belongs to {template.client}, so it is no template for another client."
        )
    languages = set(project.target_languages)
    for member in template.memberships.select_related("user"):
        own = [code for code in member.languages if code in languages]
        if own or not member.languages:
            accounts.set_member(project, member.user, Role(member.role), own)
    for rate in template.rates.filter(language__in=["", *languages]):
        _copy(rate, project)
    for use in template.engine_uses.all():
        engines.switch_engine(project, use.engine, use.languages)
    if project.source_language == template.source_language:
        _copy_models(project, template)
    own_resources = [
        Attachment(library=template, kind=kind)
        for kind in (ResourceKind.TERMBASE, ResourceKind.MEMORY, ResourceKind.DICTIONARIES)
    ]
    for each in (*own_resources, *template.attachments.all()):
        if not _obstacle(project, each.library, each.kind, each.writes):
            attach(project, each.library, each.kind, writes=each.writes, penalty=each.penalty)
    audit.record(project, f"Set the project up like {template}.")


def _copy_models(project: Project, template: Project) -> None:
    if template.model and set(template.model.languages) & set(project.target_languages):
        training.activate(project, template.model)
    for use in template.neural_uses.filter(language__in=project.target_languages).exclude(
        model=None
    ):
        use.job = None
        _copy(use, project)


def _copy(row: Model, project: Project) -> None:
    row.pk, row._state.adding = None, True
    setattr(row, "project", project)  # noqa: B010  # which not every model has
    row.save()


def _check(project: Project, library: Project, kind: str, writes: bool, penalty: int) -> None:
    if library == project or not _may_serve(library, project):
        raise InputError(
            f"{library} cannot be attached to this project: it is another client's, or the same."
        )
    if not 0 <= penalty <= LARGEST_PENALTY or (penalty and kind != ResourceKind.MEMORY):
        raise InputError(f"Only a memory has a penalty, of at most {LARGEST_PENALTY} points.")
    if obstacle := _obstacle(project, library, kind, writes):
        raise InputError(obstacle)


def _obstacle(project: Project, library: Project, kind: str, writes: bool) -> str:
    source = project.source_language
    runs_alike = closest(source, [library.source_language])
    if not (runs_alike or closest(source, library.target_languages)):
        return f"{library} has no {language_name(source)}."
    if writes and not (runs_alike and kind in (ResourceKind.TERMBASE, ResourceKind.MEMORY)):
        return "Only a termbase or a memory with the project's source language can be written to."
    if kind == ResourceKind.MODEL and not (library.model and library.source_language == source):
        return f"{library} has no model that translates from {language_name(source)}."
    if kind == ResourceKind.MODEL and library.attachments.filter(kind=kind).exists():
        return f"{library} takes its model from elsewhere."
    return ""


def _may_serve(library: Project, project: Project) -> bool:
    return library.client in ("", project.client)


def _spelt_as_usual(client: str) -> str:
    client = " ".join(client.split())
    same = Project.objects.filter(client__iexact=client).values_list("client", flat=True)
    return same.first() or client


def _follow(attachment: Attachment, change: str) -> None:
    if attachment.kind == ResourceKind.TERMBASE:
        termbase.follow_all(attachment.project)
    want_new_drafts(attachment.project)
    audit.record(attachment.project, f"{change}.")
