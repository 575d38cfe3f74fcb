"""The Celery application. By default its queues are tables in our own database."""

import logging
import math
import ssl
import threading
import time
from functools import cache
from queue import Empty
from typing import Any

from celery import Celery
from django.conf import settings
from django.db import connection, transaction
from kombu import Connection
from kombu.exceptions import OperationalError as BrokerError
from kombu.transport import TRANSPORT_ALIASES, pgmq, virtual
from kombu.utils.json import dumps
from pgmq import PGMQueue
from psycopg_pool import ConnectionPool

from translation.listening import Listener, database_parameters

log = logging.getLogger(__name__)

RUN_JOB = "manyways.run_job"
CHANNEL_PREFIX = "manyways_queue_"
SECONDS_BETWEEN_READS, SECONDS_BETWEEN_POLLS = 15.0, 0.2  # with notifications, and without
_PGMQ_OPTIONS = {"wait_time_seconds": 0}  # or PostgreSQL itself would poll the queue
_CHECKED = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}


def _redis_options() -> dict[str, object]:
    """A revisor's request sends messages, so it must give up at once when the broker is away.

    Redis delivers a message again after its visibility timeout, an hour. That does nothing to a
    job that has begun, and a lost message is sent again long before, so the default stands.
    """
    timeouts = {"socket_connect_timeout": 2, "socket_timeout": 2, "socket_keepalive": True}
    return {"max_retries": 0, **timeouts}


_announced = threading.Event()


@cache
def _listener(queue: str) -> Listener:
    """One for the life of the process, however often Celery connects."""
    listener = Listener(CHANNEL_PREFIX + queue, lambda _: _announced.set())
    listener.start()
    return listener


class _Queues(pgmq.Transport):
    """Kombu's transport for pgmq, connecting exactly as Django does, and woken by LISTEN.

    Kombu's own `use_notify` drops `sslmode`, and pgmq's throttle swallows notifications.
    """

    _pool: ConnectionPool | None = None
    _read_at = 0.0
    cycle: Any
    channels: Any
    listeners: tuple[Listener, ...] = ()

    def drain_events(self, connection: object, timeout: float | None = None, **_: Any) -> None:
        """Delivers what is waiting. An empty queue is left alone until a message is announced."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while not self._deliver_next():
            if time.monotonic() >= deadline:
                raise TimeoutError
            _announced.wait(min(deadline, self._read_at) - time.monotonic())

    def _deliver_next(self) -> bool:
        if not _announced.is_set() and time.monotonic() < self._read_at:
            return False
        _announced.clear()
        self._read_at = 0.0
        try:
            self.cycle.get(self._deliver)
        except Empty:
            # A worker with no room has not looked, and nothing tells it when it has room again.
            has_looked = all(channel.qos.can_consume() for channel in self.channels)
            is_told = has_looked and all(each.is_listening for each in self.listeners)
            pause = SECONDS_BETWEEN_READS if is_told else SECONDS_BETWEEN_POLLS
            self._read_at = time.monotonic() + pause
            return False
        return True

    def _create_pgmq_client(self) -> PGMQueue:
        """Brings a pool, since pgmq's own drops `sslmode` and all but five other parameters."""
        self._pool = ConnectionPool(
            kwargs=database_parameters(), min_size=1, max_size=4, timeout=5, open=True
        )
        return PGMQueue(pool=self._pool, conn_string=None, init_extension=False)

    def close_connection(self, connection: object) -> None:
        try:
            super().close_connection(connection)
        finally:
            if self._pool:
                self._pool.close()

    class Channel(pgmq.Channel):
        def basic_consume(self, queue: str, *arguments: Any, **options: Any) -> Any:
            self.connection.listeners += (_listener(queue),)
            return super().basic_consume(queue, *arguments, **options)

        def basic_ack(self, delivery_tag: str, multiple: bool = False) -> None:
            """Frees the message's place even if that fails, or the worker would take no other."""
            try:
                super().basic_ack(delivery_tag, multiple)
            except Exception:
                self.qos.ack(delivery_tag)
                raise


TRANSPORT_ALIASES["pgmq"] = f"{__name__}:{_Queues.__name__}"

app = Celery("manyways", fixups=[])
app.conf.update(
    broker_url=settings.BROKER_URL or "pgmq://localhost",  # `_Queues` never uses this host
    # Kombu would check no certificate. Any `ssl_` parameter in the URL replaces these.
    broker_use_ssl=_CHECKED if settings.BROKER_URL.startswith("rediss://") else False,
    broker_transport_options=_redis_options() if settings.BROKER_URL else _PGMQ_OPTIONS,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_pool_limit=2,
    task_ignore_result=True,
    task_publish_retry=False,  # the job table knows what was not sent
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_prefetch_multiplier=1,
)


def send_job(job_id: int, queue: str) -> None:
    """The message arrives once the current transaction has been committed."""
    message: dict[str, Any] = {"name": RUN_JOB, "args": [job_id], "queue": str(queue)}
    if settings.BROKER_URL:
        transaction.on_commit(lambda: _publish(message), robust=True)
    else:
        with Connection(transport=_InTransaction) as outbox:
            app.send_task(**message, connection=outbox)


def _publish(message: dict[str, Any]) -> None:
    """If the broker is down the work is still recorded, and is sent again later."""
    try:
        app.send_task(**message)
    except BrokerError as error:
        log.warning("The broker does not answer: %s", error)


class _InTransaction(virtual.Transport):
    """Sends to pgmq over Django's own connection, so a job and its message are one commit."""

    driver_type = driver_name = "pgmq"

    class Channel(virtual.Channel):
        def _put(self, queue: str, message: object, **options: object) -> None:
            # A queue is made by its first worker, which then finds the waiting jobs in our table.
            send = """SELECT pgmq.send(queue_name, %s::jsonb), pg_notify(%s, '')
                FROM pgmq.meta WHERE queue_name = %s"""
            with connection.cursor() as cursor:
                cursor.execute(send, [dumps(message), CHANNEL_PREFIX + queue, queue])
