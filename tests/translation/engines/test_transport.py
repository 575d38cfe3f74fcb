import socket
import ssl
import threading
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from tests.translation.engines.loopback import Answer, Server
from translation.engines.errors import EngineError, PassingFault
from translation.engines.transport import read_all, request


def fetch(url, seconds=20, most=1 << 20):
    with request(url, seconds) as response:
        return read_all(response, most)


@pytest.fixture
def looked_up(monkeypatch):
    """Every name stands for loopback, and is noted."""
    names, real = [], socket.getaddrinfo

    def look_up(host, *args, **options):
        names.append(host)
        return real("127.0.0.1", *args, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return names


@pytest.mark.parametrize("manner", ["silent", "dripping", "dripping headers"])
def test_the_time_limit_is_for_the_whole_request(server, manner):
    server.script = [Answer(b"{", manner=manner)]
    with pytest.raises(PassingFault, match=r"did not finish its answer in 0\.3 s"):
        fetch(server.url, 0.3)


def test_an_answer_that_is_cut_short_is_a_fault(server):
    server.script = [Answer(b"{}", manner="cut short")]
    with pytest.raises(PassingFault, match="broke off"):
        fetch(server.url)


def test_an_answer_may_not_be_endless(server):
    server.script = [Answer(b" " * (2 << 20))]
    with pytest.raises(EngineError, match="larger than 1 MB"):
        fetch(server.url)


def test_a_closed_port_is_named():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(PassingFault, match=r"Nothing answers at 127\.0\.0\.1, port"):
            fetch(f"http://127.0.0.1:{unused.getsockname()[1]}")


def test_a_name_is_looked_up_once_and_the_checked_address_is_used(server, looked_up):
    server.script = [b"yes"]
    assert fetch(f"http://engine.test:{server.server_port}/") == b"yes"
    assert looked_up == ["engine.test", "127.0.0.1"]
    assert server.asked[0].headers["Host"] == f"engine.test:{server.server_port}"


def write_certificate(path):
    key, now = Ed25519PrivateKey.generate(), datetime.now(UTC)
    name, day = x509.Name.from_rfc4514_string("CN=engine.test"), timedelta(days=1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    builder = builder.add_extension(
        x509.SubjectAlternativeName([x509.DNSName("engine.test")]), False
    )
    pem, form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    private = key.private_bytes(pem, form, serialization.NoEncryption())
    path.write_bytes(private + builder.sign(key, None).public_bytes(pem))
    return path


def test_a_certificate_must_be_trusted_and_be_for_the_name(tmp_path, monkeypatch, looked_up):
    certificate = write_certificate(tmp_path / "own.pem")
    serving = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    serving.load_cert_chain(certificate)
    with Server() as server:
        server.socket = serving.wrap_socket(server.socket, server_side=True)
        server.respond = lambda asked: b"yes"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        with pytest.raises(EngineError, match="not trusted"):
            fetch(f"https://engine.test:{server.server_port}")
        trusting = ssl.create_default_context(cafile=certificate)
        monkeypatch.setattr("translation.engines.transport._tls", lambda: trusting)
        assert fetch(f"https://engine.test:{server.server_port}") == b"yes"
        with pytest.raises(EngineError, match="not trusted"):
            fetch(f"https://other.test:{server.server_port}")
        server.shutdown()
