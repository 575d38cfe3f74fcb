from datetime import timedelta

import psycopg
import pytest
from django.db import connection
from django.utils import timezone

from engine.errors import InputError
from translation.models import Job, JobKind, JobState, Queue
from translation.services import jobs


@pytest.fixture
def job(bare_project):
    return jobs.enqueue(JobKind.DRAFT, bare_project)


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
    assert jobs.enqueue(JobKind.DRAFT, job.project) == job
    assert jobs.enqueue(JobKind.DRAFT, job.project, other=1) != job


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (InputError("The corpus is empty."), "The corpus is empty."),
        (OSError(28, "No space left on device"), "No space left on device"),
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
        states.append(job.state)
    assert states == [JobState.QUEUED, JobState.QUEUED, JobState.FAILED]


def test_a_job_whose_worker_lives_is_left_alone(job):
    with psycopg.connect(**connection.get_connection_params()) as worker:
        worker.execute("SELECT pg_advisory_lock(%s)", [job.pk])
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
