import base64
import hashlib
import hmac
import time
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.test import Client

from tests.outside import openid_provider
from tests.station import client_of
from tests.translation.api.conftest import Caller
from translation import environment
from translation.models import Role, User
from translation.services.people import accounts, invitations, resets, sign_on


@pytest.fixture(scope="module")
def provider():
    with openid_provider() as variables:
        yield variables


@pytest.fixture
def sign_in(provider, settings, monkeypatch, db):
    """Goes through the provider with these claims. Returns who is then logged in, and the page."""
    for name, value in provider.items():
        monkeypatch.setenv(name, value)
    issuer = provider["MANYWAYS_OIDC_ISSUER"]
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": environment.openid_providers()}}

    def sign_in(subject, client=None, start="/oidc/sso/login/", **claims):
        client = client or Client()
        requests.put(f"{issuer}/users/{subject}", json=claims).raise_for_status()
        away = client.get(start)["Location"]
        assert parse_qs(urlsplit(away).query)["code_challenge_method"] == ["S256"]
        back = requests.post(away, {"sub": subject}, allow_redirects=False).headers["Location"]
        page = client.get(back, follow=True)
        return User.objects.filter(pk=client.session.get("_auth_user_id")).first(), page.text

    return sign_in


def test_only_a_verified_address_joins_an_account(sign_in, french):
    User.objects.filter(pk=french.pk).update(email="fr@example.org")
    for claim in ({}, {"email_verified": False}, {"email_verified": "false"}):
        user, page = sign_in("1", email="fr@example.org", **claim)
        assert (user, "has not verified" in page) == (None, True)
    assert sign_in("1", email="FR@example.org", email_verified=True)[0] == french
    assert sign_in("1", email="moved@example.org")[0] == french
    french.refresh_from_db()
    assert french.check_password("revisor-fr's password")


def test_an_address_typed_into_a_profile_catches_no_one_else(sign_in, french):
    accounts.set_profile(french, "", "lead@example.org")
    claims = {"email": "lead@example.org", "email_verified": True}
    user, page = sign_in("4", **claims)
    assert (user, "log in with its password" in page) == (None, True)
    assert sign_in("4", client_of(french), **claims)[0] == french
    assert sign_in("4", **claims)[0] == french


def test_a_typed_address_does_not_keep_its_owner_out(sign_in, french, german):
    accounts.set_profile(french, "", "de@example.org")
    User.objects.filter(pk=german.pk).update(email="de@example.org")
    assert sign_in("5", email="de@example.org", email_verified=True)[0] == german


def test_a_manager_catches_no_one_by_using_their_invitation(sign_in, bare_project, manager):
    invitation, _ = invitations.invite(bare_project, manager, Role.REVISOR, email="b@example.org")
    invitations.accept_as_newcomer(invitation, "bait", "the manager knows this", "")
    user, page = sign_in("6", email="b@example.org", email_verified=True)
    assert (user, "log in with its password" in page) == (None, True)


def test_someone_who_only_signs_on_gets_no_reset_link(sign_in, french, monkeypatch):
    sign_in("7", email="sso@example.org", email_verified=True)
    accounts.set_profile(french, "", "fr@example.org")
    linked = []
    monkeypatch.setattr(resets, "reset_secret", linked.append)
    for address in ("sso@example.org", "fr@example.org"):
        resets.request_reset(address, "127.0.0.1")
    assert linked == [french]


def test_a_link_cannot_join_whoever_is_logged_in(sign_in, admin):
    start = "/oidc/sso/login/?process=connect"
    user, _ = sign_in("2", client_of(admin), start, email="x@example.org", email_verified=True)
    assert (user.username, user.is_admin) == ("x", False)


def test_a_newcomer_gets_what_they_were_invited_to(sign_in, bare_project, admin, settings):
    settings.OIDC_INVITED_ONLY = True
    claims = {"email": "admin@example.org", "email_verified": True, "name": "New"}
    assert "No account or invitation" in sign_in("3", **claims)[1]
    invitations.invite(bare_project, admin, Role.REVIEWER, email="admin@example.org")
    user, _ = sign_in("3", **claims)
    assert (user.username, str(user), user.memberships.get().role) == ("admin2", "New", "reviewer")
    accounts.set_active(user, False, admin)
    assert sign_in("3", **claims)[0] is None


def code_for(secret, steps_ahead=0):
    """By RFC 6238."""
    counter = (int(time.time()) // 30 + steps_ahead).to_bytes(8)
    mac = hmac.digest(base64.b32decode(secret), counter, hashlib.sha1)
    return f"{int.from_bytes(mac[mac[-1] & 15 :][:4]) % 2**31 % 10**6:06}"


def enrol(client):
    """Returns the key and the recovery codes."""
    secret = client.get("/account/factor/").context["form"].secret
    page = client.post("/account/factor/", {"code": code_for(secret)}, follow=True)
    return secret, page.context["unused_codes"]


def gets_in(code):
    client = Client()
    client.post("/login/", {"username": "revisor-fr", "password": "revisor-fr's password"})
    assert client.get("/").status_code == 302
    client.post("/login/code/", {"code": code})
    return client.get("/").status_code == 200


def test_each_code_works_once_and_guessing_is_stopped(french):
    secret, recovery = enrol(client_of(french))
    code = code_for(secret, 1)
    assert [gets_in(each) for each in (code, code, recovery[0], recovery[0])] == [
        True,
        False,
        True,
        False,
    ]
    assert not any(gets_in("0") for _ in range(4))
    assert not gets_in(recovery[1])
    assert secret not in str(list(french.authenticator_set.values_list("data")))


def test_a_code_is_refused_again_after_another_and_in_another_process(french, settings):
    settings.CACHES = {"default": {"BACKEND": "django.core.cache.backends.dummy.DummyCache"}}
    secret, _ = enrol(client_of(french))
    now, later = code_for(secret), code_for(secret, 1)
    assert [gets_in(each) for each in (later, now, later)] == [True, True, False]


def test_a_login_without_a_code_is_refused(french):
    enrol(client_of(french))
    client = Client()
    client.post("/login/", {"username": "revisor-fr", "password": "revisor-fr's password"})
    assert client.post("/login/code/").status_code < 500
    assert client.get("/").status_code == 302


def test_a_password_alone_gains_nothing_when_its_owner_adds_a_factor(
    french, django_capture_on_commit_callbacks
):
    sign_on.require_second_factor(True)
    owner, other = client_of(french), client_of(french)
    asked = other.post("/account/", {"token": "", "token-name": "A way round"})
    assert (asked["Location"], french.tokens.count()) == ("/account/factor/", 0)
    with django_capture_on_commit_callbacks(execute=True):
        enrol(owner)
    assert [each.get("/work/").status_code for each in (owner, other)] == [200, 302]
    sign_on.remove_second_factor(french)
    assert owner.get("/account/factor/")["Location"].startswith("/login/")


def test_an_invitation_does_not_pass_a_required_factor(bare_project, admin):
    sign_on.require_second_factor(True)
    client = Client()
    client.post("/join/", {"link": invitations.invite(bare_project, admin, Role.REVISOR)[1]})
    newcomer = {"join": "", "join-username": "new", "join-password": "another long one"}
    assert client.post("/join/", newcomer, follow=True).request["PATH_INFO"] == "/account/factor/"


def test_neither_a_reset_link_nor_the_provider_passes_the_second_factor(french, sign_in):
    accounts.set_profile(french, "", "fr@example.org")
    enrol(client_of(french))
    assert sign_in("4", email="fr@example.org", email_verified=True)[0] is None
    french.refresh_from_db()
    client = Client()
    client.post("/password/reset/", {"link": resets.reset_secret(french)})
    sent = client.post("/password/reset/", {"reset": "", "reset-password": "another long one"})
    assert (sent["Location"], client.get("/").status_code) == ("/login/code/", 302)


def test_an_admin_requires_a_second_factor(french, admin):
    client, caller = client_of(french), Caller(french)
    client_of(admin).post("/people/factor/", {"required": ""})
    assert client.get("/work/")["Location"] == "/account/factor/"
    assert caller.get("projects").status_code == 200
    enrol(client)
    client.post("/account/factor/remove/")
    assert (client.get("/work/").status_code, sign_on.has_second_factor(french)) == (200, True)
    assert client_of(french).get("/account/recovery/")["Location"].startswith("/account/code/")


def test_the_log_says_who_changed_what(bare_project, manager, french, admin):
    root, member = f"projects/{bare_project.pk}", french.memberships.get()
    client_of(manager).post(
        f"/{root}/people/?change={member.pk}", {"user": french.username, "role": "reviewer"}
    )
    Caller(admin).send("patch", root, skip_review=True)
    Caller(manager).send("post", f"{root}/terms", terms=[{"language": "en", "text": "door"}])
    listed = Caller(manager).get(f"{root}/audit").json()["items"][:3]
    assert [(each["user"], each["text"]) for each in listed] == [
        ("manager", "Added the concept door."),
        ("admin", "Changed “skip review” from False to True."),
        ("manager", "Made revisor-fr reviewer."),
    ]
    client_of(admin).post(f"/{root}/delete/")
    assert "Made revisor-fr reviewer." in client_of(admin).get("/log/?q=Guide").text
