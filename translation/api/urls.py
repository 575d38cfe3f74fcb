"""The API put together."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path, re_path
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation

from translation.api import (
    accounts,
    assignments,
    comments,
    costs,
    decisions,
    documents,
    errors,
    imports,
    jobs,
    libraries,
    members,
    memory,
    neural,
    operations,
    projects,
    repositories,
    review,
    room,
    segments,
    sign_on,
    terms,
    training,
)
from translation.api.protocol import Bearer, StorableParser

View = Callable[..., HttpResponseBase]
AREAS = (projects, documents, segments, decisions, memory, terms, imports, training, neural, jobs)
PEOPLE_AREAS = (accounts, members, comments)
TEAM_AREAS = (assignments, review, costs, repositories, sign_on, libraries, room)
FAILURE = {
    "description": "A failure",
    "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Failure"}}},
}


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        """Any route may fail, and always in one shape."""
        schema = super().get_openapi_schema(**options)
        shape = errors.Failure.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"] |= shape.pop("$defs") | {"Failure": shape}
        for methods in schema["paths"].values():
            for operation in methods.values():
                operation["responses"]["default"] = FAILURE
        return schema


api = Api(
    title="Manyways", version="1", urls_namespace="api", docs_url=None, auth=Bearer(),
    parser=StorableParser(),
)  # fmt: skip
for area in (*AREAS, operations, *TEAM_AREAS, *PEOPLE_AREAS):
    api.add_router("", area.router)
for kind in errors.HANDLED:
    api.add_exception_handler(kind, errors.explain)


def _exposed(view: View) -> View:
    """A token is the only login here, so there is no session to protect."""

    @wraps(view)
    def exposed(request: HttpRequest, **parameters: Any) -> HttpResponseBase:
        response = view(request, **parameters)
        if response.status_code != 405:
            return response
        refusal = errors.failure(405, f"This address takes {response['Allow']}.")
        refusal["Allow"] = response["Allow"]
        return refusal

    return csrf_exempt(login_not_required(exposed))


app_name = "api"
urlpatterns: list[URLPattern] = [
    *(
        path(str(route.pattern), _exposed(route.callback), name=route.name)
        for route in api.urls[0]
        if isinstance(route, URLPattern) and route.name != "api-root"
    ),
    path("", _exposed(lambda request: redirect("api-docs")), name="api-root"),
    re_path("", _exposed(lambda request: errors.explain(request, Http404())), name="unknown"),
]
