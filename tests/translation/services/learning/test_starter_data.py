import pytest

from tests.station import client_of, run_jobs
from tests.translation.engines.test_opus import archive
from translation.services.learning.corpora import read_pairs


@pytest.fixture
def opus(server, settings, bare_project, admin):
    """Sends the section's form to the page, or with nothing given, polls it."""
    common = {"source": "de", "target": "en", "version": "v1", "url": f"{server.url}/de-en.zip"}
    listed = [common | {"corpus": "Huge", "size": 5000}, common | {"corpus": "Trains", "size": 1}]
    server.respond = lambda a: {"corpora": listed} if a.path.startswith("/api") else archive()
    settings.OPUS_API = f"{server.url}/api/"
    client, url = client_of(admin), f"/projects/{bare_project.pk}/opus/"
    form = {"opus-language": "de", "opus-megabytes": 2}
    return lambda **given: client.post(url, form | given) if given else client.get(url)


def test_a_corpus_is_listed_fetched_and_added_once(opus, bare_project):
    assert 'value="Trains"' in opus(list="1").text
    assert "<progress" in opus(chosen="Trains").text
    assert "already being fetched" in opus(chosen="Huge").context["form"].errors.as_text()
    run_jobs()
    assert opus()["HX-Refresh"] == "true"
    assert ("Good day", "Guten Tag") in read_pairs(bare_project.corpora.get(language="de"))
    assert "already has trains" in opus(**{"opus-corpus": "trains"}).text


@pytest.mark.parametrize(
    ("name", "error"),
    [("Huge", "larger than the limit of 2.0 MB"), ("Tanes", "it has Trains, Huge")],
)
def test_a_failure_is_explained(opus, bare_project, name, error):
    opus(chosen=name)
    run_jobs()
    assert error in opus().text
    assert not bare_project.corpora.exists()
