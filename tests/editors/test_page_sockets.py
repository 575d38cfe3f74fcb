"""The WebSocket that tells a page of changes, over a pair of sockets and the real triggers."""

import json
import socket

import pytest
from django.db import connection
from django.db.models import F
from django.urls import reverse
from wsproto import ConnectionType, WSConnection, events

from editors import page_sockets
from tests.station import client_of, target_of
from translation import listening
from translation.models import Project
from translation.services.files import documents
from translation.services.revising import editing, presence


class Page:
    def __init__(self, user, document, origin="http://testserver"):
        self.protocol = WSConnection(ConnectionType.CLIENT)
        request = self.protocol.send(events.Request("testserver", "/")).decode()
        headers = dict(line.split(": ") for line in request.splitlines()[1:] if line)
        self.socket, self.served = socket.socketpair()
        self.socket.settimeout(60)
        self.status = (
            client_of(user)
            .get(
                reverse("workbench-socket", args=[document.pk, "de"]),
                headers=headers | {"Origin": origin},
                **{"gunicorn.socket": self.served},
            )
            .status_code
        )

    def hear(self, key, value=None):
        """The next message in which `key` is set, or has this value."""
        while True:
            for event in self.protocol.events():
                message = json.loads(getattr(event, "data", "{}"))
                if message.get(key) if value is None else message.get(key) == value:
                    return message
            self.protocol.receive_data(self.socket.recv(1 << 16) or pytest.fail("It was closed."))


@pytest.fixture
def leaflet(bare_project, admin, monkeypatch):
    monkeypatch.setattr(page_sockets, "sockets", page_sockets.PageSockets())
    monkeypatch.setattr(page_sockets, "SECONDS_BETWEEN_MESSAGES", 0)
    monkeypatch.setattr(listening, "SECONDS_BETWEEN_TRIES", 0.01)
    monkeypatch.setattr(listening, "SECONDS_BETWEEN_READS", 0.05)
    yield documents.add_document(bare_project, "leaflet.txt", b"One.\nTwo.\n", admin)
    if (listener := page_sockets.sockets.listener).is_alive():
        listener.end()
        listener.join()


@pytest.mark.django_db(transaction=True)
def test_a_page_hears_of_its_own_document_and_outlives_the_connection(leaflet, admin, french):
    other = documents.add_document(leaflet.project, "other.txt", b"Three.\n", admin)
    page = Page(admin, leaflet)
    page.hear("listening")
    with pytest.raises(BrokenPipeError):
        page.served.send(b"the web server's own answer")

    editing.save_text(target_of(other, "fr"), french, "Trois.", 0)
    saved = editing.save_text(target_of(leaflet, "fr", 2), french, "Deux.", 0)
    assert page.hear("targets")["targets"] == [[saved.pk, saved.version, 2]]
    for position in (1, 1, 2):
        presence.report(leaflet, "fr", french, position)
    moves = page.hear("moves")["moves"]
    assert moves + (page.hear("moves")["moves"] if len(moves) == 1 else []) == [1, 1, 2]
    Project.objects.update(termbase_version=F("termbase_version") + 1)
    assert page.hear("everything")["listening"]

    with connection.cursor() as cursor:
        listeners = "FROM pg_stat_activity WHERE query LIKE 'LISTEN%'"
        cursor.execute(f"SELECT pg_terminate_backend(pid) {listeners}")
    assert page.hear("listening")["everything"]  # since anything may have been missed
    saved = editing.save_text(saved, french, "Second.", saved.version)
    assert page.hear("targets")["targets"] == [[saved.pk, saved.version, 2]]


@pytest.mark.parametrize("origin", ["http://other.test", "http://testserver:81", "null", ""])
def test_only_this_sites_pages_get_a_socket(leaflet, admin, origin):
    assert Page(admin, leaflet, origin).status == 403


def test_a_full_process_leaves_a_page_to_poll(leaflet, admin, monkeypatch):
    monkeypatch.setattr(page_sockets, "MOST_SOCKETS", 0)
    assert Page(admin, leaflet).status == 429


def test_many_changes_are_told_as_one():
    changes = page_sockets.Changes()
    for number in range(2 * page_sockets.MOST_NAMED):
        changes.add("target", [number, 1, number])
    assert (changes.everything, len(changes.targets)) == (True, page_sockets.MOST_NAMED)
