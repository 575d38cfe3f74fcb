"""The real pretrained model that tests run, from the user's cache or else from the hub."""

import os

import pytest

from engine.neural.errors import HubUnreachable
from engine.neural.store import ModelStore

T5 = "google-t5/t5-small"


def installed_t5():
    try:
        return ModelStore().install(T5)
    except HubUnreachable as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))
