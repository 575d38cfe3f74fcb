"""An admin sees what takes the space, and deletes what is not in use."""

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.test import Client
from django.utils import timezone

from tests.deciding import confirm
from tests.station import client_of, target_of
from translation.models import Job, JobKind, JobState, ModelVersion
from translation.models.document_version import FormerRevision
from translation.models.neural import NeuralUse, PretrainedModel
from translation.services.files import documents, former_targets, versions
from translation.services.files.export import export_document
from translation.services.learning import comparison
from translation.services.managing import projects
from translation.services.people import tokens
from translation.services.system import space, storage


@pytest.fixture
def api(admin, settings, tmp_path, django_capture_on_commit_callbacks):
    settings.MEDIA_ROOT = tmp_path
    client = Client(headers={"Authorization": f"Bearer {tokens.create_token(admin, 'test')}"})

    def call(method, path, **options):
        with django_capture_on_commit_callbacks(execute=True):
            return getattr(client, method)(f"/api/v1/{path}", **options)

    return call


def listed(api, kind):
    items = api("get", "room/deletable").json()["items"]
    return {item["id"]: item for item in items if item["kind"] == kind}


def delete(api, kind, pk=0):
    return api("delete", f"room/deletable?kind={kind}&id={pk}")


def stored_folder(kind, size):
    folder = storage.new_name(kind)
    default_storage.save(f"{folder}/weights", ContentFile(bytes(size)))
    return {"folder": folder, "files": ["weights"]}


def add_model(project, number):
    own = {"languages": ["fr"], "reports": {}, "data_until": timezone.now()}
    return project.model_versions.create(number=number, **own, **stored_folder("models", number))


def test_every_stored_byte_is_counted_once(api, bare_project, admin):
    add_model(bare_project, 500)
    document = documents.add_document(bare_project, "a.txt", b"One.", admin)
    versions.add_version(document, "a.txt", b"One. Two.", admin)
    documents.delete_document(documents.add_document(bare_project, "b.txt", b"Gone!", admin), admin)
    room = api("get", "room").json()
    assert [(share["name"], share["size"]) for share in room["files"]] == [
        ("Trained models", 500),
        ("Documents", 9),
        ("Recently deleted", 5),
        ("Earlier versions", 4),
    ]
    assert "Texts" in [share["name"] for share in room["database"]]
    (deletion,) = listed(api, "deleted")
    assert delete(api, "deleted", deletion).status_code == 204
    assert "Recently deleted" not in str(api("get", "room").json()["files"])


def test_only_a_model_that_nothing_needs_can_be_deleted(api, bare_project):
    earlier, kept, lent, used, scored, newer = (add_model(bare_project, n) for n in range(1, 7))
    bare_project.model, bare_project.kept_models = used, {"de": kept.pk}
    bare_project.save()
    borrower = projects.create_project("Borrower", "en", ["fr"])
    borrower.model = lent
    borrower.save()
    comparison.request_comparison(bare_project, scored)
    offered = listed(api, "model")
    assert offered.keys() == {earlier.pk, newer.pk}
    assert "roll back" in offered[earlier.pk]["loss"]
    assert "promote" in offered[newer.pk]["loss"]
    causes = {
        kept: "in use in Guide",
        lent: "in Borrower",
        used: "in Guide",
        scored: "being scored",
    }
    for model, cause in causes.items():
        assert cause in delete(api, "model", model.pk).json()["error"]["message"]
    assert [delete(api, "model", earlier.pk).status_code for _ in "12"] == [204, 404]
    remaining = {f"{model.folder}/weights" for model in ModelVersion.objects.all()}
    assert (len(remaining), storage.sizes().keys()) == (5, remaining)


def test_only_a_pretrained_model_that_drafts_nothing_can_be_deleted(api, bare_project):
    used, base = (
        PretrainedModel.objects.create(
            name=name, revision=name, from_hub=True, size=9, **stored_folder("pretrained", 9)
        )
        for name in ("used", "base")
    )
    NeuralUse.objects.create(project=bare_project, language="fr", model=used)
    tuned = add_model(bare_project, 1)
    ModelVersion.objects.update(tuned_from={"de": {"name": "base", "revision": "base"}})
    (offered,) = listed(api, "pretrained").values()
    assert (offered["id"], "roll-back" in offered["loss"]) == (base.pk, True)
    assert [delete(api, "pretrained", each.pk).status_code for each in (used, base)] == [422, 204]
    assert storage.sizes().keys() == {f"{each.folder}/weights" for each in (used, tuned)}


def test_earlier_versions_go_and_the_present_one_stays_whole(api, bare_project, admin):
    lines = ["The gate is open.", "The train leaves at nine.", "Dogs must stay outside."]
    document = documents.add_document(bare_project, "a.txt", "\n\n".join(lines).encode(), admin)
    for position, text in enumerate(["Ouverte.", "À neuf heures.", "Pas de chiens."], 1):
        confirm(document, "fr", admin, text, position)
    versions.add_version(document, "a.txt", b"The gate is open.\n\nThe train leaves at ten.", admin)
    exported = export_document(document, "fr").data
    assert FormerRevision.objects.exists()
    assert "not be undone" in listed(api, "versions")[document.pk]["loss"]

    assert delete(api, "versions", document.pk).status_code == 204
    assert default_storage.listdir("documents")[1] == [document.original.name.partition("/")[2]]
    assert export_document(document, "fr").data == exported
    assert not listed(api, "versions")
    assert not FormerRevision.objects.exists()
    assert not document.changes.filter(old_source__contains="Dogs").exists()
    to_revise = former_targets.before_change(target_of(document, "fr", 2))
    assert (to_revise.source, to_revise.text) == (lines[1], "À neuf heures.")
    page = client_of(admin).get(f"/documents/{document.pk}/changes/").text
    assert ("no longer kept" in page, "Undo this version" in page) == (True, False)
    third = versions.add_version(document, "a.txt", b"The gate is open.", admin)
    assert versions.undo_version(third, admin).number == 4


def test_finished_jobs_go_but_for_failures_and_the_last_training(api, bare_project):
    def job(kind, state):
        return bare_project.jobs.create(kind=kind, state=state)

    Job.objects.all().delete()
    job(JobKind.TRAIN, JobState.DONE), job(JobKind.CHECK, JobState.CANCELLED)
    kept = [job(JobKind.TRAIN, JobState.DONE)]
    kept += [job(JobKind.CHECK, state) for state in (JobState.FAILED, *Job.OPEN)]
    assert listed(api, "jobs")[0]["name"] == "2 finished jobs"
    assert delete(api, "jobs").status_code == 204
    assert list(Job.objects.all()) == kept


def test_the_page_makes_room_on_a_full_disk(api, bare_project, admin, monkeypatch):
    model, browser = add_model(bare_project, 1), client_of(admin)
    monkeypatch.setattr(space, "room", lambda: -1)
    assert "Model 1: delete for good?" in browser.get("/system/room/").text
    page = browser.post("/system/room/delete/", {"kind": "model", "id": model.pk}, follow=True)
    assert "deleted for good" in page.text
    assert not ModelVersion.objects.exists()


def test_backups_are_scheduled_and_asked_for_on_the_page_and_in_the_api(api, admin):
    browser, weekly = client_of(admin), {"frequency": "weekly", "hour": 23, "keep": 3}
    browser.post("/system/backups/schedule/", weekly)
    browser.post("/system/backups/schedule/", weekly | {"keep": 0})
    assert api("get", "backups/schedule").json() == weekly
    for change, status in (({"hour": 24}, 422), ({"keep": 0}, 422), ({"hour": 0}, 200)):
        sent = {"data": weekly | change, "content_type": "application/json"}
        assert api("put", "backups/schedule", **sent).status_code == status
    assert "Waiting for a worker" in browser.post("/system/backups/", follow=True).text
    assert api("post", "backups").json()["state"] == "queued"
    assert api("get", "backups").json()["count"] == 1
