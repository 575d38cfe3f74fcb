import io
import zipfile
from urllib.parse import parse_qs, urlsplit

import pytest

from engine.errors import InputError
from tests.translation.engines.loopback import Answer
from translation.engines.opus import fetch_corpus, list_corpora
from translation.formats.corpora import read_corpus


def archive():
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as files:
        files.writestr("README", "Corpus Name: Trains\n")
        files.writestr("LICENSE", "CC0\n")
        files.writestr("Trains.de-en.de", "Der Zug ist spät.\nGuten Tag\n")
        files.writestr("Trains.de-en.en", "The train is late.\nGood day\n")
        files.writestr("Trains.de-en.xml", '<?xml version="1.0"?>\n<cesAlign version="1.0"/>\n')
    return written.getvalue()


@pytest.fixture
def fetch(server, tmp_path):
    common = {"source": "de", "target": "en", "version": "v1", "url": f"{server.url}/de-en.txt.zip"}
    corpora = [
        common | {"corpus": "Huge", "size": 900_000, "alignment_pairs": ""},
        common | {"corpus": "Trains", "size": 1, "alignment_pairs": 2},
    ]
    server.download = archive()
    server.respond = lambda a: (
        {"corpora": corpora} if a.path.startswith("/api") else server.download
    )
    return lambda name, **more: fetch_corpus(
        name, "en", "de", tmp_path, api=f"{server.url}/api/", **more
    )


def test_a_corpus_is_fetched_by_name_and_can_be_read(server, fetch):
    shares = []
    paths = fetch("trains", progress=lambda share, phrase: shares.append(share))
    pairs = [("The train is late.", "Der Zug ist spät."), ("Good day", "Guten Tag")]
    assert list(read_corpus(paths, "en", "de")) == pairs
    assert shares[-1] == 1
    assert parse_qs(urlsplit(server.asked[0].path).query)["preprocessing"] == ["moses"]


def test_corpora_are_listed_smallest_first_for_a_regional_language_too(server, fetch):
    listed = list_corpora("en", "de-AT", api=f"{server.url}/api/")
    assert [(each.name, each.pairs) for each in listed] == [("Trains", 2), ("Huge", 0)]


def test_an_unknown_name_is_answered_with_the_known_ones(fetch):
    with pytest.raises(InputError, match=r"no corpus called “Boats” .* it has Trains, Huge"):
        fetch("Boats")


def test_a_corpus_listed_as_too_large_is_not_fetched(server, fetch):
    with pytest.raises(InputError, match=r"Huge is larger than the limit of 200\.0 MB"):
        fetch("Huge")
    assert len(server.asked) == 1


@pytest.mark.parametrize(
    ("download", "message"),
    [
        (Answer(b"x" * 9000), "larger than the limit"),
        (Answer(b"x" * 9000, manner="unsized"), "larger than the limit"),
        (Answer(archive(), manner="cut short"), "broke off"),
        (Answer(b"<html>"), "not a zip archive"),
        (Answer(status=503), "error 503"),
        (Answer(status=302, headers={"Location": "/again"}), "redirects too many times"),
        (Answer(status=302, headers={"Location": "//["}), "no address"),
    ],
)
def test_a_failed_download_leaves_no_file(server, fetch, tmp_path, download, message):
    server.download = download
    with pytest.raises(InputError, match=message):
        fetch("Trains", size_limit=5000)
    assert not list(tmp_path.iterdir())


def test_a_moved_listing_is_followed(server, fetch):
    server.script = [Answer(status=301, headers={"Location": "/api"})]
    assert fetch("Trains")[0].is_file()


@pytest.mark.parametrize("listing", [b"", b"<html>", {"corpora": [{}]}, {"corpora": 7}])
def test_a_malformed_listing_is_an_error_in_plain_words(server, fetch, listing):
    server.script = [listing]
    with pytest.raises(InputError, match="not a list of corpora"):
        fetch("Trains")


@pytest.mark.parametrize(
    ("language", "names"),
    [("zh", {"zh", "zh_CN", "cmn"}), ("zh-Hant", {"zh_TW"}), ("pt-BR", {"pt", "pt_BR"})],
)
def test_corpora_are_found_under_every_name_of_the_language_and_script(server, language, names):
    corpora = [
        {"corpus": code, "source": "en", "target": code, "version": "v1", "url": server.url}
        for code in ("zh", "zh_CN", "cmn", "zh_TW", "pt", "pt_BR")
    ]
    server.respond = lambda asked: {"corpora": corpora}
    assert {each.name for each in list_corpora("en", language, api=server.url)} == names
