import shutil
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.station import client_of, run_jobs, stored_files, target_of
from tests.translation.services.drafts.steps import confirm, drafted, drafts
from translation.models import Job, JobKind, Project
from translation.models.neural import PretrainedModel
from translation.services.managing import projects
from translation.services.people import tokens
from translation.services.resources import neural_setup, pretrained
from translation.services.resources.neural import folder_of
from translation.services.system.stored_files import named_files

pytestmark = pytest.mark.slow
OPUS, ROMANCE = "Helsinki-NLP/opus-mt-en-es", "Helsinki-NLP/opus-mt-en-ROMANCE"


def downloaded(project, name=""):
    neural_setup.request_models(project, project.target_languages, name)
    run_jobs()
    return project.neural_uses.first()


def page_of(project, user):
    return client_of(user).get(project.get_absolute_url()).text


def test_the_form_offers_a_model_ticked_and_drafts_follow_the_download(hub, admin):
    hub.offer(OPUS)
    client, typed = client_of(admin), {"source_language": "English", "target_languages": "es, Fren"}
    assert client.get(reverse("new-project")).context["form"]["download_models"].value()
    offers = client.get(reverse("neural-offers"), typed).text
    assert f"{OPUS} (about 300 MB, CC-BY-4.0)" in offers
    assert offers.count("<li>") == 1

    form = typed | {"name": "Pets", "target_languages": "es", "download_models": "on"}
    assert (
        "Installing a neural model" in client.post(reverse("new-project"), form, follow=True).text
    )
    assert drafts(drafted(Project.objects.get(), admin, "window\ndog"), "es") == [
        "ventana",
        "perro",
    ]
    assert f"{OPUS} (already installed" in client.get(reverse("neural-offers"), typed).text


def test_a_project_of_the_api_downloads_nothing_until_it_asks(hub, admin, client):
    commit = hub.offer(OPUS)
    headers = {"Authorization": f"Bearer {tokens.create_token(admin, 'test')}"}
    options = {"content_type": "application/json", "headers": headers}
    new = {"name": "Pets", "source_language": "en", "target_languages": ["es"]}
    pk = client.post("/api/v1/projects", new, **options).json()["id"]
    document = drafted(Project.objects.get(), admin, "dog")
    assert (hub.downloads, drafts(document, "es")) == ([], [""])

    address = f"/api/v1/projects/{pk}/neural-models"
    assert client.post(address, {}, **options).status_code == 202
    assert client.post(address, {}, **options).status_code == 422
    assert client.get(address, headers=headers).json()["items"][0]["state"] == "installing"
    run_jobs()
    (use,) = client.get(address, headers=headers).json()["items"]
    assert (use["state"], use["models"][0]["revision"]) == ("ready", commit)
    assert drafts(document, "es") == ["perro"]

    assert client.delete(f"{address}/es", headers=headers).status_code == 204
    run_jobs()
    assert drafts(document, "es") == [""]


def test_projects_share_one_copy_which_backups_hold(hub, spanish, settings):
    hub.offer(OPUS)
    model, fetched = downloaded(spanish).model, len(hub.downloads)
    assert downloaded(projects.create_project("Other", "en", ["es-MX"])).model == model
    assert len(hub.downloads) == fetched
    assert f"{model.folder}/model.bin" in named_files()
    assert not list(settings.DATA.downloads.rglob("model.bin"))


def test_a_refused_model_gives_way_to_the_next_and_the_page_says_so(hub, spanish, admin):
    hub.statuses[OPUS] = 403
    hub.offer(ROMANCE)
    assert downloaded(spanish).model.name == ROMANCE
    page = page_of(spanish, admin)
    assert f"refused to give the model {OPUS}" in page
    assert f"drafted on this machine by <bdi>{ROMANCE}" in page


def test_a_pair_without_a_model_of_its_own_goes_through_english(hub, admin):
    names = ["Helsinki-NLP/opus-mt-cs-en", OPUS]
    for name in names:
        hub.offer(name)
    project = projects.create_project("Pets", "cs", ["es"])
    assert "through English (about 600 MB" in page_of(project, admin)
    assert [model.name for model in downloaded(project).route] == names
    assert f"{OPUS}, through English" in page_of(project, admin)


def test_without_the_hub_the_advice_is_to_upload_and_that_gives_drafts(hub, admin, tiny, tmp_path):
    hub.statuses[OPUS] = 503
    project = projects.create_project("Pets", "en", ["es", "es-MX", "tlh"], download_models=True)
    document = drafted(project, admin, "dog")
    page = page_of(project, admin)
    assert "No model could be downloaded for Spanish and Spanish (Mexico)" in page
    assert "cannot serve" in page
    assert "No open model is known for English into Klingon" in page

    archive = Path(shutil.make_archive(tmp_path / tiny.name, "zip", tiny))
    file = SimpleUploadedFile(archive.name, archive.read_bytes())
    client_of(admin).post(reverse("neural-models"), {"archive": file, "place": f"{project.pk}:es"})
    assert not PretrainedModel.objects.exists(), "a web process loads no model"
    run_jobs()
    assert [drafts(document, code) for code in ("es", "es-MX", "tlh")] == [
        ["perro"],
        ["perro"],
        [""],
    ]
    assert downloaded(projects.create_project("Later", "en", ["es"])).model.name == archive.name


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("nobody/nothing", "The hub has no model nobody/nothing"),
        ("no such thing", "is neither a folder nor a model's name"),
        ("{folder}/missing", "is no folder"),
        ("Helsinki-NLP/opus-mt-en-de", "does not translate English into Spanish"),
    ],
)
def test_a_wrong_name_is_explained_and_the_present_model_stays(hub, spanish, tiny, name, error):
    hub.offer("Helsinki-NLP/opus-mt-en-de")
    present = downloaded(spanish, str(tiny)).model
    use = downloaded(spanish, name.format(folder=tiny))
    assert error in use.install_error
    assert use.model == present


def test_a_cancelled_download_installs_nothing_and_is_offered_again(hub, spanish, admin):
    hub.offer(OPUS)
    job = neural_setup.request_models(spanish, ["es"])
    client_of(admin).post(reverse("cancel-neural-download", args=[spanish.pk]), {"job": job.pk})
    run_jobs()
    assert not PretrainedModel.objects.exists()
    assert "Download a model that runs on this machine" in page_of(spanish, admin)


def test_removing_a_model_deletes_its_files_and_keeps_peoples_work(
    spanish, admin, tiny, django_capture_on_commit_callbacks
):
    model, client = downloaded(spanish, str(tiny)).model, client_of(admin)
    document = drafted(spanish, admin, "dog\nwindow")
    confirm(target_of(document, "es"), admin, "perro")
    assert (
        spanish.name in client.get(reverse("neural-models")).context["models"][0][1][0].project.name
    )
    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("remove-neural-model", args=[model.pk]))
    run_jobs()
    assert drafts(document, "es") == ["perro", ""]
    assert not any(path.is_relative_to(folder_of(model)) for path in stored_files())


def test_a_model_whose_files_are_lost_says_so_and_is_fetched_again(hub, spanish, admin):
    hub.offer(OPUS)
    neural_setup.use_model(spanish, "es", model := pretrained.install_named(OPUS, lambda *_: None))
    shutil.rmtree(folder_of(model))
    document = drafted(spanish, admin, "dog")
    assert "has stopped drafting Spanish" in page_of(spanish, admin)
    assert not Job.objects.filter(kind=JobKind.DRAFT, state="failed").exists()

    client_of(admin).post(reverse("retry-neural-model", args=[spanish.pk, "es"]))
    run_jobs()
    assert drafts(document, "es") == ["perro"]
    assert PretrainedModel.objects.get().pk == model.pk
