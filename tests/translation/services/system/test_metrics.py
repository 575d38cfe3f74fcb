"""Metrics in one process. `tests/deployment/test_scale_out.py` has them across hosts."""

import subprocess
import sys
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from tests.installation import ENVIRONMENT
from tests.station import GUIDE, run_jobs
from translation.models import Job
from translation.services.files import documents
from translation.services.system import metrics

TOKEN = "the-token-of-a-scraper"


@pytest.fixture
def measured(db, settings, monkeypatch):
    settings.METRICS_TOKEN = TOKEN
    settings.MIDDLEWARE = ["editors.metrics.measure_requests", *settings.MIDDLEWARE]
    monkeypatch.setattr(metrics, "_write_soon", lambda: None)  # a scrape writes them
    yield
    metrics._unwritten.reset()


def scrape():
    """Values by their name and their labels' values, in the order of the labels' names."""
    text = Client().get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    return {
        (sample.name.removeprefix("manyways_"), *(v for _, v in sorted(sample.labels.items()))): (
            sample.value
        )
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_requests_are_counted_by_route_and_never_by_path(measured):
    client = Client()
    client.get("/login/")
    scrape()
    client.get("/login/?again")
    client.generic("BREW", "/no/such/page")
    for seconds in (0.01, 0.2, 60):
        metrics.count_request("slow", "GET", 200, seconds)
    found = scrape()
    assert found["requests_total", "GET", "login", "200"] == 2
    assert found["requests_total", "other", "other", "404"] == 1
    buckets = [found["request_seconds_bucket", bound, "slow"] for bound in metrics.BOUNDS]
    assert buckets == [1, 1, 1, 1, 2, 2, 2, 2, 2, 3]
    assert found["request_seconds_count", "slow"] == 3
    assert found["request_seconds_sum", "slow"] == pytest.approx(60.21)


@pytest.mark.slow
def test_queues_have_ages_and_drafts_a_speed(measured, project, admin):
    run_jobs()
    document = documents.add_document(project, "guide.txt", GUIDE.encode(), admin)
    Job.objects.update(created_at=timezone.now() - timedelta(hours=1))
    before = scrape()
    assert before["queue_age_seconds", "drafts"] >= 3600
    assert (before["jobs", "drafts", "queued"], before["drafts_waiting",]) == (1, 6)
    run_jobs()
    after = scrape()
    assert (after["queue_age_seconds", "drafts"], after["drafts_waiting",]) == (0, 0)
    words = sum(target.words for target in document.targets.filter(language="fr"))
    assert (after["drafted_segments_total", "fr"], after["drafted_words_total", "fr"]) == (3, words)
    assert after["drafting_seconds_total", "fr"] > 0


def test_counts_outlast_a_database_that_is_away(measured):
    def refuse(*_):
        raise OperationalError

    metrics.count_drafts("fr", 2, 10, 1.0)
    with connection.execute_wrapper(refuse):
        metrics.write()
    assert scrape()["drafted_words_total", "fr"] == 10


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", f"Basic {TOKEN}", "Bearer é"])
def test_only_the_token_reads_them(measured, header):
    assert Client().get("/metrics", headers={"Authorization": header}).status_code == 401


def test_without_a_token_nothing_is_counted_or_served(db):
    metrics.count_drafts("fr", 2, 10, 1.0)
    assert not metrics._unwritten.take()
    assert Client().get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


@pytest.mark.slow
def test_neither_prometheus_nor_boto3_is_loaded_unless_it_is_set_up():
    script = (
        "import sys; from django.core.wsgi import get_wsgi_application as start; start(); "
        "import editors.urls, translation.tasks; "
        "print(sorted({'prometheus_client', 'boto3', 'botocore'} & sys.modules.keys()))"
    )
    variables = ENVIRONMENT | {"DJANGO_SETTINGS_MODULE": "translation.settings"}
    assert subprocess.check_output([sys.executable, "-c", script], env=variables) == b"[]\n"
