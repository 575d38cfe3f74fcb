"""`pytest --quick`: the tests for use while working.

A test is quick if it lies in one of `FOLDERS`, needs nothing from outside the checkout (which a
`skipif` mark shows), and is not marked `slow`. Of a file's tests that need the database only
the first three run, so put the main case first. A property test tries only a few examples.
"""

from collections import Counter

import hypothesis
import pytest

FOLDERS = (
    "tests/engine/",
    "tests/translation/checks/",
    "tests/translation/formats/",
    "tests/translation/services/",
)
WITH_DATABASE = 3  # in each file
EXAMPLES = 5


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the quick tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes seconds, as training does; not run by --quick")


def pytest_ignore_collect(collection_path, config):
    """Importing the other tests would take a tenth of the time."""
    if config.getoption("quick") and collection_path.name.startswith("test_"):
        folders = [config.rootpath / folder for folder in FOLDERS]
        return not any(map(collection_path.is_relative_to, folders)) or None
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        quick = dict.fromkeys(quick_among(items))
        config.hook.pytest_deselected(items=[item for item in items if item not in quick])
        items[:] = quick
        for item in items:
            try_few_examples(item)


def quick_among(items):
    with_database = Counter()
    for item in items:
        if any(map(item.get_closest_marker, ("slow", "skipif"))):
            continue
        if needs_database(item):
            with_database[item.path] += 1
            if with_database[item.path] > WITH_DATABASE:
                continue
        yield item


def needs_database(item):
    return item.get_closest_marker("django_db") or {"db", "transactional_db"} & {*item.fixturenames}


def try_few_examples(item):
    """A profile would not do, since a test's own settings override it."""
    owners = {"_hypothesis_internal_use_settings": item.function, "settings": item.cls}
    for name, owner in owners.items():
        if isinstance(own := getattr(owner, name, None), hypothesis.settings):
            setattr(owner, name, hypothesis.settings(own, max_examples=EXAMPLES))
