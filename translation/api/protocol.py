"""What all routes share: the token, the reading of input, and paging."""

import json
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict
from ninja import Field, Schema
from ninja.pagination import PaginationBase
from ninja.parser import Parser
from ninja.security import HttpBearer
from pydantic import BaseModel, ConfigDict

from translation.formats.documents.segments import printable
from translation.models import User
from translation.services.people import tokens

_BINARY = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
GIVES_A_FILE = {"responses": {200: {"description": "A file", "content": _BINARY}}}


class Request(HttpRequest):
    auth: User


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        return tokens.user_of(token)


class Input(BaseModel):
    """A misspelt field is an error, since passing it over would do something else than meant."""

    model_config = ConfigDict(extra="forbid")


class StorableParser(Parser):
    """Replaces the characters that the database cannot hold, as the file readers do."""

    def parse_body(self, request: HttpRequest) -> Any:
        return _storable(json.loads(request.body))

    def parse_querydict(
        self, data: MultiValueDict, list_fields: list[str], request: HttpRequest
    ) -> Any:
        return _storable(super().parse_querydict(data, list_fields, request))


class Paging(PaginationBase):
    class Input(Schema):
        limit: int = Field(100, ge=1, le=1000)
        offset: int = Field(0, ge=0, le=2**31)

    def paginate_queryset(
        self, queryset: QuerySet, pagination: Input, request: HttpRequest, **params: Any
    ) -> dict[str, Any]:
        items = queryset[pagination.offset : pagination.offset + pagination.limit]
        return {"items": items, "count": self._items_count(queryset)}


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {printable(key): _storable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_storable(each) for each in value]
    return printable(value) if isinstance(value, str) else value
