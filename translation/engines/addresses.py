"""Which addresses the server may connect to.

Loopback and private networks are allowed, since that is where a team's own engine runs.
"""

import socket
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import SplitResult, urlsplit

from translation.engines.errors import EngineError, PassingFault

# Clouds hand out credentials at link-local addresses, and at these two.
_METADATA = (ip_address("fd00:ec2::254"), ip_address("100.100.100.200"))
_HOLDS_IPV4 = (ip_network("::ffff:0:0/96"), ip_network("64:ff9b::/96"), ip_network("::/96"))
_REFUSED = "The address is link-local or otherwise reserved, so Manyways does not connect to it."


def is_allowed(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address) and not address.is_loopback:
        address = IPv6Address(int(address))  # without its scope
        if any(address in network for network in _HOLDS_IPV4):
            address = IPv4Address(int(address) & 0xFFFFFFFF)
        else:
            address = address.sixtofour or address
    refused = address.is_link_local or address.is_multicast or address.is_unspecified
    return not refused and address not in _METADATA


def parse_address(url: str) -> SplitResult:
    """Refuses whatever can be refused without looking the name up."""
    parts = _split(url)
    if parts is None:
        raise EngineError("The address must look like https://host/path or http://host:port.")
    if parts.username is not None:
        raise EngineError("The address must not hold a user name or a password.")
    try:
        literal = ip_address(parts.hostname or "")
    except ValueError:
        return parts
    if not is_allowed(literal):
        raise EngineError(_REFUSED)
    return parts


def resolve(host: str, port: int) -> list[str]:
    """The host's addresses, if all are allowed. Connect to these, as the name may change."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise PassingFault(f"No server called {host} was found.") from None
    addresses = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    if not all(is_allowed(ip_address(each)) for each in addresses):
        raise EngineError(_REFUSED)
    return addresses


def _split(url: str) -> SplitResult | None:
    with suppress(ValueError):
        parts = urlsplit(url)
        is_plain = "#" not in url and all("!" <= character <= "~" for character in url)
        if is_plain and parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts
    return None
