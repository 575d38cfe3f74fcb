"""Searching and exporting the memory."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import GIVES_A_FILE, Paging, Request
from translation.downloads import attachment
from translation.models.memory import MemoryUnit
from translation.services.resources import memory, memory_upkeep

router = Router(tags=["Memory"])


class Unit(Schema):
    id: int
    language: str
    source: str
    target: str
    changed_at: datetime


class Match(Schema):
    id: int = Field(alias="unit_id")
    source: str
    target: str
    percent: int
    origin: str


class Search(Schema):
    language: str
    source: str = Field(min_length=1, max_length=10_000)


@router.get("projects/{int:project}/memory", response=list[Unit])
@paginate(Paging)
def list_units(request: Request, project: int, language: str, q: str = "") -> QuerySet[MemoryUnit]:
    """The newest first, from every memory that the project may read. `q` finds a phrase."""
    access = permissions.project_access(request.auth, project)
    units = memory.units_of(access.project, access.find_language(language)).order_by("-pk")
    return memory.containing(units, q) if q.strip() else units


@router.get("projects/{int:project}/memory/matches", response=list[Match])
@paginate(Paging)
def find_matches(request: Request, project: int, search: Query[Search]) -> list[dict[str, Any]]:
    """The five closest to a source text, of 75% or more."""
    access = permissions.project_access(request.auth, project)
    found = memory.search(access.project, access.find_language(search.language), search.source)
    return [match._asdict() for match in found]


@router.get("projects/{int:project}/memory/export", openapi_extra=GIVES_A_FILE)
def export_memory(request: Request, project: int) -> StreamingHttpResponse:
    """For managers. The project's own memory, as TMX."""
    own = memory.own_memory(permissions.managed_project(request.auth, project).project)
    return attachment("memory.tmx", memory_upkeep.export_units(own))
