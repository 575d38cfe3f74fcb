"""Long requests as jobs: their progress, their files, and what they leave free meanwhile."""

from datetime import timedelta

import psycopg
import pytest
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from tests.station import GUIDE, client_of, run_jobs, stored_files
from translation.models import Document, Job, JobState, Project
from translation.models.deletion import Deletion
from translation.models.operation import Operation
from translation.services.files import documents
from translation.services.managing import operations, projects, restoring
from translation.services.system import job_progress, jobs, leftovers
from translation.services.system.job_arguments import DraftWanted


@pytest.fixture
def guide(bare_project, admin):
    return documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)


def test_pages_leave_long_work_to_a_job_and_show_what_came_of_it(guide, admin, monkeypatch):
    monkeypatch.setattr(operations, "TARGETS_AT_ONCE", 2)
    browser, project = client_of(admin), guide.project
    page = browser.get(reverse("export", args=[guide.pk, "fr"]) + "?unfinished", follow=True)
    assert "Exporting guide.txt in French" in page.text
    run_jobs()
    export = Operation.objects.get()
    assert "guide.fr.txt is ready." in browser.get(reverse("operation", args=[export.pk])).text
    assert browser.get(reverse("operation-file", args=[export.pk])).getvalue() == GUIDE.encode()

    browser.post(reverse("add-language", args=[project.pk]), {"language": "it"})
    page = browser.post(reverse("delete-document", args=[guide.pk]), follow=True)
    assert "Adding Italian" in page.text
    assert "Deleting guide.txt" in page.text
    assert Document.objects.exists()
    run_jobs()
    assert not Document.objects.exists()
    undo = reverse("restore-deleted", args=[Deletion.objects.get().pk])
    assert undo in browser.get(project.get_absolute_url()).text


def test_a_restored_project_is_not_deleted_again_by_its_restored_job(guide, admin):
    operation = operations.start_deleting_project(admin, guide.project)
    run_jobs()
    assert not Project.objects.exists()
    assert "Guide was deleted." in client_of(admin).get("/").text
    restoring.restore(Deletion.objects.get())
    Job.objects.filter(pk=operation.job_id).update(state=JobState.QUEUED)  # as a lost job is
    run_jobs()
    assert Document.objects.get().name == "guide.txt"


def test_an_export_goes_after_a_day(guide, admin, django_capture_on_commit_callbacks):
    operations.start_export(admin, guide, "fr")
    run_jobs()
    leftovers.clear_leftovers()
    name = Operation.objects.get().file.rpartition("/")[2]
    assert name in {path.name for path in stored_files()}
    Operation.objects.update(created_at=timezone.now() - timedelta(hours=25))
    with django_capture_on_commit_callbacks(execute=True):
        leftovers.clear_leftovers()
    assert not Operation.objects.exists()
    assert name not in {path.name for path in stored_files()}


@pytest.mark.django_db(transaction=True)
def test_progress_shows_before_the_commit_and_cancelling_stops_the_work(bare_project, monkeypatch):
    monkeypatch.setattr(job_progress, "SECONDS_BETWEEN_REPORTS", 0)
    job = jobs.enqueue(bare_project, DraftWanted())
    Job.objects.update(state=JobState.RUNNING)
    with (
        psycopg.connect(**connection.get_connection_params(), autocommit=True) as other,
        job_progress.reporting(job),
        transaction.atomic(),
    ):
        batches = job_progress.batches(range(4000), 1000, "Storing")
        next(batches), next(batches), list(job_progress.each("abc", "Inner"))
        told = other.execute("SELECT progress, message FROM translation_job").fetchall()
        assert told == [(0.25, "Storing: 1,000 of 4,000")]
        other.execute("UPDATE translation_job SET state = 'cancelled'")
        with pytest.raises(jobs.Cancelled):
            next(batches)


@pytest.mark.django_db(transaction=True)
def test_revisors_can_save_while_a_language_is_being_added(guide):
    with psycopg.connect(**connection.get_connection_params()) as other, transaction.atomic():
        projects.add_language(guide.project, "it")
        free = other.execute("SELECT FROM translation_segment FOR NO KEY UPDATE SKIP LOCKED")
        assert free.rowcount == 3
        other.rollback()
