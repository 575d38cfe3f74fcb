"""Charts are made while nothing is locked, and stored only if their inputs still hold."""

import psycopg
import pytest
from django.db import connection

from tests.deciding import TICKET, WINDOW, add_leaflet, answer
from tests.station import run_jobs, target_of
from translation.models import Cause, Job, Project, State, StoredChart
from translation.services.decisions.selecting import Selected, chart_of
from translation.services.drafts import charting, drafting, engines
from translation.services.drafts.drafter import Drafter
from translation.services.files import documents, versions
from translation.services.revising import editing

TYPED = "Trois fenêtres éclairent la pièce."


@pytest.fixture
def meanwhile(monkeypatch):
    """Drafts a target with a generator so slow that `event` happens before it answers."""

    def draft(target, event, searches=1):
        chart, calls = Drafter.chart, []

        def slow(*arguments):
            calls.append(arguments)
            made = chart(*arguments)
            if len(calls) <= searches:
                with monkeypatch.context() as patch:
                    patch.setattr(Drafter, "chart", chart)
                    event()
            return made

        with monkeypatch.context() as patch:
            patch.setattr(charting, "in_parallel", lambda work, items: list(map(work, items)))
            patch.setattr(Drafter, "chart", slow)
            patch.setattr(
                drafting.failures, "set_aside", lambda *_: pytest.fail("It was not drafted.")
            )
            drafting.draft_targets(Project.objects.get(), [target], Cause.DRAFTED)
        return len(calls)

    return draft


@pytest.mark.slow
def test_no_search_holds_a_lock_or_a_transaction(
    transactional_db, project, admin, expert, meanwhile, monkeypatch
):
    leaflet, apply = add_leaflet(project, admin), charting.apply_decisions
    answer(leaflet, expert, WINDOW, TICKET)
    # As if the first chart had no reading for the answer, so that there is a second search.
    monkeypatch.setattr(
        charting, "apply_decisions", lambda c, d: Selected(apply(c, d).selection, d.applied)
    )
    held = []

    def look():
        with psycopg.connect(**connection.get_connection_params()) as other:
            locks = "SELECT mode FROM pg_locks WHERE pid = %s"
            held.append(other.execute(locks, [connection.connection.info.backend_pid]).fetchall())

    assert meanwhile(target_of(leaflet, "de"), look, searches=2) == 2
    assert held == [[], []]


def test_a_text_saved_during_the_search_stays_and_gets_the_chart(document, french, meanwhile):
    target = target_of(document, "fr")
    StoredChart.objects.filter(target=target).delete()
    meanwhile(target, lambda: editing.save_text(target, french, TYPED, target.version))
    after = target_of(document, "fr")
    assert (after.text, after.state, after.author) == (TYPED, State.EDITED, french)
    assert after.reading["text"] == TYPED


def test_a_chart_of_a_source_that_has_changed_is_dropped(document, admin, meanwhile):
    new = "There are two windows in the room."
    text = "\n".join(
        [new, *document.segments.filter(position__gt=1).values_list("source", flat=True)]
    )
    meanwhile(
        target_of(document, "fr"),
        lambda: versions.add_version(document, "guide.txt", text.encode(), admin),
    )
    assert chart_of(target_of(document, "fr")) is None
    run_jobs()
    assert chart_of(target_of(document, "fr")).source.text == new


def test_a_document_that_is_deleted_during_the_search_is_no_failure(document, meanwhile):
    meanwhile(target_of(document, "fr"), lambda: documents.delete_document(document))
    assert not StoredChart.objects.exists()


def test_a_chart_never_replaces_one_that_was_begun_later(document, project, meanwhile):
    def overtake():
        drafting.draft_targets(project, [target_of(document, "fr")], Cause.ADAPTED)
        StoredChart.objects.update(previews={"from": "the later worker"})

    meanwhile(target_of(document, "fr"), overtake)
    assert target_of(document, "fr").chart.previews == {"from": "the later worker"}


def test_a_chart_of_a_model_that_was_replaced_is_asked_for_again(document, meanwhile):
    StoredChart.objects.all().delete()
    meanwhile(target_of(document, "fr"), lambda: Project.objects.update(model=None))
    target = target_of(document, "fr")
    assert chart_of(target) is None
    assert target.draft_wanted_at is not None


def test_building_a_drafter_queues_nothing(document, project, deepl):
    engines.switch_engine(project, deepl, ["fr"])
    Job.objects.all().delete()
    Drafter(project, "fr", list(document.targets.filter(language="fr")))
    assert not Job.objects.exists()
    drafting.draft_targets(project, [target_of(document, "fr")], Cause.DRAFTED)
    assert Job.objects.filter(kind="ask").count() == 1
