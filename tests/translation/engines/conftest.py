import pytest

from tests.translation.engines.loopback import as_deepl, serving
from translation.engines.registry import build_engine


@pytest.fixture
def server():
    with serving() as server:
        yield server


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that would have been slept."""
    seconds = []
    monkeypatch.setattr("translation.engines.web_service.sleep", seconds.append)
    return seconds


@pytest.fixture
def deepl(server):
    server.respond = as_deepl
    settings = {"address": server.url, "key": "secret-key-1234"}
    return lambda **more: build_engine("deepl", settings | more)
