"""What workers do when there is more work than they can do at once, or several share it."""

import psycopg
from django.db import connection

from tests.deciding import TICKET, WALL, WINDOW, add_leaflet, answer, confirm, shows, texts
from tests.station import GUIDE, run_jobs, target_of
from translation.models import Cause, Job, JobKind, JobState, Project, State, StoredChart
from translation.services.drafts import charting, drafting, propagation
from translation.services.files import documents
from translation.services.revising import editing
from translation.services.system import jobs
from translation.services.system.job_arguments import FollowTexts
from translation.services.system.locks import Lock
from translation.services.targets import save_target
from translation.tasks import HANDLERS


def waiting(kind):
    return Job.objects.filter(kind=kind, state=JobState.QUEUED)


def test_ids_join_a_waiting_job_until_it_has_started(bare_project):
    def gather(name, *ids):
        jobs.gather(bare_project, FollowTexts(**{name: ids}))

    gather("written", 1)
    gather("earlier", 9)
    gather("written", 2, 3)
    Job.objects.filter(arguments__has_key="written").update(state=JobState.RUNNING)
    gather("written", 4)
    expected = [{"written": [1, 2, 3]}, {"earlier": [9]}, {"written": [4]}]
    assert [job.arguments for job in Job.objects.all()] == expected


def test_confirmed_texts_are_followed_in_turns_from_the_latest(project, admin, french, monkeypatch):
    def followed():
        return [bool(target_of(leaflet, "de", at).chart.evidence) for at in (1, 2)]

    monkeypatch.setattr(propagation, "CONFIRMED_A_BATCH", 1)
    monkeypatch.setattr(propagation, "SECONDS_A_TURN", 0)
    leaflet = add_leaflet(project, admin)
    confirm(leaflet, "fr", french, "Demandez au guichet.", position=2)
    confirm(leaflet, "fr", french, "La pièce compte trois guichets.")
    waiting(JobKind.ADAPT).get().delete()
    jobs.run(waiting(JobKind.FOLLOW).get().pk, HANDLERS)
    assert followed() == [True, False]
    assert "Schalter" in texts(leaflet, "de")[0]
    assert followed() == [True, True]


def test_a_new_answer_takes_over_from_an_unfinished_sweep(project, admin, expert, monkeypatch):
    def run(kind):
        while job := waiting(kind).first():
            jobs.run(job.pk, HANDLERS)

    monkeypatch.setattr(propagation, "READINGS_A_BATCH", 1)
    monkeypatch.setattr(propagation, "SECONDS_A_TURN", 0)
    leaflet = add_leaflet(project, admin)
    answer(leaflet, expert, WINDOW, TICKET)
    run(JobKind.PROPAGATE)
    jobs.run(waiting(JobKind.FOLLOW).get().pk, HANDLERS)
    assert "after" in waiting(JobKind.FOLLOW).get().arguments
    answer(leaflet, expert, WINDOW, WALL)
    run(JobKind.PROPAGATE)
    assert "after" not in waiting(JobKind.FOLLOW).get().arguments
    assert shows(leaflet, "de", "Fenster") == [True, True, False]
    assert not leaflet.targets.filter(reading=None).exists()


def test_a_language_that_another_worker_has_is_left_to_it(project, admin):
    document = documents.add_document(project, "guide.txt", GUIDE.encode(), admin)
    with psycopg.connect(**connection.get_connection_params()) as other:
        number = drafting.lock_number(project, "de")
        other.execute("SELECT pg_advisory_lock(%s, %s)", [Lock.DRAFTING.value, number])
        run_jobs()
        drafted = document.targets.filter(state=State.DRAFT)
        assert set(drafted.values_list("language", flat=True)) == {"fr"}
    assert set(drafting.wanted(project).values_list("language", flat=True)) == {"de"}


def test_a_decision_made_during_selection_is_followed(project, admin, expert, monkeypatch):
    leaflet, lock = add_leaflet(project, admin), charting.locked_targets
    assert "Fenster" in target_of(leaflet, "de").text

    def decide_and_lock(ids):
        answer(leaflet, expert, WINDOW, TICKET)
        return lock(ids)

    monkeypatch.setattr(charting, "locked_targets", decide_and_lock)
    drafting.draft_targets(project, [target_of(leaflet, "de")], Cause.DRAFTED)
    assert "Schalter" in target_of(leaflet, "de").text


def test_typed_text_is_kept_though_the_engine_came_to_the_same_draft(document, french):
    target, text = target_of(document, "fr"), "La salle a trois fenêtres."
    seen = target.version
    save_target(target, text, State.DRAFT, Cause.ADAPTED)
    editing.save_text(target, french, text, seen)
    drafting.draft_targets(document.project, [target_of(document, "fr")], Cause.ADAPTED)
    assert (target_of(document, "fr").text, target_of(document, "fr").author) == (text, french)


def test_a_target_that_fails_takes_no_other_confirmation_with_it(project, admin, french):
    leaflet = add_leaflet(project, admin)
    confirm(leaflet, "fr", french, "La pièce compte trois guichets.")
    damaged = confirm(leaflet, "fr", french, "Demandez au guichet.", position=2)
    StoredChart.objects.filter(target=damaged).update(data=b"damaged")
    assert "Schalter" in texts(leaflet, "de")[0]
    (failed,) = Job.objects.filter(state=JobState.FAILED)
    assert failed.arguments == {"alone": [damaged.pk]}


def test_no_id_joins_a_job_that_has_been_cut_short(bare_project):
    jobs.gather(bare_project, FollowTexts(written=[1]))
    Job.objects.update(losses=1)
    jobs.gather(bare_project, FollowTexts(written=[2]))
    assert Job.objects.count() == 2


def test_charts_are_made_with_the_model_that_is_in_use_by_then(document, project):
    Project.objects.filter(pk=project.pk).update(model=None)
    drafting.draft_targets(project, [target_of(document, "de")], Cause.ADAPTED)
    assert target_of(document, "de").state == State.EMPTY
