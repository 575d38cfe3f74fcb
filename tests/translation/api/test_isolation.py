"""A manager of one project tries the ids and words of another."""

import io
import zipfile
from string import Formatter

import pytest
from django.urls import get_resolver, reverse

from tests.editors.rules import api
from tests.editors.test_access import RULES, operations, routes
from tests.station import GUIDE, client_of, run_jobs, target_of
from translation.models import Role
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.resources import termbase
from translation.services.revising import editing

SECRET = "Sésame"
MISSING = 10**9


@pytest.fixture
def own(outsider, admin):
    own = projects.create_project("Own", "en", ["fr", "de"])
    accounts.set_member(own, outsider, Role.MANAGER)
    return own


@pytest.fixture
def ids(document, admin, french):
    return api.ids(document, admin)


def test_api_objects_of_another_project_answer_like_missing_ones(api_as, own, outsider, admin, ids):
    for name, method, address in operations():
        named = {field for _, field, _, _ in Formatter().parse(address)} - {
            None,
            "language",
            "user",
        }
        # Through one's own project, not even an admin reaches what belongs to another.
        tries = [(outsider, ids)] if named else []
        if "project" in named and len(named) > 1 and "model" not in named:
            tries.append((admin, ids | {"project": own.pk}))
        for user, tried in tries:
            found, missing = (
                api.send(api_as(user).token, method, address.format(**each), api.RULES[name][1])
                for each in (tried, tried | dict.fromkeys(named, MISSING))
            )
            assert (found.status_code, found.content) == (404, missing.content), name


def test_pages_do_not_reach_another_projects_objects_through_ones_own(own, admin, ids):
    client, tried = client_of(admin), 0
    for name, parameters in routes(get_resolver().url_patterns):
        kind, *least = RULES[name]
        nested = set(parameters) - {"pk"}
        if kind == "project" and nested and nested <= ids.keys() - {"language", "model"}:
            url = reverse(name, kwargs={"pk": own.pk} | {p: ids[p] for p in nested})
            assert (client.post if least[1] else client.get)(url).status_code == 404, name
            tried += 1
    assert tried > 10


def test_search_memory_and_exports_hold_nothing_of_another_project(
    api_as, own, outsider, document, admin
):
    target = target_of(document, "fr", 2)
    editing.save_text(target, admin, f"{SECRET} part.", target.version, approve=True)
    termbase.add_term(document.project, "morning", "fr", SECRET)
    same = documents.add_document(own, "same.txt", GUIDE.encode(), outsider)
    run_jobs()

    def everything(user, project, document):
        caller, client, target = api_as(user), client_of(user), target_of(document, "fr", 2)
        api_root, root = f"projects/{project.pk}", f"/projects/{project.pk}"
        responses = [
            caller.get(f"{api_root}/memory", language="fr", q="train"),
            caller.get(f"{api_root}/memory/matches", language="fr", source=target.segment.source),
            caller.get(f"{api_root}/memory/export"),
            caller.get(f"{api_root}/terms", q="morning"),
            caller.get(f"{api_root}/terms/export"),
            caller.get(f"documents/{document.pk}/segments", language="fr", q="train"),
            client.get(f"{root}/memory/?language=fr&q=train"),
            client.get(f"{root}/segments/?document={document.pk}"),
        ]
        texts = [response.getvalue() for response in responses]
        packed = caller.get(f"documents/{document.pk}/export").getvalue()
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            texts.append(b"".join(map(archive.read, archive.namelist())))
        return {SECRET.encode() in text or rb"S\u00e9same" in text for text in texts}

    assert everything(admin, document.project, document) == {True}
    assert everything(outsider, own, same) == {False}
    foreign = client_of(outsider).get(f"/projects/{own.pk}/segments/?document={document.pk}").text
    assert SECRET not in foreign
    assert document.name not in foreign
