import json
import re

import pytest
from django.db import connection
from django.urls import reverse

from tests.station import client_of
from translation.models import State, Target
from translation.services.files import documents
from translation.services.managing import planning, projects
from translation.services.revising import editing, listing


@pytest.fixture
def files(bare_project, admin):
    def add(project, name):
        strings = json.dumps({f"k{n}": f"{name} {n}" for n in range(20)}).encode()
        return documents.add_document(project, f"{name}/en.json", strings, admin)

    with connection.cursor() as cursor:  # so that places need more than 32 bits
        cursor.execute("SELECT nextval('translation_document_id_seq') FROM generate_series(1, 50)")
    add(projects.create_project("Another", "en", ["de"]), "foreign")
    return [add(bare_project, name) for name in ("web", "old", "app")]


def get(user, name, project, **parameters):
    return client_of(user).get(reverse(name, args=[project.pk, "de"]), parameters)


def sources(html):
    return re.findall(r'class="source"[^>]*>([^<]*)', html)


def test_open_segments_of_the_documents_in_hand_follow_one_another(bare_project, files, german):
    planning.archive_documents(bare_project.documents.filter(pk=files[1].pk), True)
    files[0].targets.filter(position__gt=1, position__lt=5).update(state=State.CONFIRMED)
    page = get(german, "project-workbench", bare_project, show="open").text
    last = re.findall(r'data-rank="(\d+)"', page)[-1]
    rest = get(german, "project-workbench-rows", bare_project, show="open", after=last).json()
    expected = ["web 0", *(f"web {n}" for n in range(4, 20)), *(f"app {n}" for n in range(20))]
    assert (sources(page + "".join(rest["rows"])), rest["more"]) == (expected, False)
    assert re.findall(r'data-path="([^"]*)"', page) == ["web/en.json", "app/en.json"]

    again = get(german, "project-workbench", bare_project, show="open", at=last).text
    assert sources(again)[listing.LEAD_IN] == expected[listing.PAGE - 1]


def test_changes_in_any_document_arrive_and_none_of_another_project(bare_project, files, german):
    first, second = (each.targets.get(position=1, language="de") for each in files[:2])
    foreign = Target.objects.get(segment__source="foreign 0")
    editing.save_text(second, german, "Alt", second.version)
    seen = ",".join(f"{each.pk}:0" for each in (first, second, foreign))
    answer = get(german, "project-updates", bare_project, seen=seen, status="").json()
    assert (sources("".join(answer["rows"])), answer["gone"]) == (["old 0"], [foreign.pk])
    assert "0 / 60" in answer["progress"]
