import pytest

from engine.errors import InputError
from tests.deciding import ADDRESS, TICKET, WALL, WINDOW, add_leaflet, answer, confirm, shows
from tests.station import run_jobs
from translation.models import Scope
from translation.services.decisions import questions


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def asked(document, user):
    return {question.topic: question for question in questions.of_document(document, user)}


def test_questions_are_in_the_source_language_and_ordered_by_what_they_settle(leaflet, expert):
    found = asked(leaflet, expert)
    edits = [question.edits for question in found.values()]
    assert edits == sorted(edits, reverse=True)
    assert found[ADDRESS].edits > found[WINDOW].edits
    window = found[WINDOW]
    assert (window.places, window.languages, window.scope) == (2, ["fr", "de"], Scope.PLACE)
    assert found[ADDRESS].scope == Scope.DOCUMENT
    assert "fact:readers" in found
    assert window.subject in window.wording
    assert dict(window.options)[TICKET] == "a counter where tickets are sold"


def test_an_answer_for_one_sentence_leaves_the_question_open_for_the_next(leaflet, expert):
    first = asked(leaflet, expert)[WINDOW]
    questions.answer(leaflet, expert, first.id, WALL, Scope.PLACE)
    second = asked(leaflet, expert)[WINDOW]
    assert (second.places, second.scope, second.segment != first.segment) == (1, Scope.PLACE, True)
    questions.answer(leaflet, expert, second.id, TICKET)
    assert WINDOW not in asked(leaflet, expert)
    assert sorted(shows(leaflet, "de", "Schalter")) == [False, False, True]


def test_dont_know_changes_nothing_and_others_are_still_asked(leaflet, expert, french):
    assert answer(leaflet, expert, WINDOW, None) is None
    assert (WINDOW in asked(leaflet, expert), WINDOW in asked(leaflet, french)) == (False, True)
    assert not leaflet.decisions.exists()
    questions.ask_again(leaflet, expert, leaflet.dont_knows.get().pk)
    assert WINDOW in asked(leaflet, expert)


def test_what_a_confirmed_text_shows_is_not_asked(leaflet, expert, french):
    confirm(leaflet, "fr", french, "Il y a trois guichets dans la salle.")
    run_jobs()
    assert asked(leaflet, expert)[WINDOW].places == 1


def test_drafts_wait_for_answers_until_there_are_no_questions(leaflet, expert):
    project = leaflet.project
    assert questions.blocked_counts(project) == {(leaflet.pk, "fr"): 3, (leaflet.pk, "de"): 3}
    assert all(edits > 0 for _, edits in questions.language_order(project, leaflet))
    for question in questions.of_document(leaflet, expert, limit=100):
        questions.answer(leaflet, expert, question.id, question.options[0][0], Scope.DOCUMENT)
    run_jobs()
    assert questions.blocked_counts(project) == {}
    assert questions.language_order(project) == [("fr", 0), ("de", 0)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"question": "9" * 30 + ":sense@0-1"}, "no longer asked"),
        ({"question": "1:\0"}, "no longer asked"),
        ({"value": "porthole"}, "not one of"),
        ({"scope": "world"}, "must be one of"),
    ],
)
def test_a_bad_answer_is_refused(leaflet, expert, change, cause):
    good = {"question": asked(leaflet, expert)[WINDOW].id, "value": TICKET}
    with pytest.raises(InputError, match=cause):
        questions.answer(leaflet, expert, **good | change)
