"""Secrets in addresses, logs and tables."""

import logging
import re
from urllib.parse import urlsplit

from django.apps import apps
from django.test import Client

from tests.station import GUIDE, client_of, run_jobs
from tests.translation.engines.loopback import Answer, serving
from translation.models import User
from translation.models.engine import OutsideEngine
from translation.services.drafts import engines
from translation.services.files import documents

PASSWORD, KEY = "a password to keep", "engine-key-to-keep"


def tables():
    models = apps.get_app_config("translation").get_models()
    return str([list(model.objects.values()) for model in models])


def open_link(page, fields):
    """As a browser does, which sends no part of an address after `#`. Gives the secret."""
    link, client = urlsplit(re.search(r"http\S+#[\w.-]+", page.text)[0]), Client()
    assert (link.query, link.path) in (("", "/join/"), ("", "/password/reset/"))
    assert link.fragment not in tables()
    client.post(link.path, {"link": f"#{link.fragment}"})
    assert link.fragment not in client.post(link.path, fields)["Location"]
    return link.fragment


def test_links_passwords_and_tokens_reach_no_address_log_or_table(bare_project, admin, caplog):
    caplog.set_level(logging.DEBUG)
    client = client_of(admin)
    invitation = {"invite": "", "invite-role": "revisor"}
    page = client.post(f"/projects/{bare_project.pk}/people/invite/", invitation, follow=True)
    secrets = [open_link(page, {"join": "", "join-username": "new", "join-password": PASSWORD})]
    page = client.post(f"/people/{User.objects.get(username='new').pk}/reset/")
    secrets.append(open_link(page, {"reset": "", "reset-password": PASSWORD}))
    Client().post("/login/", {"username": PASSWORD, "password": "in the wrong field"})
    page = client.post("/account/", {"token": "", "token-name": "CI"})
    token = re.search(r"mw_[\w-]+", page.text)[0]
    Client().get("/api/v1/projects/0", headers={"Authorization": f"Bearer {token}"})
    for name in ("token", "access_token", "api_key"):
        assert Client().get("/api/v1/projects", query_params={name: token}).status_code == 401

    assert "/api/v1/projects/0" in caplog.text
    for secret in (*secrets, token, PASSWORD):
        assert secret not in caplog.text + tables()


def test_a_key_that_an_engine_quotes_reaches_no_page_log_or_table(bare_project, admin, caplog):
    caplog.set_level(logging.DEBUG)
    with serving() as server:
        server.respond = lambda asked: Answer({"message": f"Malformed: {KEY}"}, status=400)
        settings = {"address": server.url, "key": KEY}
        engine = engines.save_engine(OutsideEngine(kind="deepl"), "DeepL", settings)
        engines.switch_engine(bare_project, engine, ["fr"])
        documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)
        run_jobs()
    page = client_of(admin).get(f"/projects/{bare_project.pk}/drafting/").text
    assert "Malformed" in page
    assert KEY not in page + caplog.text + tables() + server.asked[0].path
