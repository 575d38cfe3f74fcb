from tests.translation.engines.conftest import server, waits  # noqa: F401
