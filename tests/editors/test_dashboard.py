import re
from datetime import timedelta
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from engine.errors import InputError
from tests.station import GUIDE, client_of, pick, run_jobs, target_of
from translation.models import JobKind, JobState, Queue, Role
from translation.models.question import SharedVariable
from translation.services.files import documents
from translation.services.learning.training_data import Recipe
from translation.services.managing import dashboard, planning
from translation.services.people import accounts
from translation.services.revising import editing
from translation.services.system import jobs, workers

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture
def yesterday():
    return timezone.localdate() - timedelta(days=1)


def confirm(target, user):
    return editing.save_text(target, user, target.text, target.version, confirm=True)


def figures(page):
    """The links that count segments in trouble, as (address, count, kind)."""
    links = re.findall(r'class="tag (late|blocked|conflict)" href="([^"]+)">(\d+)', page)
    return [(unescape(address), int(count), kind) for kind, address, count in links]


def test_every_figure_links_to_as_many_segments(document, manager, french, german, yesterday):
    project, client = document.project, client_of(manager)
    other = documents.add_document(project, "other.txt", GUIDE.encode(), manager)
    run_jobs()
    planning.assign(project, [document], ["fr"], assignee=french, due=yesterday)
    confirm(target_of(document, "fr", 2), french)
    pick(target_of(other, "fr"), french, "guichets")
    pick(target_of(other, "de"), german, "Schalter")
    run_jobs()
    pick(target_of(other, "de"), german, "Fenster")
    run_jobs()
    found = figures(client.get(project.get_absolute_url()).text)
    assert {kind for _, _, kind in found} == {"late", "blocked", "conflict"}
    for address, count, _ in found:
        page = client.get(address)
        listed = page.context["page"] if "/segments/" in address else page.context["window"].targets
        assert len(listed) == count, address


def test_only_unconfirmed_work_past_its_day_is_late(document, french, yesterday):
    project = document.project
    planning.assign(project, [document], ["fr"], assignee=french, due=yesterday)
    planning.assign(project, [document], ["de"], due=timezone.localdate())
    assert [cell.late for cell in dashboard.rows_of(project)[0].cells] == [3, 0]
    assert document.name in client_of(french).get("/").text
    for position in (1, 2, 3):
        confirm(target_of(document, "fr", position), french)
    assert [cell.late for cell in dashboard.rows_of(project)[0].cells] == [0, 0]
    assert document.name not in client_of(french).get("/").text


def test_ticked_documents_are_assigned_and_archived(document, manager, french, yesterday):
    client, project = client_of(manager), document.project

    def act(**fields):
        form = {"documents": document.pk} | fields
        return client.post(f"/projects/{project.pk}/ticked/", form, follow=True).text

    assert "does not revise German" in act(assignee=french.pk)
    assert not document.assignments.exists()
    act(assignee=french.pk, language="fr")
    act(due=yesterday)
    plans = document.assignments.order_by("language").values_list("language", "assignee", "due")
    assert list(plans) == [("de", None, yesterday), ("fr", french.pk, yesterday)]
    assert document.name not in act(action="archive")
    assert document.name in client.get(f"/projects/{project.pk}/?view=archived").text
    assert document.name in act(action="restore")


def test_an_assignee_must_revise_the_language(document, french, expert, outsider):
    project = document.project
    for person in (expert, outsider):
        with pytest.raises(InputError, match="does not revise"):
            planning.assign(project, [document], ["fr"], assignee=person)
    planning.assign(project, [document], ["fr"], assignee=french)
    accounts.set_member(project, french, Role.REVISOR, ["de"])
    assert document.assignments.get().assignee is None


@pytest.mark.parametrize(
    "address",
    [
        "/projects/{project}/",
        "/projects/{project}/effort/?group=person",
        "/documents/{document}/plan/",
    ],
)
def test_namesakes_are_told_apart(document, manager, french, german, address):
    for person, language in ((french, "fr"), (german, "de")):
        accounts.set_profile(person, "Revisor", "")
        accounts.set_member(document.project, person, Role.REVISOR, [])
        confirm(target_of(document, language), person)
    address = address.format(project=document.project_id, document=document.pk)
    page = client_of(manager).get(address).text
    assert "Revisor (revisor-fr)" in page
    assert "Revisor (revisor-de)" in page


def test_names_stay_text(document, manager, french):
    project = document.project
    accounts.set_profile(french, SCRIPT, "")
    documents.add_document(project, "<script>alert(1).txt", SCRIPT.encode(), manager)
    planning.assign(project, project.documents.all(), ["fr"], assignee=french)
    confirm(target_of(document, "fr"), french)
    for tail in ("", "segments/", "analysis/", "effort/?group=person", "people/"):
        page = client_of(manager).get(f"/projects/{project.pk}/{tail}").text
        assert "&lt;script&gt;" in page, tail
        assert "<script>alert" not in page, tail


def test_the_number_of_queries_does_not_grow_with_the_documents(document, manager, french):
    client, project = client_of(manager), document.project

    def queries():
        planning.assign(project, project.documents.all(), ["fr"], assignee=french)
        with CaptureQueriesContext(connection) as captured:
            client.get(project.get_absolute_url())
        return len(captured)

    before = queries()
    for number in range(4):
        documents.add_document(project, f"{number}.txt", b"Yes.", manager)
    run_jobs()
    assert queries() == before


@pytest.mark.parametrize("query", ["days=-1&by=x", "document=9" + "9" * 30, "origin=%00&q=%00"])
def test_a_mangled_address_still_gives_the_page(project, manager, query):
    for tail in ("", "segments/", "effort/", "analysis/"):
        url = f"/projects/{project.pk}/{tail}?show=revised&page=x&{query}"
        assert client_of(manager).get(url).status_code == 200


def test_an_archived_project_leaves_the_list_and_comes_back(project, manager):
    client, url = client_of(manager), f"/projects/{project.pk}/archive/"
    assert not client.post(url, {"archived": ""}, follow=True).context["rows"]
    client.post(url)
    assert client.get("/").context["rows"]


def test_an_admin_sees_the_workers_and_retries_a_failed_job(bare_project, admin):
    def fail(job):
        raise InputError("The disk is full.")

    workers.report_alive("edits-1@here", Queue.EDITS)
    job = jobs.enqueue(bare_project, Recipe())
    jobs.run(job.pk, {JobKind.TRAIN: fail})
    page = client_of(admin).get("/system/").text
    assert all(text in page for text in ("edits-1@here", "No worker", "The disk is full."))
    client_of(admin).post(f"/projects/{bare_project.pk}/jobs/{job.pk}/retry/")
    job.refresh_from_db()
    assert job.state == JobState.QUEUED


def test_the_plan_of_a_document_is_saved_and_shown_again(document, manager, french):
    client, url = client_of(manager), f"/documents/{document.pk}/plan/"
    form = {"fr": "", "de": "", "fr-assignee": french.pk, "fr-due": "2030-01-31"}
    assert "valid choice" in client.post(url, form | {"de-assignee": french.pk}).text
    assert not document.assignments.exists()
    client.post(url, form)
    page = client.get(url).text
    assert f'value="{french.pk}" selected' in page
    assert 'value="2030-01-31"' in page


def test_the_page_says_which_language_to_revise_first(document, manager):
    project, client = document.project, client_of(manager)
    advice = f"/projects/{project.pk}/advice/"
    assert advice in client.get(project.get_absolute_url()).text
    SharedVariable.objects.update(edits=0.01)
    assert "Revise" not in client.get(advice).text
    SharedVariable.objects.filter(target__language="fr").update(edits=5)
    assert "Revise German first" in client.get(advice).text
