import pytest

from tests.station import client_of
from tests.translation.engines.loopback import Answer, as_deepl
from translation.models.engine import OutsideEngine
from translation.services.drafts import engines

KEY = "secret-key-1234"
TRIAL = {"test": "1", "trial_source": "English", "trial_target": "de", "trial_text": "A <b> tag"}


@pytest.fixture
def client(admin):
    return client_of(admin)


def test_settings_are_tested_without_being_stored(client, server):
    server.respond = as_deepl
    given = {"name": "DeepL", "address": server.url, "key": KEY} | TRIAL
    assert "DE A &lt;b&gt; tag" in client.post("/engines/new/deepl/", given).text
    server.respond = lambda asked: Answer({"message": f"Bad key {KEY}"}, 403)
    refused = client.post("/engines/new/deepl/", given).text
    assert "The service refused the key" in refused
    assert KEY not in refused
    assert not OutsideEngine.objects.exists()


def test_a_key_is_stored_encrypted_and_never_shown(client, server, bare_project):
    given = {"name": "model", "address": server.url, "key": KEY}
    refused = client.post("/engines/new/deepl/", given).text
    assert "choose another" in refused
    assert KEY not in refused

    client.post("/engines/new/deepl/", given | {"name": "DeepL"})
    engine = OutsideEngine.objects.get()
    assert KEY not in str(OutsideEngine.objects.values().get())
    for url in ("/engines/", f"/engines/{engine.pk}/", f"/projects/{bare_project.pk}/drafting/"):
        page = client.get(url).text
        assert "DeepL" in page
        assert KEY not in page
        assert engine.encrypted_key not in page


def test_the_stored_key_stands_but_is_not_sent_to_a_new_address(client, server, deepl):
    url, given = f"/engines/{deepl.pk}/", {"name": "Renamed", "address": server.url}
    client.post(url, given)
    deepl.refresh_from_db()
    assert (deepl.name, engines.client_for(deepl).values["key"]) == ("Renamed", KEY)

    moved = client.post(url, given | TRIAL | {"address": f"{server.url}/elsewhere"})
    assert "enter the key again" in moved.text
    assert not server.asked


def test_a_setting_that_cannot_work_is_named(client):
    page = client.post("/engines/new/apertium/", {"name": "Apertium", "timeout": "0"}).text
    assert "must be a whole number from 1 to 600" in page
