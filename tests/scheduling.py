"""How pytest-xdist shares the tests out: in whole groups, the long ones early."""

import fcntl
from functools import cache
from pathlib import Path

import pytest

from engine import compiled
from engine.warm_up import warm_up

# These share one installation. Any other group is one file.
BROWSER = "tests/browser/"
# The second process runs these while the first compiles the kernels.
WITHOUT_KERNELS = (
    "tests/engine/lexicon/",
    "tests/engine/memory/",
    "tests/engine/text/",
    "tests/translation/checks/",
    "tests/translation/engines/",
    "tests/translation/formats/",
    "tests/translation/management/test_lookup.py",
    "tests/translation/test_cli.py",
)
LONG = (
    "tests/faults/",
    "tests/deployment/",
    "tests/translation/launcher/",
    "tests/translation/backup/",
    "tests/releases/",
    "tests/bad_input/",
    "tests/editors/",
)
ORDER = (BROWSER, WITHOUT_KERNELS, *LONG, "")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        group = "browser" if item.nodeid.startswith(BROWSER) else item.nodeid.partition("::")[0]
        item.add_marker(pytest.mark.xdist_group(group))
    yield
    items.sort(key=lambda item: [item.nodeid.startswith(each) for each in ORDER].index(True))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if hasattr(item.config, "workerinput") and not item.nodeid.startswith(WITHOUT_KERNELS):
        load_kernels()


@cache
def load_kernels():
    """One process compiles them, and the other then finds them in Numba's cache."""
    with Path(compiled.__file__).open("rb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        warm_up()
