"""What holds after `kill -9`s in the middle of a model's download and of git syncs."""

import shutil

import pytest

from tests.engine.neural.hub import running_hub
from tests.engine.neural.marian import save_marian
from tests.faults.transfers import ENGLISH, FRENCH, Transfers
from tests.installation import Installation, wait_until
from tests.revisor import Api, Revisor
from tests.translation.services.repositories.git_server import serving_git

MODEL, WEIGHTS = "tests/opus-mt-en-zlw", "model.safetensors"


@pytest.fixture(scope="module")
def hub():
    with running_hub() as hub:
        yield hub


@pytest.fixture(scope="module")
def installation(hub, tmp_path_factory):
    folder = tmp_path_factory.mktemp("transfers")
    installation = Installation(folder, "--no-demo", variables={"HF_ENDPOINT": hub.url}).start()
    yield installation
    installation.stop()


@pytest.fixture(scope="module")
def api(installation):
    token = Revisor(installation.url, "admin", installation.password).new_token()
    return Api(installation.url, token)


def test_a_killed_download_goes_on_and_leaves_one_whole_model(installation, api, hub, tmp_path):
    save_marian(tmp_path / "model")
    hub.publish(MODEL, tmp_path / "model")
    transfers = Transfers(installation, api, "pl")
    transfers.download(hub, MODEL, WEIGHTS)
    (use,) = api.items(f"{transfers.path}/neural-models")
    assert (use["state"], [model["name"] for model in use["models"]]) == ("ready", [MODEL])
    fetched = [name for name, _ in hub.downloads]
    assert {name for name in fetched if fetched.count(name) > 1} == {WEIGHTS}
    ((folder, names),) = installation.query("SELECT folder, files FROM translation_pretrainedmodel")
    files = installation.folder / "files"
    wait_until(lambda: not list(files.glob("unsettled/*")))
    assert set(files.glob("pretrained/*/*")) == {files / folder / name for name in names}


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_killed_syncs_take_and_push_everything_once(installation, api, tmp_path):
    transfers, strings = Transfers(installation, api, "fr"), {"open": "Open", "close": "Close"}
    with serving_git(tmp_path) as git:
        git.commit({ENGLISH: strings, FRENCH: {"open": "Ouvrir"}})
        transfers.connect(git)
        git.commit({ENGLISH: strings | {"save": "Save"}})
        transfers.pull()
        assert installation.query("SELECT number FROM translation_documentversion") == [(2,)]
        transfers.approve(transfers.segments("fr")["save"], "Enregistrer")
        transfers.push(git)
        assert git.read(FRENCH) == {"open": "Ouvrir", "save": "Enregistrer"}
        assert git.log()[:2] == ["admin: Translate 1 string into French", "developer: Work"]
    texts = {key: (each["text"], each["state"]) for key, each in transfers.segments("fr").items()}
    assert (texts["open"][0], texts["save"]) == ("Ouvrir", ("Enregistrer", "approved"))
    assert api.get(f"{transfers.path}/repository")["error"] == ""
    assert [victim for victim, job in transfers.killer.kills if job] == ["engines"] * 2
