import pytest

from tests.deployment import servers


@pytest.fixture(scope="session")
def system_postgres():
    if not servers.POSTGRES:
        pytest.skip("Debian's package postgresql is not installed")
    server = servers.Postgres()
    yield server
    server.stop()


@pytest.fixture(scope="session")
def seaweed(tmp_path_factory):
    servers.require(servers.WEED, "SeaweedFS's weed")
    server = servers.SeaweedFs(tmp_path_factory.mktemp("seaweed"))
    yield server
    server.stop()


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    if not servers.REDIS:
        pytest.skip("Debian's package redis-server is not installed")
    server = servers.Redis(tmp_path_factory.mktemp("redis"))
    yield server
    server.stop()
