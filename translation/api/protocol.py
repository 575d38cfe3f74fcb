"""What all routes share: the token, the reading of input, and paging."""

import json
from collections.abc import Callable
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.datastructures import MultiValueDict
from ninja import Field, Schema
from ninja.pagination import PaginationBase
from ninja.parser import Parser
from ninja.security import HttpBearer
from pydantic import AfterValidator, BaseModel, ConfigDict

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


def checked_by(validate: Callable[[str], object]) -> AfterValidator:
    """Holds a field that is not empty to one of Django's validators, as the pages' forms do."""

    def check(value: str) -> str:
        try:
            if value:
                validate(value)
        except ValidationError as error:
            raise ValueError(" ".join(error.messages).rstrip(".")) from None
        return value

    return AfterValidator(check)


Email = Annotated[str, Field(max_length=254), checked_by(validate_email)]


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
