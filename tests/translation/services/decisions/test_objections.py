import pytest
from django.urls import reverse

from tests.deciding import ADDRESS, WINDOW, add_leaflet, confirm, shows
from tests.station import client_of, run_jobs, target_of
from translation.models import Scope
from translation.services.decisions import questions
from translation.services.people import tokens


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def asked(document, user):
    run_jobs()
    return {question.topic: question for question in questions.of_document(document, user)}


def object_to(document, user, topic, kind, scope=""):
    sent = {"question": asked(document, user)[topic].id, "kind": kind, "scope": scope}
    address = reverse("object-to-question", args=[document.pk])
    return client_of(user).post(address, sent, follow=True).text


def test_neither_closes_a_place_for_everyone_and_then_the_document(leaflet, expert, french):
    first = asked(leaflet, expert)[WINDOW].segment
    assert "about this sentence" in object_to(leaflet, expert, WINDOW, "neither")
    left = asked(leaflet, french)[WINDOW]
    assert (left.places, left.segment != first) == (1, True)

    object_to(leaflet, expert, WINDOW, "neither", "document")
    assert WINDOW not in asked(leaflet, french)
    assert not target_of(leaflet, "de").has_question
    assert not leaflet.decisions.exists()

    withdraw = reverse("withdraw-objection", args=[leaflet.pk])
    for objection in leaflet.objections.all():
        client_of(french).post(withdraw, {"answer": objection.pk})
        assert leaflet.objections.contains(objection)
        client_of(expert).post(withdraw, {"answer": objection.pk})
    assert asked(leaflet, french)[WINDOW].places == 2
    assert target_of(leaflet, "de").has_question


def test_what_varies_is_asked_and_answered_sentence_by_sentence(leaflet, expert, french):
    assert "2 places left, one by one" in object_to(leaflet, expert, ADDRESS, "varies")
    for position, value in ((2, "formal"), (3, "familiar")):
        question = asked(leaflet, french)[ADDRESS]
        assert [each.segment.position for each in question.examples] == [position]
        assert questions.answer(leaflet, french, question.id, value).scope == Scope.PLACE
    assert ADDRESS not in asked(leaflet, french)
    assert shows(leaflet, "de", "Sie")[1:] == [True, False]


def test_what_varies_is_not_taken_from_other_sentences(leaflet, expert, german):
    object_to(leaflet, expert, ADDRESS, "varies")
    confirm(leaflet, "de", german, "Du kannst deine Fahrkarte am Kiosk kaufen.", position=3)
    assert shows(leaflet, "fr", "vous") == [False, True, False]


def test_the_api_objects_and_only_the_author_or_a_manager_withdraws(
    leaflet, expert, french, manager, client
):
    def call(method, user, path, body=None):
        headers = {"Authorization": f"Bearer {tokens.create_token(user, 'test')}"}
        address = f"/api/v1/documents/{leaflet.pk}/{path}"
        return method(address, body, content_type="application/json", headers=headers)

    question = asked(leaflet, expert)[ADDRESS].id
    assert (
        call(client.post, expert, "objections", {"question": question, "kind": "no"}).status_code
        == 422
    )
    made = call(client.post, expert, "objections", {"question": question, "kind": "varies"}).json()
    assert call(client.get, french, "objections").json()["items"] == [made]
    listed = call(client.get, french, "questions").json()["items"]
    assert [each["scope"] for each in listed if each["varies"]] == ["place"]
    withdrawals = (
        call(client.delete, user, f"objections/{made['id']}") for user in (french, manager)
    )
    assert [each.status_code for each in withdrawals] == [403, 204]
