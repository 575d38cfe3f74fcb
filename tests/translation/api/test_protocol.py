import pytest
from django.test import Client

from tests.station import client_of
from translation.services.managing import projects
from translation.services.people import accounts


def test_only_a_valid_token_opens_the_api(api_as, admin, outsider):
    caller = api_as(outsider)
    assert caller.get("projects").json() == {"items": [], "count": 0}
    accounts.set_active(outsider, False, by=admin)
    refusals = [
        caller.get("projects"),
        Client().get("/api/v1/projects"),
        Client().get("/api/v1/projects", {"token": api_as(admin).token}),
        Client(headers={"Authorization": "Bearer mw_é"}).get("/api/v1/projects"),
        client_of(admin).get("/api/v1/projects"),
    ]
    found = {(r.status_code, r["WWW-Authenticate"], r.json()["error"]["code"]) for r in refusals}
    assert found == {(401, "Bearer", "unauthorized")}


def test_lists_are_paged(api_as, admin):
    for name in "ABCDE":
        projects.create_project(name, "en", ["fr"])
    page = api_as(admin).get("projects", limit=2, offset=3).json()
    assert ([project["name"] for project in page["items"]], page["count"]) == (["D", "E"], 5)


@pytest.mark.parametrize(
    ("method", "address", "body", "status", "cause"),
    [
        ("post", "projects", "{", 400, "not valid JSON"),
        ("post", "projects", "[" * 100_000, 400, "not valid JSON"),
        ("post", "projects", {"name": "A"}, 422, "source_language: Field required"),
        ("post", "projects", {"nmae": "A"}, 422, "nmae: Extra"),
        ("get", "projects?limit=0", None, 422, "limit: "),
        ("get", f"projects/{10**30}", None, 404, "no such"),
        ("post", "nothing/here", None, 404, "no such"),
        ("delete", "projects", None, 405, "GET"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_have_one_shape(api_as, admin, method, address, body, status, cause):
    call = getattr(api_as(admin).client, method)
    response = call(f"/api/v1/{address}", body, content_type="application/json")
    assert (response.status_code, response.json()["error"].keys()) == (status, {"code", "message"})
    assert cause in response.json()["error"]["message"]


def test_what_the_database_cannot_hold_is_replaced(api_as, admin):
    fields = {"name": "a\0b\ud800", "source_language": "en", "target_languages": ["fr"]}
    assert api_as(admin).send("post", "projects", **fields).json()["name"] == "a\ufffdb\ufffd"


def test_the_reference_lists_every_operation_and_loads_nothing_from_elsewhere(db):
    page = Client().get("/api/v1/", follow=True).text
    paths = Client().get("/api/v1/openapi.json").json()["paths"]
    names = [operation["operationId"] for each in paths.values() for operation in each.values()]
    assert len(set(names)) == len(names) > 30
    assert all(f'id="{name}"' in page for name in names)
    assert '="http' not in page
