"""The API's reference, drawn from its OpenAPI description. It needs no script."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from translation.api.urls import api

Json = dict[str, Any]


class Field(NamedTuple):
    name: str
    type: str
    shape: str  # the name of the object that the type mentions
    is_required: bool
    description: str


@login_not_required
def page(request: HttpRequest) -> HttpResponse:
    schema = api.get_openapi_schema()
    shapes, areas = schema["components"]["schemas"], defaultdict(list)
    for address, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = {"method": method.upper(), "address": address} | _route(operation, shapes)
            areas[operation["tags"][0]].append(route)
    objects = {name: list(_fields(shape, shapes)) for name, shape in sorted(shapes.items())}
    mentioned = {field.shape for fields in objects.values() for field in fields}
    mentioned |= {r.shape for area in areas.values() for route in area for r in route["results"]}
    context = {
        "areas": dict(areas),
        "objects": {name: own for name, own in objects.items() if name in {*mentioned, "Failure"}},
    }
    return render(request, "api/reference.html", context)


def _route(operation: Json, shapes: Json) -> Json:
    query = [each for each in operation["parameters"] if each["in"] == "query"]
    kind, body = next(iter(operation.get("requestBody", {}).get("content", {}).items()), ("", None))
    return {
        "id": operation["operationId"],
        "summary": operation["summary"].capitalize(),
        "description": operation.get("description", ""),
        "query": [_field(q["name"], q["schema"], q["required"], shapes) for q in query],
        "body_kind": kind,
        "body": list(_fields(_resolved(body["schema"], shapes), shapes)) if body else [],
        "results": [
            _result(str(status), response, shapes)
            for status, response in operation["responses"].items()
            if status != "default"
        ],
    }


def _result(status: str, response: Json, shapes: Json) -> Field:
    for content in response.get("content", {}).values():
        shape = _resolved(content["schema"], shapes)
        if shape.get("title", "").startswith("Paged"):
            item = _field(status, shape["properties"]["items"]["items"], True, shapes)
            return item._replace(type=f"page of {item.type}")
        return _field(status, content["schema"], True, shapes)
    return Field(status, "nothing", "", True, "")


def _fields(shape: Json, shapes: Json) -> Iterator[Field]:
    for name, schema in shape.get("properties", {}).items():
        yield _field(name, schema, name in shape.get("required", ()), shapes)


def _field(name: str, schema: Json, is_required: bool, shapes: Json) -> Field:
    default = schema.get("default")
    note = "" if default in (None, "", False) else f"Default: {str(default).lower()}"
    description = ". ".join(filter(None, [schema.get("description"), note]))
    return Field(name, *_type(schema, shapes), is_required, description)


def _type(schema: Json, shapes: Json) -> tuple[str, str]:
    schema = _resolved(schema, shapes)
    if "enum" in schema:
        return " | ".join(schema["enum"]), ""
    if "properties" in schema:
        return schema["title"], schema["title"]
    if alternatives := schema.get("anyOf") or schema.get("allOf"):
        types = [_type(each, shapes) for each in alternatives]
        return " or ".join(name for name, _ in types), types[0][1]
    if "items" in schema:
        name, shape = _type(schema["items"], shapes)
        return f"list of {name}", shape
    kind = schema.get("format") or schema.get("type", "any")
    return "file" if kind == "binary" else kind, ""


def _resolved(schema: Json, shapes: Json) -> Json:
    return shapes[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
