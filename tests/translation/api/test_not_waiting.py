"""`Prefer: respond-async` leaves a call to a job, which ends as the call would have."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.station import run_jobs, stored_files
from translation.models import Document, Project


@pytest.fixture
def hasty(api_as, admin):
    caller = api_as(admin)
    caller.client.defaults["HTTP_PREFER"] = "wait=5, Respond-Async"
    return caller


def outcome(caller, response):
    assert (response.status_code, response["Preference-Applied"]) == (202, "respond-async")
    assert caller.client.get(response["Location"]).json()["state"] in ("reading", "working")
    run_jobs()
    return caller.client.get(response["Location"]).json()


def test_a_document_from_upload_to_deletion_and_back(hasty, bare_project, api_as, manager):
    project = f"projects/{bare_project.pk}"
    first, second = (SimpleUploadedFile("a.txt", text) for text in (b"Yes.", b"Quite another."))
    added = outcome(hasty, hasty.upload(f"{project}/documents", file=first))
    assert (added["state"], added["progress"]) == ("done", 1)
    document = f"documents/{added['document']}"
    replaced = outcome(hasty, hasty.upload(f"{document}/versions", file=second))
    assert replaced["message"].startswith("Version 2 is in")
    language = outcome(hasty, hasty.send("post", f"{project}/languages", language="Italian"))
    assert language["message"] == "Italian was added."

    before, exported = stored_files(), outcome(hasty, hasty.get(f"{document}/export"))
    archive = zipfile.ZipFile(io.BytesIO(hasty.client.get(exported["download"]).getvalue()))
    assert archive.read("a.it.txt") == b"Quite another."
    assert api_as(manager).client.get(exported["download"]).status_code == 404
    assert len(stored_files() - before) >= 1

    assert outcome(hasty, hasty.send("delete", document))["message"] == "a.txt was deleted."
    assert not Document.objects.exists()
    (deleted,) = hasty.get(f"{project}/deleted").json()["items"]
    assert outcome(hasty, hasty.send("post", f"deleted/{deleted['id']}/restore"))["state"] == "done"
    assert outcome(hasty, hasty.send("delete", f"{project}/languages/it"))["state"] == "done"
    assert Document.objects.get().targets.count() == 2


def test_a_failure_names_its_cause(hasty, bare_project):
    project = f"projects/{bare_project.pk}"
    empty = outcome(
        hasty, hasty.upload(f"{project}/documents", file=SimpleUploadedFile("a.md", b"-"))
    )
    assert (empty["state"], empty["message"]) == ("failed", "a.md holds no text to translate.")
    assert hasty.send("post", f"{project}/languages", language="fr").status_code == 422
    outcome(hasty, hasty.send("delete", f"{project}/languages/de"))
    last = outcome(hasty, hasty.send("delete", f"{project}/languages/fr"))
    assert last["state"] == "failed"
    assert last["message"] == "A project needs at least one target language."


def test_a_call_that_is_sent_twice_or_called_off_is_done_once_or_never(hasty, bare_project):
    address = f"projects/{bare_project.pk}/languages"
    first, again = (hasty.send("post", address, language="it") for _ in range(2))
    assert first["Location"] == again["Location"]
    assert hasty.client.delete(first["Location"]).status_code == 204
    run_jobs()
    assert Project.objects.get().target_languages == ["fr", "de"]
