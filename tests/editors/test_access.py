"""Every page and API route, tried as every kind of user. A route without a rule fails.

Each module in `rules/` has RULES: a route's name, the kind of object in its `pk`, and the least
rank that may GET and POST it. It may also have `ids(document, admin)`, which makes the objects that
its routes name and returns their ids by URL parameter, or by kind for a `pk`.
`rules/api.py` has the least rank for each API operation.
"""

from copy import deepcopy

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from tests.editors.rules import api, decisions, files, management, proposers, workbench
from tests.station import client_of
from translation.api.urls import api as application
from translation.models import Role
from translation.services.people import tokens

AREAS = (management, files, workbench, decisions, proposers)
RULES = {name: rule for area in AREAS for name, rule in area.RULES.items()}
# The objects are French. A "reader" is any member, and a "translator" any but a source expert.
RANKS = ["anonymous", "outsider", "reader", "translator", "revisor", "reviewer", "manager", "admin"]
# Objects that belong to no project, so that an outsider is refused like anybody else.
SITE_KINDS = (None, "user", "site")


def routes(patterns, parameters=()):
    for pattern in patterns:
        own = (*parameters, *pattern.pattern.converters)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns if pattern.namespace != "api" else [], own)
        else:
            yield pattern.name, own


def operations():
    for address, methods in application.get_openapi_schema()["paths"].items():
        for method, operation in methods.items():
            yield operation["operationId"], method, address


@pytest.fixture
def people(outsider, expert, german, french, reviewer, manager, admin, make_member):
    return [
        ("anonymous", None),
        ("outsider", outsider),
        ("reader", expert),
        ("translator", german),
        ("translator", make_member("reviewer-de", Role.REVIEWER, ["de"])),
        ("revisor", french),
        ("reviewer", reviewer),
        ("manager", manager),
        ("admin", admin),
    ]


def outcome(client, method, url):
    with transaction.atomic():
        cookies = deepcopy(client.cookies)  # a route may log the user out
        response = getattr(client, method)(url)
        client.cookies = cookies
        transaction.set_rollback(True)
    if response.get("Location", "").startswith("/login/?next="):
        return "log in"
    return "allowed" if response.status_code in (200, 204, 302, 422) else response.status_code


def expected(rank, least, kind):
    if least == "owner":  # the admin, who started it
        return {"anonymous": "log in", "admin": "allowed"}.get(rank, 404)
    if RANKS.index(rank) >= RANKS.index(least):
        return "allowed"
    if rank == "anonymous":
        return "log in"
    return 404 if rank == "outsider" and kind not in SITE_KINDS else 403


def test_every_route_has_a_rule():
    assert {name for name, _ in routes(get_resolver().url_patterns)} == RULES.keys()
    assert {name for name, _, _ in operations()} == api.RULES.keys()
    # The API may have no route that its description leaves out.
    served = {route.name for route in get_resolver().namespace_dict["api"][1].url_patterns}
    assert served - api.RULES.keys() == api.OPEN_TO_ALL


@pytest.mark.parametrize("area", AREAS, ids=lambda area: area.__name__.rpartition(".")[2])
def test_every_route_keeps_its_rule(area, people, document, admin):
    ids = management.ids(document, admin)
    if area is not management and hasattr(area, "ids"):
        ids |= area.ids(document, admin)
    clients = [(rank, client_of(user) if user else Client()) for rank, user in people]
    for name, parameters in routes(get_resolver().url_patterns):
        if name not in area.RULES:
            continue
        kind, *least = area.RULES[name]
        url = reverse(name, kwargs={p: ids[kind if p == "pk" else p] for p in parameters})
        for method, needed in zip(("get", "post"), least, strict=True):
            for rank, client in clients if needed else ():
                assert outcome(client, method, url) == expected(rank, needed, kind), (rank, url)
            if not needed and kind not in SITE_KINDS:
                assert outcome(dict(clients)["outsider"], method, url) in (404, 405), (method, url)


def test_every_api_operation_keeps_its_rule(people, document, admin):
    ids = api.ids(document, admin)
    keys = [(rank, tokens.create_token(user, "test") if user else "none") for rank, user in people]
    for name, method, address in operations():
        least, request = api.RULES[name]
        kind = "project" if "{" in address.replace("{user}", "") else None
        for rank, key in keys:
            with transaction.atomic():
                status = api.send(key, method, address.format(**ids), request).status_code
                transaction.set_rollback(True)
            found = "allowed" if status < 300 or status in (409, 422) else status
            wanted = expected(rank, least, kind)
            assert found == (401 if wanted == "log in" else wanted), (rank, name)


def test_an_outsider_sees_no_trace_of_the_project(project, expert, outsider):
    assert project.name in client_of(expert).get("/").text
    assert project.name not in client_of(outsider).get("/").text
