from contextlib import suppress
from datetime import timedelta

import psycopg
import pytest
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from engine.errors import InputError
from translation.models import Job, JobState, Project, Queue
from translation.services.system import jobs, space
from translation.services.system.job_arguments import DraftWanted, FollowTerms, PropagateToSegments
from translation.services.system.locks import Lock


@pytest.fixture
def job(bare_project):
    return jobs.enqueue(bare_project, DraftWanted())


def run(job, handler):
    jobs.run(job.pk, {job.kind: handler})
    job.refresh_from_db()


def abandon(job):
    Job.objects.filter(pk=job.pk).update(state=JobState.RUNNING)
    jobs.requeue_lost(Queue.DRAFTS)
    job.refresh_from_db()


def test_a_message_delivered_twice_runs_once(job):
    runs = []
    run(job, runs.append)
    run(job, runs.append)
    assert (len(runs), job.state) == (1, JobState.DONE)


def test_the_same_work_waits_only_once(job):
    assert jobs.enqueue(job.project, DraftWanted()) == job
    assert jobs.enqueue(job.project, FollowTerms()) != job


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("The corpus is empty."), "The corpus is empty."),
        (OSError(28, "No space left on device"), "disk is too full"),
        (OSError(13, "Permission denied"), "Permission denied"),
        (KeyError("secret"), "Something went wrong (KeyError)"),
    ],
)
def test_a_failure_is_told_in_plain_words_and_can_be_retried(job, error, message):
    def fail(job):
        raise error

    run(job, fail)
    assert job.state == JobState.FAILED
    assert message in job.message
    jobs.retry(job)
    run(job, lambda job: None)
    assert job.state == JobState.DONE


def test_a_cancelled_job_stops_at_its_next_report(job):
    reached = []

    def work(job):
        jobs.cancel(job)
        jobs.report(job, 0.5, "Half way")
        reached.append("the end")

    run(job, work)
    assert (job.state, reached) == (JobState.CANCELLED, [])


def test_a_job_whose_worker_died_is_queued_again_but_not_for_ever(job):
    states = []
    for _ in range(jobs.MAX_LOSSES):
        abandon(job)
        run(job, lambda job: None)
        states.append(job.state)
    assert states == [JobState.DONE, JobState.DONE, JobState.FAILED]
    assert "3 times" in job.message


def test_a_job_whose_worker_lives_is_left_alone(job):
    with psycopg.connect(**connection.get_connection_params()) as worker:
        worker.execute("SELECT pg_advisory_lock(%s, %s)", [Lock.JOB.value, job.pk])
        abandon(job)
    assert job.state == JobState.RUNNING


def test_a_lost_message_is_sent_again(job, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as sent:
        jobs.requeue_lost(Queue.DRAFTS)
    assert not sent
    Job.objects.update(sent_at=timezone.now() - timedelta(minutes=5))
    with django_capture_on_commit_callbacks() as sent:
        jobs.requeue_lost(Queue.DRAFTS)
    assert len(sent) == 1


def lose_connection():
    with suppress(OperationalError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_terminate_backend(pg_backend_pid())")


@pytest.mark.django_db(transaction=True)
def test_a_job_that_has_lost_its_lock_writes_no_more_and_is_not_to_blame(job):
    def carry_on_regardless(job):
        lose_connection()
        Project.objects.update(name="Written without the lock")

    for _ in range(jobs.MAX_LOSSES + 1):
        run(job, carry_on_regardless)
        assert (job.state, job.losses) == (JobState.QUEUED, 0)
    assert Project.objects.get().name == "Guide"


@pytest.mark.django_db(transaction=True)
def test_a_job_that_always_brings_the_database_down_fails_in_the_end(job, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_OUTAGES", 1)
    for _ in range(jobs.MAX_OUTAGES + jobs.MAX_LOSSES + 1):
        run(job, lambda job: lose_connection())
        jobs.requeue_lost(Queue.DRAFTS)
    assert job.state == JobState.FAILED


@pytest.mark.django_db(transaction=True)
def test_a_job_waits_while_the_disk_is_full(job, monkeypatch):
    def fill_the_disk(job):
        monkeypatch.setattr(space, "room", lambda: -1)
        Project.objects.update(name="Written into the reserve")

    runs = []
    run(job, fill_the_disk)
    run(job, runs.append)
    assert (job.state, job.message, runs) == (JobState.QUEUED, jobs.WAITING_FOR_ROOM, [])
    assert Project.objects.get().name == "Guide"
    monkeypatch.undo()
    run(job, runs.append)
    assert (job.state, job.message, len(runs)) == (JobState.DONE, "", 1)


def test_by_default_a_job_and_its_message_are_one_commit(bare_project, settings):
    settings.BROKER_URL = ""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pgmq.create('edits')")
        with suppress(KeyError), transaction.atomic():
            jobs.enqueue(bare_project, PropagateToSegments(segments=[1]))
            raise KeyError
        kept = jobs.enqueue(bare_project, PropagateToSegments(segments=[2]))
        cursor.execute("SELECT message -> 'headers' ->> 'argsrepr' FROM pgmq.q_edits")
        assert cursor.fetchall() == [(f"[{kept.pk}]",)]
