"""A real mail server and a real OpenID provider, on loopback."""

import socket
from contextlib import contextmanager
from email import message_from_bytes, policy
from queue import Queue

import pytest
from aiosmtpd.controller import Controller
from oidc_provider_mock import run_server_in_thread


@contextmanager
def mail_server():
    """Gives its port, and the queue of what it has received."""
    received = Queue()

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            received.put(message_from_bytes(envelope.content, policy=policy.default))
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = Controller(Handler(), hostname="127.0.0.1", port=port, ready_timeout=30)
    server.start()
    try:
        yield port, received
    finally:
        server.stop()


@contextmanager
def openid_provider():
    """Gives the settings that make Manyways use it."""
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread() as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield {
            "MANYWAYS_OIDC_ISSUER": f"http://localhost:{server.server_port}",
            "MANYWAYS_OIDC_CLIENT_ID": "manyways",
            "MANYWAYS_OIDC_CLIENT_SECRET": "a secret",
        }
