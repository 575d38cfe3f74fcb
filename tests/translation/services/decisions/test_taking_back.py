import pytest
from django.urls import reverse

from tests.deciding import ADDRESS, TICKET, WINDOW, add_leaflet, answer, confirm, shows, texts
from tests.station import client_of, run_jobs, target_of
from translation.services.targets import want_new_drafts

COUNTERS = "La salle compte trois guichets."


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def press(user, route, target):
    return client_of(user).post(reverse(route, args=[target.pk]))


def offers(document, user, language):
    run_jobs()
    page = client_of(user).get(reverse("workbench", args=[document.pk, language]))
    return page.text.count('data-command="takeBack"')


def test_a_change_is_taken_back_and_stays_so_until_it_is_wanted_again(leaflet, french, german):
    before = texts(leaflet, "de")
    assert offers(leaflet, german, "de") == 0
    confirm(leaflet, "fr", french, COUNTERS)
    assert (shows(leaflet, "de", "Schalter")[0], offers(leaflet, german, "de")) == (True, 1)

    row = press(german, "take-back", target_of(leaflet, "de")).json()["row"]
    assert "Follow them again" in row
    assert texts(leaflet, "de") == before
    assert (target_of(leaflet, "de").state, target_of(leaflet, "de").explanation) == ("draft", "")

    confirm(leaflet, "fr", french, "La salle a trois guichets.")
    want_new_drafts(leaflet.project)
    assert (texts(leaflet, "de")[0], offers(leaflet, german, "de")) == (before[0], 0)

    press(german, "follow-again", target_of(leaflet, "de"))
    assert (shows(leaflet, "de", "Schalter")[0], offers(leaflet, german, "de")) == (True, 1)


def test_an_answer_still_reaches_a_draft_that_was_taken_back(leaflet, french, german, expert):
    confirm(leaflet, "fr", french, COUNTERS)
    run_jobs()
    press(german, "take-back", target_of(leaflet, "de"))
    answer(leaflet, expert, WINDOW, TICKET)
    assert shows(leaflet, "de", "Schalter")[0]


def test_a_form_of_address_is_taken_back_in_one_segment_only(leaflet, french, german):
    confirm(leaflet, "de", german, "Du kannst deine Fahrkarte am Kiosk kaufen.", position=3)
    assert offers(leaflet, french, "fr") == 2
    press(french, "take-back", target_of(leaflet, "fr", 2))
    assert shows(leaflet, "fr", "vous") == [False, True, False]


def test_what_an_answer_changed_is_not_offered_to_be_taken_back(leaflet, french, german, expert):
    answer(leaflet, expert, ADDRESS, "familiar")
    assert shows(leaflet, "de", "deine")[2]
    assert offers(leaflet, german, "de") == 0


def test_text_that_someone_typed_is_not_taken_back(leaflet, german):
    target = confirm(leaflet, "de", german, "Im Saal gibt es drei Schalter.")
    assert press(german, "take-back", target).status_code == 422
    assert texts(leaflet, "de")[0] == target.text
