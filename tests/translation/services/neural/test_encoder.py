import json
import shutil

import pytest
from django.urls import reverse

from engine.neural.encoder import DEFAULT_ENCODER, load_encoder
from engine.neural.encoder_store import EncoderStore
from tests.engine.neural.real_model import installed_encoder
from tests.station import client_of, run_jobs
from tests.translation.services.drafts.steps import drafted, drafts
from translation.models import Target
from translation.services.managing import projects
from translation.services.resources import encoder, termbase
from translation.services.resources.neural import folder_of
from translation.services.system.stored_files import named_files
from translation.services.targets import want_new_drafts

pytestmark = pytest.mark.slow
ENGINES, WITH_TERM = "Die Rechnung liegt im Schrank.", "Die Faktura liegt im Schrank."


@pytest.fixture(scope="module")
def real():
    return installed_encoder().path


@pytest.fixture
def published(real, hub, tmp_path, monkeypatch):
    """The hub has a small checkpoint, which converts into the real encoder."""
    checkpoint = tmp_path / "encoder"
    checkpoint.mkdir()
    for name in ("config.json", "tokenizer.json", "model.safetensors"):
        (checkpoint / name).write_text(json.dumps({"model_type": "bert"}))

    def convert(self, name, files, package):
        shutil.copytree(real, package, dirs_exist_ok=True)

    monkeypatch.setattr(EncoderStore, "_convert", convert)
    hub.publish(DEFAULT_ENCODER, checkpoint)
    yield
    load_encoder.cache_clear()


@pytest.fixture
def document(db, admin):
    """Only the encoder can tell which word of the draft the term should replace."""
    project = projects.create_project("Office", "en", ["de"])
    termbase.add_term(project, "invoice", "de", "Faktura")
    document = drafted(project, admin, "In the cupboard you will find the invoice.")
    Target.objects.update(candidates=[[ENGINES, "file", None]])
    want_new_drafts(project)
    run_jobs()
    return document


def test_one_click_installs_it_and_drafts_follow_until_it_is_removed(
    published, hub, document, admin, django_capture_on_commit_callbacks
):
    client, tab = client_of(admin), reverse("drafting", args=[document.project_id])
    assert f"{DEFAULT_ENCODER} (about 480 MB, Apache-2.0)" in client.get(tab).text
    assert (hub.downloads, drafts(document, "de")) == ([], [ENGINES])

    page = client.post(reverse("install-encoder"), {"next": tab}, follow=True)
    assert "Installing the encoder" in page.text
    assert "already being installed" in client.post(reverse("install-encoder"), follow=True).text
    run_jobs()
    assert drafts(document, "de") == [WITH_TERM]
    stored = encoder.installed_encoder()
    assert f"{stored.folder}/model.bin" in named_files()
    assert [row.others for row in client.get(tab).context["neural_rows"]] == [[]]
    assert client.get(reverse("neural-models")).context["models"] == []

    shutil.rmtree(folder_of(stored))
    load_encoder.cache_clear()
    want_new_drafts(document.project)
    run_jobs()
    assert drafts(document, "de") == [ENGINES]
    assert "Files missing" in client.get(tab).text
    client.post(reverse("install-encoder"))
    run_jobs()
    assert drafts(document, "de") == [WITH_TERM]

    weights = folder_of(encoder.installed_encoder()) / "model.bin"
    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("remove-encoder"))
    run_jobs()
    assert drafts(document, "de") == [ENGINES]
    assert not weights.exists()


def test_a_cancelled_or_refused_download_installs_nothing_and_says_why(hub, spanish, admin):
    client = client_of(admin)
    client.post(reverse("install-encoder"))
    client.post(reverse("cancel-encoder"))
    run_jobs()
    assert encoder.last_job().state == "cancelled"

    client.post(reverse("install-encoder"))
    run_jobs()
    assert f"The hub has no model {DEFAULT_ENCODER}" in client.get(reverse("encoder")).text
    assert encoder.installed_encoder() is None
