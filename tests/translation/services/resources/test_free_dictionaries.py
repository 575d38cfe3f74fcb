import hashlib
import io
import tarfile

import pytest
from django.urls import reverse

from tests.station import client_of, run_jobs
from tests.translation.engines.conftest import server  # noqa: F401
from tests.translation.engines.loopback import Answer
from translation.services.resources import dictionaries, free_dictionaries


def dictd(translation):
    """One entry, whose length the index gives as a digit in base 64."""
    entry = f"dog\n{translation}\n".encode()
    return {"index": b"dog\tA\t%c\n" % (ord("A") + len(entry)), "dict": entry}


def packed(files):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:xz") as tar:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return archive.getvalue()


@pytest.fixture
def freedict(server, settings, tmp_path):  # noqa: F811
    """The system has French. FreeDict has German, which is `freedict.archive`."""
    settings.DICTD_FOLDER, settings.FREEDICT_API = tmp_path, f"{server.url}/list"
    for suffix, content in dictd("chien").items():
        (tmp_path / f"freedict-eng-fra.{suffix}").write_bytes(content)
    server.archive = packed({f"eng-deu/eng-deu.{s}": each for s, each in dictd("Hund").items()})
    server.checksum = ""

    def respond(asked):
        checksum = server.checksum or hashlib.sha512(server.archive).hexdigest()
        release = {"platform": "dictd", "URL": f"{server.url}/de", "checksum": checksum}
        releases = [release | {"platform": "slob", "URL": f"{server.url}/slob"}, release]
        listing = [{"name": "eng-deu", "releases": releases}, {"software": {}}]
        return Answer({"/list": listing, "/de": server.archive}[asked.path])

    server.respond = respond
    return server


def install(project, user):
    """Returns the page afterwards."""
    client = client_of(user)
    address = reverse("install-dictionaries", args=[project.pk])
    assert "Installing dictionaries" in client.post(address, follow=True).text
    run_jobs()
    return client.get(reverse("dictionaries", args=[project.pk])).text


def test_they_come_from_the_system_or_else_from_freedict(freedict, bare_project, manager):
    assert "Install FreeDict" not in install(bare_project, manager)
    for language, word in (("fr", "chien"), ("de", "Hund")):
        assert word in str(dictionaries.look_up(bare_project, language, "dogs").matches)
    assert [asked.path for asked in freedict.asked] == ["/list", "/de"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"checksum": "0" * 128}, "arrived damaged"),
        ({"archive": b"<html>"}, "is no archive"),
        ({"archive": packed({"README": b"Nothing"})}, "holds no dictionary"),
        ({"script": [Answer(status=503)]}, "FreeDict answered with error 503"),
        ({"script": [Answer([1])]}, "not a list of dictionaries"),
        ({"script": [Answer([{"name": "eng-deu"}])]}, "no dictionary from English into German"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failure_is_named_and_holds_up_no_other(freedict, bare_project, manager, fault, message):
    vars(freedict).update(fault)
    assert message in install(bare_project, manager)
    assert free_dictionaries.languages_without_dictionary(bare_project) == ["de"]
