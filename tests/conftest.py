"""A real PostgreSQL for each process. The platform's other fixtures are in `station.py`."""

import hypothesis
import pytest
from django.conf import settings

from tests.browser.chromium import ADVICE, MISSING
from translation.data_folder import DataFolder
from translation.launcher.postgres import Postgres

settings.SECRET_KEY = "for tests only"
settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests in this process run their jobs themselves; those of an Installation use real workers.
settings.BROKER_URL = "memory://"
# Otherwise every new test client scans all the static files.
settings.WHITENOISE_AUTOREFRESH = True

# Kernels compile on first use and machines are loaded, so no example has a deadline.
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")

pytest_plugins = ["tests.quick", "tests.scheduling", "tests.station"]


def pytest_make_parametrize_id(val, argname):
    """Every process must collect the same ids, and packed bytes hold the time of packing."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter):
    yield
    if any(MISSING in str(report.longrepr) for report in terminalreporter.getreports("skipped")):
        terminalreporter.write_line(ADVICE, red=True, bold=True)


@pytest.fixture(scope="session")
def django_db_modify_db_settings(tmp_path_factory):
    folder = DataFolder(tmp_path_factory.mktemp("database").resolve())
    folder.create()
    server = Postgres(folder)
    server.start()
    settings.MEDIA_ROOT = folder.files
    settings.DATABASES["default"].update(
        HOST=str(folder.socket), PORT="5432", USER="manyways", NAME="manyways", OPTIONS={}
    )
    yield
    server.stop()
