from unittest.mock import Mock

import psycopg
import pytest
from django.db import connection
from kombu import Connection, Queue

from tests.installation import wait_until
from translation import broker, listening


def test_a_failed_acknowledgement_leaves_room_for_the_next_message(monkeypatch):
    database = Mock(**{"delete.side_effect": psycopg.OperationalError})
    monkeypatch.setattr("kombu.transport.pgmq.Transport._get_pgmq_client", lambda _: database)
    with broker.app.connection_for_read("pgmq://localhost") as worker:
        channel = worker.channel()
        channel.basic_qos(prefetch_count=1)
        channel.qos.append(Mock(delivery_info={"pgmq_queue": "edits", "pgmq_msg_id": 1}), "tag")
        assert not channel.qos.can_consume()
        with pytest.raises(psycopg.OperationalError):
            channel.basic_ack("tag")
        assert channel.qos.can_consume()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("is_listening", [True, False])
def test_an_empty_queue_is_read_again_when_a_job_is_announced_or_by_polling(
    is_listening, settings, monkeypatch
):
    settings.BROKER_URL = ""
    monkeypatch.setattr(broker, "SECONDS_BETWEEN_READS", 3600)
    monkeypatch.setattr(broker, "SECONDS_BETWEEN_POLLS", 3600 if is_listening else 0.01)
    monkeypatch.setattr(listening, "SECONDS_BETWEEN_READS", 0.05)
    monkeypatch.setattr(listening, "SECONDS_BETWEEN_TRIES", 0)
    listener = listening.Listener(
        f"{broker.CHANNEL_PREFIX}woken", lambda _: broker._announced.set()
    )
    monkeypatch.setattr(broker, "_listener", lambda queue: listener)
    if is_listening:
        listener.start()
        wait_until(lambda: listener.is_listening)
    received = []
    with (
        Connection("pgmq://localhost", transport_options=broker._PGMQ_OPTIONS) as worker,
        worker.Consumer([Queue("woken")], callbacks=[lambda body, _: received.append(body[0])]),
    ):
        with pytest.raises(TimeoutError):
            worker.drain_events(timeout=0.05)
        broker.send_job(7, "woken")
        worker.drain_events(timeout=60)
    listener.end()
    with connection.cursor() as cursor:
        cursor.execute("SELECT pgmq.drop_queue('woken')")
    assert received == [[7]]
