import pytest
from django.urls import get_resolver, reverse

from tests.editors.rules import api, proposers
from tests.editors.test_access import RULES, routes


@pytest.fixture
def ids(document, admin, french):
    """One object of every kind that a route can name."""
    return api.ids(document, admin) | proposers.ids(document, admin)


@pytest.fixture
def addresses():
    """Gives each page's kind of object, a method that it takes, and its address with some ids."""

    def addresses(ids):
        for name, parameters in routes(get_resolver().url_patterns):
            kind, *least = RULES[name]
            url = reverse(name, kwargs={p: ids[kind if p == "pk" else p] for p in parameters})
            yield kind, "get" if least[0] else "post", url

    return addresses
