from pathlib import Path

import pytest

from engine.errors import InputError
from translation import environment
from translation.data_folder import DataFolder

READERS = {
    "DATABASE_URL": lambda: environment.database_parameters(DataFolder(Path("data"))),
    "CELERY_BROKER_URL": environment.broker_url,
    "MANYWAYS_SMTP_URL": environment.mail_server,
    "MANYWAYS_URL": environment.public_address,
    "MANYWAYS_PROXIES": lambda: environment.proxy_count(0),
}


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("DATABASE_URL", "mysql://me:hunter2@db/manyways"),
        ("DATABASE_URL", "postgresql://me:my/hunter2@db/manyways"),
        ("DATABASE_URL", "postgresql://me:12/hunter2@db/manyways"),
        ("DATABASE_URL", "postgresql://me:my@hunter2@db/manyways"),
        ("DATABASE_URL", "postgresql://me:hunter2%@db/manyways"),
        ("CELERY_BROKER_URL", "hunter2"),
        ("CELERY_BROKER_URL", "redis://:hunter2/x@queue:6379/0"),
        ("MANYWAYS_SMTP_URL", "smtp://me:hunter2@mail:port"),
        ("MANYWAYS_SMTP_URL", "http://me:hunter2@mail"),
        ("MANYWAYS_URL", "manyways.example.org"),
        ("MANYWAYS_URL", "https://example.org/manyways"),
        ("MANYWAYS_URL", "https://[example.org"),
        ("MANYWAYS_PROXIES", "-1"),
    ],
)
def test_a_malformed_value_is_named_and_not_quoted(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InputError, match=f"^{variable} must") as refusal:
        READERS[variable]()
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    "url", ["rediss://:p%40ss@queue/1", "redis+socket:///run/redis.sock", "amqp://a:1;amqp://b:2"]
)
def test_a_broker_is_passed_on_as_given(monkeypatch, url):
    monkeypatch.setenv("CELERY_BROKER_URL", url)
    assert environment.broker_url() == url


def test_a_database_url_overrides_our_timeouts(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://me:p%40ss@db:6432/mw?connect_timeout=3&options=")
    found = READERS["DATABASE_URL"]()
    assert (found["password"], found["connect_timeout"], found["options"]) == ("p@ss", "3", "")
    assert found["keepalives_idle"] == 30
