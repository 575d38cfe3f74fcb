"""The real pretrained model that tests run, from the user's cache or else from the hub."""

import os
from pathlib import Path

import pytest
from huggingface_hub import hf_hub_download

from engine.neural.encoder import DEFAULT_ENCODER
from engine.neural.encoder_store import EncoderStore
from engine.neural.errors import HubUnreachable
from engine.neural.store import ModelStore

T5 = "google-t5/t5-small"


def installed_t5():
    return _installed(ModelStore(), T5)


def installed_encoder():
    return _installed(EncoderStore(), DEFAULT_ENCODER)


def _installed(store, name):
    try:
        return store.install(name)
    except HubUnreachable as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


def t5_checkpoint():
    """The folder of its files as the hub has them, for a stand-in to serve."""
    revision = installed_t5().revision
    names = ("config.json", "spiece.model", "model.safetensors")
    (folder,) = {Path(hf_hub_download(T5, name, revision=revision)).parent for name in names}
    return folder
