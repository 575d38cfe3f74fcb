"""`pytest --quick`: the tests for use while working.

A test is quick if it lies in one of `FOLDERS`, needs nothing from outside the checkout (which a
`skipif` mark shows), and is not marked `slow`. A property test then tries only a few examples.
"""

import hypothesis
import pytest

FOLDERS = (
    "tests/engine/",
    "tests/translation/checks/",
    "tests/translation/formats/",
    "tests/translation/services/",
)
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
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)
        for item in items:
            try_few_examples(item)


def is_quick(item):
    return not any(map(item.get_closest_marker, ("slow", "skipif")))


def try_few_examples(item):
    """A profile would not do, since a test's own settings override it."""
    owners = {"_hypothesis_internal_use_settings": item.function, "settings": item.cls}
    for name, owner in owners.items():
        if isinstance(own := getattr(owner, name, None), hypothesis.settings):
            setattr(owner, name, hypothesis.settings(own, max_examples=EXAMPLES))
