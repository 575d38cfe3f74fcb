import pytest
from django.core.exceptions import PermissionDenied

from engine.errors import InputError
from tests.deciding import (
    ADDRESS,
    TICKET,
    WALL,
    WINDOW,
    access_of,
    add_leaflet,
    answer,
    confirm,
    latest,
    shows,
    texts,
)
from tests.station import pick, run_jobs, target_of
from translation.models import Job, Scope, State
from translation.services.decisions import applicable, conflicts, deciding, selecting
from translation.services.drafts import propagation
from translation.services.revising import editing


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def test_a_sense_holds_for_its_place_until_it_is_widened(leaflet, french):
    pick(target_of(leaflet, "fr", 2), french, "fenêtre")
    assert shows(leaflet, "de", "Fenster") == [True, True, False]
    pick(target_of(leaflet, "fr", 2), french, "guichet")
    assert shows(leaflet, "de", "Schalter") == [False, True, False]
    deciding.rescope(access_of(french, leaflet), latest(french), Scope.DOCUMENT)
    assert shows(leaflet, "de", "Schalter") == [True, True, False]
    assert target_of(leaflet, "de").explanation.endswith("by revisor-fr for this document")


def test_the_narrower_scope_wins_without_a_conflict(leaflet, expert, manager, french):
    answer(leaflet, manager, WINDOW, WALL, Scope.PROJECT)
    assert shows(leaflet, "de", "Fenster") == [True, True, False]
    answer(leaflet, expert, WINDOW, TICKET, Scope.DOCUMENT)
    assert shows(leaflet, "de", "Fenster") == [False, False, False]
    pick(target_of(leaflet, "fr"), french, "fenêtres")
    assert shows(leaflet, "de", "Fenster") == [True, False, False]
    assert not conflicts.of_document(leaflet)


def test_a_fact_holds_for_the_document_unless_narrowed(leaflet, french):
    answer(leaflet, french, ADDRESS, "formal")
    run_jobs()
    pick(target_of(leaflet, "fr", 3), french, "Tu")
    assert shows(leaflet, "de", "Sie") == [False, False, False]
    deciding.rescope(access_of(french, leaflet), latest(french), Scope.PLACE)
    assert shows(leaflet, "de", "Sie") == [False, True, False]
    assert target_of(leaflet, "de", 2).explanation.startswith("Formal address, answered by")


def test_undoing_a_pick_restores_the_drafts_and_the_picked_text(leaflet, french):
    before = texts(leaflet, "fr"), texts(leaflet, "de")
    pick(target_of(leaflet, "fr"), french, "guichets")
    assert texts(leaflet, "de") != before[1]
    decision = latest(french)
    deciding.undo(access_of(french, leaflet), decision)
    assert (texts(leaflet, "fr"), texts(leaflet, "de")) == before
    restored = target_of(leaflet, "fr")
    assert (restored.state, restored.explanation) == (State.DRAFT, "")
    assert restored.reading["choices"]
    with pytest.raises(InputError, match="already been undone"):
        deciding.undo(access_of(french, leaflet), decision)


def test_undo_leaves_text_that_was_typed_after_the_pick(leaflet, french):
    picked = pick(target_of(leaflet, "fr"), french, "guichets")
    typed = editing.save_text(picked, french, "La salle a trois guichets.", picked.version).text
    deciding.undo(access_of(french, leaflet), latest(french))
    assert texts(leaflet, "fr")[0] == typed
    assert "Fenster" in texts(leaflet, "de")[0]


def test_undoing_a_change_of_mind_brings_back_the_earlier_decision(leaflet, expert):
    answer(leaflet, expert, WINDOW, TICKET)
    deciding.undo(access_of(expert, leaflet), answer(leaflet, expert, WINDOW, WALL))
    assert shows(leaflet, "de", "Schalter") == [True, True, False]


def test_a_decision_is_its_authors_to_change(leaflet, french, german):
    pick(target_of(leaflet, "fr"), french, "guichets")
    with pytest.raises(PermissionDenied):
        deciding.undo(access_of(german, leaflet), latest(french))
    with pytest.raises(InputError, match="Possible: place, document, project"):
        deciding.rescope(access_of(french, leaflet), latest(french), "galaxy")


def test_both_sides_see_a_conflict_until_a_manager_settles_it(leaflet, french, german, manager):
    pick(target_of(leaflet, "fr"), french, "guichets")
    run_jobs()
    kept = pick(target_of(leaflet, "de"), german, "Fenster").text
    run_jobs()
    for language in ("fr", "de"):
        remark = target_of(leaflet, language).explanation
        assert all(word in remark for word in ("Conflict", "revisor-fr", "revisor-de"))
    assert conflicts.counts(leaflet.project) == {(leaflet.pk, "fr"): 1, (leaflet.pk, "de"): 1}

    ruling = deciding.settle(access_of(manager, leaflet), latest(french))
    assert texts(leaflet, "de")[0] == kept
    assert target_of(leaflet, "de").contradiction.endswith("ruled by manager")
    assert (conflicts.of_project(leaflet.project), conflicts.counts(leaflet.project)) == ([], {})

    deciding.undo(access_of(manager, leaflet), ruling)
    (conflict,) = conflicts.of_document(leaflet)
    assert [side[0].author for side in conflict.sides] == [french, german]


def test_in_a_wide_conflict_each_language_follows_its_own_revisor(leaflet, french, german):
    for user, language, word in ((french, "fr", "guichets"), (german, "de", "Fenster")):
        pick(target_of(leaflet, language), user, word)
        deciding.rescope(access_of(user, leaflet), latest(user), Scope.DOCUMENT)
        run_jobs()
    assert ("guichet" in texts(leaflet, "fr")[1], "Fenster" in texts(leaflet, "de")[1]) == (1, 1)


def test_many_drafts_get_their_texts_first_and_then_their_options(leaflet, expert, monkeypatch):
    monkeypatch.setattr(propagation, "READINGS_A_BATCH", 1)
    monkeypatch.setattr(propagation, "TEXTS_A_BATCH", 1)
    answer(leaflet, expert, WINDOW, TICKET)
    answer(leaflet, expert, ADDRESS, "familiar")
    assert shows(leaflet, "de", "Schalter") == [True, True, False]
    assert shows(leaflet, "de", "Sie") == [False, False, False]
    assert all(target.reading["text"] == target.text for target in leaflet.targets.all())


def test_an_undone_pick_catches_up_with_what_was_confirmed_meanwhile(leaflet, french, german):
    pick(target_of(leaflet, "fr"), french, "guichet")
    confirm(leaflet, "de", german, "Im Saal gibt es drei Fenster.")
    run_jobs()
    deciding.undo(access_of(french, leaflet), latest(french))
    run_jobs()
    assert list(target_of(leaflet, "fr").chart.evidence) == ["de"]


def test_those_who_repeat_a_colleague_start_no_sweep_and_are_not_all_named(leaflet, make_member):
    for number in range(5):
        answer(leaflet, make_member(f"expert-{number}"), ADDRESS, "familiar")
        assert Job.objects.filter(arguments__topic=ADDRESS).count() == 1
        run_jobs()
    remark = target_of(leaflet, "fr", 2).explanation
    assert remark.endswith("and answered by expert-2 and by others for this document")


def test_an_address_that_a_draft_does_not_follow_is_flagged_and_not_named(project, admin, expert):
    leaflet = add_leaflet(project, admin)
    answer(leaflet, expert, ADDRESS, "familiar")
    run_jobs()
    target = target_of(leaflet, "de", 3)
    assert ("Familiar" in target.explanation, target.contradiction) == (True, "")
    chart, formal = selecting.chart_of(target), "Sie können Ihre Fahrkarte kaufen."
    selecting.take_text(target, formal, applicable.in_force([target])[target.pk], chart=chart)
    assert ("Familiar" in target.contradiction, target.explanation) == (True, "")
