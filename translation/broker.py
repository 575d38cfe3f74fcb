"""The Celery application. By default its queues are tables in our own database."""

from typing import Any

from celery import Celery
from django.conf import settings
from psycopg.conninfo import make_conninfo

RUN_JOB = "manyways.run_job"


def _pgmq_options() -> dict[str, object]:
    database: dict[str, Any] = settings.DATABASES["default"]
    names = {"host": "HOST", "port": "PORT", "dbname": "NAME", "user": "USER"}
    parameters = {key: database[name] for key, name in (names | {"password": "PASSWORD"}).items()}
    return {
        # The transport ignores a socket folder that is given in a URI.
        "conn_string": make_conninfo("", **parameters, **database["OPTIONS"]),
        "init_extension": False,
        "wait_time_seconds": 1,
        "poll_interval_ms": 50,
        "polling_interval": 0.05,
        "pool_size": 4,
        "pool_timeout": 5,
    }


app = Celery("manyways", fixups=[])
app.conf.update(
    broker_url=settings.BROKER_URL or "pgmq://localhost",  # `conn_string` overrides this host
    broker_transport_options={} if settings.BROKER_URL else _pgmq_options(),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_pool_limit=2,
    task_ignore_result=True,
    task_publish_retry=False,  # the job table knows what was not sent
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_prefetch_multiplier=1,
)
