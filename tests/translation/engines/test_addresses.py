"""Refusals are tested on the functions that decide; nothing here connects to such an address."""

import socket
from ipaddress import ip_address

import pytest

from translation.engines.addresses import is_allowed, parse_address, resolve
from translation.engines.errors import EngineError


@pytest.mark.parametrize("address", ["127.0.0.1", "::1", "10.0.0.5", "fd12::1", "203.0.113.9"])
def test_loopback_private_and_public_addresses_are_allowed(address):
    assert is_allowed(ip_address(address))


@pytest.mark.parametrize(
    "address",
    [
        *("169.254.1.2", "fe80::1", "fe80::1%eth0", "0.0.0.0", "::", "224.0.0.1", "fd00:ec2::254"),
        *("::ffff:169.254.1.2", "64:ff9b::a9fe:102", "2002:a9fe:102::"),
    ],
)
def test_link_local_addresses_are_refused_in_any_wrapping(address):
    assert not is_allowed(ip_address(address))


@pytest.mark.parametrize(
    "url",
    [
        *("", "localhost:5000", "file:///models", "http://", "http://a:x", "http://[::1"),
        *(
            "http://user:word@host",
            "http://host/\r\nX: 1",
            "http://169.254.1.2",
            "http://[fe80::1]",
        ),
    ],
)
def test_unusable_urls_are_refused(url):
    with pytest.raises(EngineError, match="address"):
        parse_address(url)


def test_a_name_is_refused_if_any_of_its_addresses_is(monkeypatch):
    found = [(0, 0, 0, "", (address, 80)) for address in ("127.0.0.1", "169.254.1.2")]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args, **options: found)
    with pytest.raises(EngineError, match="link-local"):
        resolve("engine.test", 80)


@pytest.mark.parametrize("host", ["2851995906", "0xa9fe0102", "0251.0376.1.2"])
def test_an_address_is_refused_in_any_spelling(host):
    with pytest.raises(EngineError, match="link-local"):
        resolve(host, 80)
