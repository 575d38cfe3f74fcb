"""Waiting for PostgreSQL's notifications, so that an idle process asks for nothing."""

import logging
import selectors
import threading
import time
from collections.abc import Callable
from typing import Any

import psycopg
from django.conf import settings
from psycopg import sql

log = logging.getLogger(__name__)

SECONDS_BETWEEN_TRIES = 2.0
SECONDS_BETWEEN_READS = 10.0  # TLS can hold back data that the socket no longer shows


def database_parameters() -> dict[str, Any]:
    """Django's own keywords for libpq. What they leave out, libpq takes from the environment."""
    database: dict[str, Any] = settings.DATABASES["default"]
    names = {"host": "HOST", "port": "PORT", "dbname": "NAME", "user": "USER"}
    given = {key: database[name] for key, name in (names | {"password": "PASSWORD"}).items()}
    return {key: value for key, value in given.items() if value} | database["OPTIONS"]


class Listener(threading.Thread):
    """Hands a channel's payloads to `receive`, on a connection that it opens again when it is lost.

    `receive` gets None when listening begins or ends, since anything may have been missed then.
    Callers poll while it is not `is_listening`.
    """

    def __init__(self, channel: str, receive: Callable[[str | None], None]) -> None:
        super().__init__(name=f"listener-{channel}", daemon=True)
        self._channel, self._receive = channel, receive
        self.is_listening = self._is_ending = False

    def end(self) -> None:
        """The thread ends at the next notification, or a few seconds from now."""
        self._is_ending = True

    def run(self) -> None:
        while not self._is_ending:
            try:
                with psycopg.connect(**database_parameters(), autocommit=True) as connection:
                    self._listen(connection)
            except psycopg.Error as error:
                if self.is_listening:
                    log.warning("Polling, until the database's notifications return: %s", error)
            finally:
                self._set_listening(False)
            time.sleep(SECONDS_BETWEEN_TRIES)

    def _listen(self, connection: psycopg.Connection[Any]) -> None:
        connection.execute(sql.SQL("LISTEN {}").format(sql.Identifier(self._channel)))
        self._set_listening(True)
        # Left to itself, `notifies` would wake ten times a second.
        with selectors.DefaultSelector() as selector:
            selector.register(connection.fileno(), selectors.EVENT_READ)
            while not self._is_ending:
                for notification in connection.notifies(timeout=0):
                    self._receive(notification.payload)
                selector.select(SECONDS_BETWEEN_READS)

    def _set_listening(self, is_listening: bool) -> None:
        if is_listening != self.is_listening:
            self.is_listening = is_listening
            self._receive(None)
