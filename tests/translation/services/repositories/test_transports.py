"""Reaching a repository over HTTPS and SSH, and hosts that answer badly."""

import random
import shutil
import ssl
import subprocess
from base64 import b64encode

import pytest

from tests.station import run_jobs
from tests.translation.services.repositories.git_server import TOKEN, serving_git
from tests.translation.services.repositories.product import EN, ENGLISH, FR
from tests.translation.services.repositories.ssh_server import SSHD, serving_ssh
from translation.git import clone, remotes
from translation.models.repository import Repository
from translation.services.repositories import connection

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
NAME = "git.example.test"


@pytest.fixture
def connect(git, bare_project, admin):
    def connect(url, **options):
        connection.track(connection.connect(bare_project, admin, url, **options), {EN: ""})
        run_jobs()
        return Repository.objects.get()

    return connect


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not installed")
def test_https_goes_to_the_checked_address_and_needs_a_trusted_certificate(
    connect, approve, tmp_path, monkeypatch
):
    key, certificate, folder = tmp_path / "key.pem", tmp_path / "certificate.pem", tmp_path / "tls"
    request = f"req -x509 -newkey ed25519 -nodes -subj /CN={NAME} -addext subjectAltName=DNS:{NAME}"
    subprocess.run(["openssl", *request.split(), "-keyout", key, "-out", certificate], check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    monkeypatch.setattr(remotes, "resolve", lambda host, port: ["127.0.0.1"])
    folder.mkdir()
    with serving_git(folder, tls) as git:
        git.commit({EN: ENGLISH})
        url = f"https://{NAME}:{git.server_port}/team/app.git"
        assert "certificate is not trusted" in connect(url, token=TOKEN).error
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert "is not trusted" in connect(url.replace("git.", "other.", 1), token=TOKEN).error
        assert not git.paths  # so the token has not been sent

        assert connect(url, token=TOKEN).report == "1 document added."
        approve("open", "Ouvre")
        assert (connect(url).error, git.read(FR)) == ("", {"open": "Ouvre"})


@pytest.mark.skipif(not SSHD, reason="sshd is not installed")
def test_ssh_needs_the_deploy_key_and_the_same_host_key(git, connect, approve, tmp_path):
    with serving_ssh(tmp_path) as ssh:
        url = f"{ssh.site}{git.bare}"
        refused = connect(url)
        assert refused.error.startswith("The host refused the deploy key.")
        ssh.authorized.write_text(refused.public_key)
        assert connect(url).report == "1 document added, 2 translations taken in."

        approve("open", "Ouvre")
        ssh.replace_host_key()
        assert connect(url, minutes=5).error.startswith("The host's SSH key has changed.")
        assert (connect(url).error, git.read(FR)["open"]) == ("", "Ouvre")
    assert not list(connection.clone_folder(refused).rglob("key"))


def test_a_fetch_beyond_the_limit_is_cut_off_and_leaves_nothing(git, connect, monkeypatch):
    monkeypatch.setattr(clone, "MOST_FETCHED", 2**20)
    git.commit({"film": random.Random(0).randbytes(1_200_000).hex()})
    repository = connect(git.url, token=TOKEN)
    assert repository.error == "The repository is larger than the limit of 1 MB."
    assert not connection.clone_folder(repository).exists()


def test_a_file_beyond_the_limit_is_named(git, connect, monkeypatch):
    monkeypatch.setattr(clone, "MOST_IN_A_FILE", 10)
    (warning,) = connect(git.url, token=TOKEN).warnings
    assert (warning.startswith(EN), "limit" in warning) == (True, True)


def test_a_redirect_is_not_followed(git, connect):
    git.refusal = 301, [f"Location: {git.url}/moved/info/refs?service=git-upload-pack"], b""
    assert connect(git.url, token=TOKEN).error.startswith("The host redirects")
    assert git.paths == ["/team/app.git/info/refs"]


def test_a_host_that_repeats_the_token_does_not_show_it(git, connect):
    said = f"No use for {TOKEN} or {b64encode(f'oauth2:{TOKEN}'.encode()).decode()}"
    git.refusal = 400, ["Content-Type: text/plain"], said.encode()
    assert "No use for [hidden] or [hidden]" in connect(git.url, token=TOKEN).error
