"""What takes the space, deleting some of it, and backups. All of it is for admins."""

from datetime import datetime
from typing import Literal

from django.db.models import QuerySet
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.backup import schedule
from translation.models import backup as rows
from translation.services.managing import clearing, room
from translation.services.system import space, storage

router = Router(tags=["Room and backups"])


class Share(Schema):
    name: str
    size: int = Field(description="In bytes")


class Room(Schema):
    free: int | None = Field(description="Bytes that can still be stored. Null with a bucket")
    files: list[Share]
    database: list[Share]


class Deletable(Schema):
    kind: clearing.ItemKind
    id: int
    name: str
    project: int | None
    size: int = Field(description="In bytes. That of rows is an estimate")
    loss: str = Field(description="What can no longer be done once it has gone")

    @staticmethod
    def resolve_project(item: clearing.Item) -> int | None:
        return item.project.pk if item.project else None


class Choice(Schema):
    kind: clearing.ItemKind
    id: int = Field(0, ge=0, lt=2**63, description="As listed. `jobs` needs none")


class Backup(Schema):
    id: int
    state: Literal["queued", "running", "done", "failed"]
    place: str = Field(description="Its path on the worker, or its address in a bucket")
    size: int = Field(description="In bytes")
    error: str
    created_at: datetime
    finished_at: datetime | None


class BackupSchedule(Input):
    frequency: rows.Frequency
    hour: int = Field(2, ge=0, le=23, description="In UTC")
    keep: int = Field(7, ge=1, le=schedule.MOST_KEPT, description="How many of the latest stay")


@router.get("room", response=Room)
def get_room(request: Request) -> dict[str, object]:
    """For admins. The largest share comes first."""
    permissions.require_admin(request.auth)
    files = room.in_storage(storage.sizes())
    return {"free": space.room_for_files(), "files": files, "database": room.in_database()}


@router.get("room/deletable", response=list[Deletable])
@paginate(Paging)
def list_deletable(request: Request) -> list[clearing.Item]:
    """For admins. What is not in use, the largest first."""
    permissions.require_admin(request.auth)
    return clearing.deletable(storage.sizes())


@router.delete("room/deletable", response={204: None})
def make_room(request: Request, choice: Query[Choice]) -> Status:
    """For admins. Deletes one of the listed items for good. What is in use is refused."""
    permissions.require_admin(request.auth)
    clearing.delete(choice.kind, choice.id)
    return Status(204, None)


@router.get("backups", response=list[Backup])
@paginate(Paging)
def list_backups(request: Request) -> QuerySet[rows.Backup]:
    """For admins. The newest first. Those that `manyways backup` wrote are not listed."""
    permissions.require_admin(request.auth)
    return rows.Backup.objects.all()


@router.post("backups", response={202: Backup})
def request_backup(request: Request) -> Status:
    """For admins. A worker takes it; poll the list. One that is under way is not doubled."""
    permissions.require_admin(request.auth)
    return Status(202, schedule.request_backup())


@router.get("backups/schedule", response=BackupSchedule)
def get_backup_schedule(request: Request) -> BackupSchedule:
    """For admins."""
    permissions.require_admin(request.auth)
    return BackupSchedule.model_validate(schedule.current(), from_attributes=True)


@router.put("backups/schedule", response=BackupSchedule)
def set_backup_schedule(request: Request, body: BackupSchedule) -> BackupSchedule:
    """For admins."""
    permissions.require_admin(request.auth)
    schedule.change(body.frequency, body.hour, body.keep)
    return body
