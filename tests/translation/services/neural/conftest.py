"""A project into Spanish, a stand-in hub, and a tiny real model that knows two nouns."""

import json
import shutil

import pytest

from engine.neural import store
from tests.engine.neural.hub import running_hub
from tests.translation.engines.conftest import server  # noqa: F401
from tests.translation.engines.tiny_model import tokeniser, write_model
from translation.data_folder import DataFolder
from translation.model_server.client import RemoteModel
from translation.services.managing import projects


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tiny") / "opus-mt-en-es"
    write_model(folder)
    for name in ("source.spm", "target.spm"):
        (folder / name).write_bytes(tokeniser())
    return folder


@pytest.fixture(autouse=True)
def hub(tiny, tmp_path, monkeypatch, settings):
    """`hub.offer(name)` publishes a checkpoint that converts into the tiny model."""
    settings.DATA = DataFolder(tmp_path / "data")
    checkpoint = tmp_path / "checkpoint"
    shutil.copytree(tiny, checkpoint, ignore=shutil.ignore_patterns("model.bin", "*vocabulary*"))
    (checkpoint / "config.json").write_text(json.dumps({"model_type": "marian"}))
    for name in ("model.safetensors", "vocab.json"):
        (checkpoint / name).write_text("{}")

    def convert(name, files, package):
        shutil.copytree(tiny, package, dirs_exist_ok=True)

    monkeypatch.setattr(store, "convert", convert)
    with running_hub() as hub:
        monkeypatch.setenv("HF_ENDPOINT", hub.url)
        hub.offer = lambda name: hub.publish(name, checkpoint)
        yield hub


@pytest.fixture
def spanish(db):
    return projects.create_project("Pets", "en", ["es"])


@pytest.fixture
def runs(monkeypatch):
    """Each method of the model that was called, with its arguments."""
    runs, call = [], RemoteModel.call

    def noting(self, method, *arguments):
        if method:
            runs.append((method, *arguments))
        return call(self, method, *arguments)

    monkeypatch.setattr(RemoteModel, "call", noting)
    return runs
