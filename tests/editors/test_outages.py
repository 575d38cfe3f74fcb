import errno
import json
from html import escape

import psycopg
import pytest
from django.db import OperationalError, connection
from django.urls import URLPattern, get_resolver

from editors.middleware import OPEN_ON_A_FULL_DISK
from tests.station import client_of, target_of
from translation.models import Document
from translation.outages import COLLISION, DATABASE_AWAY, DISK_FULL, outage_of
from translation.services.files import documents
from translation.services.people import tokens
from translation.services.system import space

SCRIPT = {"content_type": "application/json", "headers": {"Accept": "application/json"}}


@pytest.fixture
def note(bare_project, admin):
    return documents.add_document(bare_project, "note.txt", b"The train leaves.", admin)


@pytest.fixture
def browser(admin):
    client = client_of(admin)
    client.raise_request_exception = False
    return client


@pytest.fixture
def bearer(admin):
    return {"Authorization": f"Bearer {tokens.create_token(admin, 'Tests')}"}


@pytest.fixture
def full_disk(note, browser, bearer, monkeypatch):
    monkeypatch.setattr(space, "room", lambda: -1)


def save(browser, note):
    body = json.dumps({"text": "Le train part.", "version": 0})
    return browser.post(f"/targets/{target_of(note, 'fr').pk}/save/", body, **SCRIPT)


def caused_by(cause):
    error = OperationalError()
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "outage"),
    [
        (caused_by(psycopg.OperationalError("connection failed")), DATABASE_AWAY),
        (caused_by(psycopg.errors.CrashShutdown()), DATABASE_AWAY),
        (caused_by(psycopg.errors.DeadlockDetected()), COLLISION),
        (caused_by(psycopg.errors.DiskFull()), DISK_FULL),
        (OSError(errno.EDQUOT, "Disk quota exceeded"), DISK_FULL),
        (caused_by(psycopg.errors.ProgramLimitExceeded()), None),
        (OSError(errno.EACCES, "Permission denied"), None),
        (KeyError(), None),
    ],
)
def test_only_what_will_pass_is_an_outage(error, outage):
    assert outage_of(error) == outage


def test_without_the_database_everyone_is_told_so(note, browser, bearer, caplog):
    def away(*statement):
        raise OperationalError("connection failed")

    with connection.execute_wrapper(away):
        page, api = browser.get("/"), browser.get("/api/v1/projects", headers=bearer)
        script = browser.post("/targets/1/save/", "{}", **SCRIPT)
    assert (page.status_code, script.status_code, api.status_code) == (503, 503, 503)
    assert DATABASE_AWAY.message in page.text
    assert script.json() == {"error": DATABASE_AWAY.message}
    assert api.json()["error"] == {"code": "unavailable", "message": DATABASE_AWAY.message}
    assert "Traceback" not in caplog.text


def test_any_other_error_is_still_a_500(browser):
    with connection.execute_wrapper(lambda *statement: 1 / 0):
        page = browser.get("/")
    assert page.status_code == 500
    assert "Something went wrong" in page.text


def test_a_full_disk_refuses_writes_until_there_is_room(
    note, browser, bearer, full_disk, monkeypatch
):
    page = browser.post(f"/projects/{note.project_id}/documents/add/", {"text": "More."})
    api = browser.post("/api/v1/projects", "{}", "application/json", headers=bearer)
    script = save(browser, note)
    assert (page.status_code, script.status_code, api.status_code) == (507, 507, 507)
    assert escape(DISK_FULL.message) in page.text
    assert script.json() == {"error": DISK_FULL.message}
    assert api.json()["error"]["code"] == "disk_full"
    assert (target_of(note, "fr").text, Document.objects.count()) == ("", 1)
    assert "The disk is full" in browser.get("/system/").text
    monkeypatch.undo()
    assert save(browser, note).status_code == 200
    assert "There is room for" in browser.get("/system/").text


def test_on_a_full_disk_one_can_log_in_read_export_and_delete(note, client, full_disk):
    client.post("/login/", {"username": "admin", "password": "admin's password"})
    assert "The train leaves." in client.get(f"/documents/{note.pk}/revise/fr/").text
    assert client.get(f"/documents/{note.pk}/export/fr/?anyway").status_code == 200
    client.post(f"/documents/{note.pk}/delete/")
    assert not Document.objects.exists()


def test_an_upload_that_would_not_fit_is_refused_while_saves_go_on(note, browser, monkeypatch):
    monkeypatch.setattr(space, "room", lambda: 10_000)
    large = browser.post(f"/projects/{note.project_id}/documents/add/", {"text": "More. " * 2000})
    assert (large.status_code, save(browser, note).status_code) == (507, 200)


def test_the_routes_that_stay_open_exist():
    def names(routes):
        for route in routes:
            yield from [route.name] if isinstance(route, URLPattern) else names(route.url_patterns)

    assert set(names(get_resolver().url_patterns)) >= OPEN_ON_A_FULL_DISK


def test_a_load_balancer_can_ask_about_the_web_process_alone(db, client):
    assert client.get("/healthz/web").status_code == 200
    assert "no worker for edits" in client.get("/healthz").text
