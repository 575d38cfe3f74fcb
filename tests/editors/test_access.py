"""Every route, tried as every kind of user. A route without a rule here fails."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from tests.editors.rules import decisions, files, management, proposers, workbench
from tests.station import client_of, target_of
from translation.models import Role
from translation.services import accounts, corpora

RANKS = ["anonymous", "outsider", "reader", "revisor", "manager", "admin"]
# The route's name: the kind of object in `pk`, and who is the least that may GET and POST it.
RULES = management.RULES | files.RULES | workbench.RULES | decisions.RULES | proposers.RULES


def routes(patterns, parameters=()):
    for pattern in patterns:
        own = (*parameters, *pattern.pattern.converters)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, own)
        else:
            yield pattern.name, own


@pytest.fixture
def users(admin, french, german, make_member):
    outsider = accounts.create_user("outsider", "outsider's password")
    people = [None, outsider, german, french, make_member("manager", Role.MANAGER), admin]
    return dict(zip(RANKS, people, strict=True))


@pytest.fixture
def ids(document, french):
    project = document.project
    return {
        "project": project.pk,
        "document": document.pk,
        "target": target_of(document, "fr").pk,
        "user": french.pk,
        "job": project.jobs.first().pk,
        "membership": project.memberships.first().pk,
        "model": project.model_id,
        "corpus": corpora.add_corpus(project, "Words", "fr", [("Yes", "Oui")]).pk,
        "language": "fr",
    }


def outcome(user, method, url):
    with transaction.atomic():
        response = getattr(client_of(user) if user else Client(), method)(url)
        transaction.set_rollback(True)
    if response.get("Location", "").startswith("/login/?next="):
        return "log in"
    return "allowed" if response.status_code in (200, 302, 422) else response.status_code


def expected(rank, least, kind):
    if RANKS.index(rank) >= RANKS.index(least):
        return "allowed"
    if rank == "anonymous":
        return "log in"
    return 404 if rank == "outsider" and kind not in (None, "user") else 403


def test_every_route_keeps_its_rule(users, ids):
    for name, parameters in routes(get_resolver().url_patterns):
        kind, *least = RULES[name]
        url = reverse(name, kwargs={p: ids[kind if p == "pk" else p] for p in parameters})
        for method, rank_needed in zip(("get", "post"), least, strict=True):
            for rank, user in users.items() if rank_needed else ():
                wanted = expected(rank, rank_needed, kind)
                assert outcome(user, method, url) == wanted, (rank, method, url)


def test_an_outsider_sees_no_trace_of_the_project(users, project):
    assert project.name in client_of(users["reader"]).get("/").text
    assert project.name not in client_of(users["outsider"]).get("/").text
