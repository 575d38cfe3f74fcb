from unittest.mock import Mock

import psycopg
import pytest

from translation import broker


def test_a_failed_acknowledgement_leaves_room_for_the_next_message(monkeypatch):
    database = Mock(**{"delete.side_effect": psycopg.OperationalError})
    monkeypatch.setattr("kombu.transport.pgmq.Transport._get_pgmq_client", lambda _: database)
    with broker.app.connection_for_read("pgmq://localhost") as connection:
        channel = connection.channel()
        channel.basic_qos(prefetch_count=1)
        channel.qos.append(Mock(delivery_info={"pgmq_queue": "edits", "pgmq_msg_id": 1}), "tag")
        assert not channel.qos.can_consume()
        with pytest.raises(psycopg.OperationalError):
            channel.basic_ack("tag")
        assert channel.qos.can_consume()
