"""Decisions outlast models, versions, splits and the documents in which they were made."""

import pytest

from tests.deciding import ASK, BUY, TICKET, WALL, WINDOW, add_leaflet, answer, shows
from tests.station import WINDOWS, run_jobs
from translation.models import ModelVersion, Scope
from translation.services.decisions.applicable import active_decisions
from translation.services.files import documents, segmentation, versions
from translation.services.learning import training
from translation.services.managing import projects


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def test_a_decision_survives_another_model(leaflet, expert):
    answer(leaflet, expert, WINDOW, TICKET, Scope.PLACE)
    run_jobs()
    version = ModelVersion.objects.get()
    version.pk, version.number = None, 2
    version.save()
    training.activate(leaflet.project, version)
    assert shows(leaflet, "de", "Schalter")[0]
    assert set(leaflet.targets.values_list("chart__model", flat=True)) == {version.pk}


def test_a_decision_moves_with_its_word_in_a_new_version(leaflet, expert, admin):
    answer(leaflet, expert, WINDOW, TICKET, Scope.PLACE)
    text = f"{BUY}\nThere are now three windows in the room.\n{WINDOWS.replace('three', 'two')}"
    versions.add_version(leaflet, "leaflet.txt", f"Hello.\n{text}".encode(), admin)
    assert sorted(shows(leaflet, "de", "Schalter")) == [False, False, False, True]


def test_a_decision_goes_with_its_word(leaflet, expert, admin):
    answer(leaflet, expert, WINDOW, TICKET, Scope.PLACE)
    text = f"There are three benches in the room.\n{ASK}\n{BUY}\n"
    versions.add_version(leaflet, "leaflet.txt", text.encode(), admin)
    run_jobs()
    assert not active_decisions(leaflet.project).exists()


def test_a_decision_follows_a_split(leaflet, expert, admin):
    decision = answer(leaflet, expert, WINDOW, WALL, Scope.PLACE, position=2)
    second = segmentation.split(decision.segment, ASK.index("please"), admin)
    assert shows(leaflet, "de", "Fenster")[2]
    decision.refresh_from_db()
    assert (decision.segment, second.source[decision.start : decision.end]) == (second, "window")


def test_a_decision_reaches_a_language_added_later(project, admin, expert):
    project.target_languages = ["fr"]
    project.save()
    leaflet = add_leaflet(project, admin)
    answer(leaflet, expert, WINDOW, TICKET, Scope.PLACE)
    projects.add_language(project, "de")
    assert shows(leaflet, "de", "Schalter")[0]


@pytest.mark.parametrize("scope", Scope)
def test_only_a_project_wide_decision_reaches_later_documents(leaflet, expert, admin, scope):
    answer(leaflet, expert, WINDOW, TICKET, scope)
    project, is_wide = leaflet.project, scope == Scope.PROJECT
    documents.delete_document(leaflet)
    assert shows(add_leaflet(project, admin, "later.txt", WINDOWS), "de", "Schalter") == [is_wide]
    assert active_decisions(project).exists() == is_wide
