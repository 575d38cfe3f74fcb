"""What a stranger can tell apart. `tests/translation/api/test_isolation.py` tries the API."""

import re

from django.test import Client

from tests.editors.test_access import SITE_KINDS
from tests.station import client_of
from translation.services.people import accounts

MISSING = 10**9


def seen(response):
    """Without the token against forgery, which differs every time."""
    return response.status_code, re.sub(r"\b[A-Za-z0-9]{64}\b", "", response.text)


def test_a_private_page_answers_exactly_like_a_missing_one(ids, addresses, outsider):
    client, tried = client_of(outsider), 0
    absent = {name: MISSING if isinstance(each, int) else each for name, each in ids.items()}
    for (kind, method, url), (*_, other) in zip(addresses(ids), addresses(absent), strict=True):
        if url != other:
            private, missing = (seen(getattr(client, method)(each)) for each in (url, other))
            assert private == missing, url
            refusal = 403 if kind in SITE_KINDS else 404
            assert private[0] == (302 if url.startswith("/inbox/") else refusal), url
            tried += 1
    assert tried > 80


def test_a_failed_login_does_not_say_whether_the_account_exists(admin, outsider):
    accounts.set_active(outsider, False, admin)
    tries = {"admin": "a wrong one", "nobody": "a wrong one", "outsider": "outsider's password"}
    answers = {
        seen(Client().post("/login/", {"username": name, "password": password}))[1].replace(
            f'value="{name}"', ""
        )
        for name, password in tries.items()
    }
    (answer,) = answers
    assert "correct username and password" in answer
