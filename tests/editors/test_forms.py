import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from tests.station import client_of
from translation.models import Corpus, Document, Project, Queue
from translation.services.system import workers


@pytest.fixture
def post(admin, bare_project):
    def send(name, /, **data):
        return client_of(admin).post(reverse(name, args=[bare_project.pk]), data, follow=True)

    return send


def test_a_project_takes_language_names_and_codes(admin):
    data = {"name": "P", "source_language": "english", "target_languages": "French, PT_br, fr,"}
    client_of(admin).post(reverse("new-project"), data)
    project = Project.objects.get()
    assert (project.source_language, project.target_languages) == ("en", ["fr", "pt-BR"])


@pytest.mark.parametrize(
    ("targets", "cause"), [("Frnech", "“Frnech” is not"), ("fr, en", "both"), (",", "at least one")]
)
def test_bad_languages_are_named(admin, targets, cause):
    data = {"name": "P", "source_language": "en", "target_languages": targets}
    assert cause in client_of(admin).post(reverse("new-project"), data).text
    assert not Project.objects.exists()


def test_pasted_text_becomes_a_document(post):
    post("add-document", text="One train. Two trains.\r\nThree.", name="Trains")
    assert list(Document.objects.values_list("name", "segment_count")) == [("Trains.txt", 3)]


def test_an_empty_file_is_refused_by_name(post):
    assert (
        "notes.txt is empty" in post("add-document", file=SimpleUploadedFile("notes.txt", b"")).text
    )
    assert not Document.objects.exists()


def test_the_user_can_name_the_encoding(post):
    file = SimpleUploadedFile("a.txt", "Příliš".encode("cp1250"))
    post("add-document", file=file, encoding="windows-1250")
    assert Document.objects.get().segments.get().source == "Příliš"


def test_corpus_files_of_unequal_length_are_both_named(post):
    files = [
        SimpleUploadedFile("m.en", b"Yes\nNo\nWhy\n"),
        SimpleUploadedFile("m.de", b"Ja\nNein\n"),
    ]
    (error,) = re.findall(r'role="alert">([^<]*)', post("training", uploads=files).text)
    assert all(part in error for part in ("m.en", "3", "m.de", "2"))
    assert not Corpus.objects.exists()


def test_a_termbase_is_uploaded_and_listed(post):
    table = b"en,fr,definition\nwindow,guichet,a counter\n"
    assert "guichet" in post("termbase", file=SimpleUploadedFile("terms.csv", table)).text


def test_an_admin_creates_a_revisor_who_can_then_log_in(admin, post, bare_project):
    account = {"username": "revisor", "password": "a long password"}
    client_of(admin).post(reverse("users"), account)
    post("members", user="revisor", role="revisor", languages=["de"])
    assert bare_project.name in Client().post(reverse("login"), account, follow=True).text
    assert "already an account" in client_of(admin).post(reverse("users"), account).text


def test_healthz_waits_for_a_worker_on_every_queue(db, client):
    for queue in Queue:
        assert client.get("/healthz").status_code == 503
        workers.report_alive(queue.value, queue)
    assert client.get("/healthz").status_code == 200
