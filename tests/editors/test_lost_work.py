"""What the workbench sends must never cost a person their text, or their decision."""

import pytest
from django.urls import reverse

from tests.editors.test_workbench import get, post
from tests.station import client_of, pick, run_jobs, target_of
from translation.models import Decision, State
from translation.services.files import documents
from translation.services.managing import planning
from translation.services.revising import editing


def picks():
    return list(Decision.objects.filter(stated=True, withdrawn_at=None).values_list("subject"))


def post_to_list(client, name, document, **sent):
    url = reverse(name, args=[document.pk, "fr"])
    return client.post(url, sent, content_type="application/json")


@pytest.mark.parametrize(
    ("typed", "picked"),
    [
        ("grandes fenêtres", "grandes guichets"),
        ("fenêtres tout neufs", "guichets tout neufs"),
        ("« fenêtres »", "« guichets »"),
    ],
)
def test_a_pick_keeps_the_words_typed_beside_it(document, french, typed, picked):
    target = target_of(document, "fr")
    draft = target.text
    editing.save_text(target, french, draft.replace("fenêtres", typed), target.version)
    assert pick(target, french, "guichets").text == draft.replace("fenêtres", picked)


def test_a_stale_tab_of_the_same_person_is_asked(document, french):
    target, client = target_of(document, "fr"), client_of(french)
    post(client, "save", target, text="Fini.", version=target.version, confirm=True)
    stale = post(client, "save", target, text="Autre.", version=target.version)
    assert (stale.status_code, "another tab" in stale.json()["error"]) == (409, True)
    drafted = target.revisions.last()
    assert post(client, "restore", target, number=drafted.pk, version=1).status_code == 409
    assert target_of(document, "fr").text == "Fini."
    assert target.revisions.filter(text="Autre.").exists()


def test_a_save_whose_answer_was_lost_is_no_conflict(document, french):
    target, client = target_of(document, "fr"), client_of(french)
    post(client, "save", target, text="Trois", version=target.version)
    post(client, "save", target, text="Trois baies.", version=target.version, unanswered=["Trois"])
    assert target_of(document, "fr").text == "Trois baies."


@pytest.mark.parametrize("level", ["1", "2"])
@pytest.mark.parametrize("texts", [[""], ["x", ""], ["x", "xy", " "]])
def test_a_hidden_draft_outlasts_typing_that_is_taken_back(document, french, level, texts):
    drafted, client = target_of(document, "fr"), client_of(french)
    client.cookies["level"] = level
    for text in texts:
        answer = post(client, "save", drafted, text=text, version=target_of(document, "fr").version)
    target = target_of(document, "fr")
    assert (target.text, target.state) == (drafted.text, State.DRAFT)
    assert target.reading == drafted.reading
    assert "fenêtres" not in answer.json()["row"]


def test_redo_brings_a_picks_decision_back(document, french):
    client, draft = client_of(french), target_of(document, "fr").text
    picked = pick(target_of(document, "fr"), french, "guichets")
    for text, standing in ((draft, []), (picked.text, [("windows",)])) * 2:
        version = target_of(document, "fr").version
        post(client, "save", picked, text=text, version=version, restored=True)
        assert picks() == standing
    run_jobs()
    assert "Schalter" in target_of(document, "de").text


def test_replacing_ones_own_pick_withdraws_its_decision(document, french):
    picked = pick(target_of(document, "fr"), french, "guichets")
    change = {"find": "guichets", "replacement": "fenêtres", "previewed": {picked.pk: picked.text}}
    post_to_list(client_of(french), "workbench-replace", document, **change)
    run_jobs()
    assert picks() == []
    assert "Fenster" in target_of(document, "de").text
    assert target_of(document, "fr").explanation == ""


def test_search_reads_the_text_as_a_person_does(bare_project, admin):
    page = "<p>There <b>are</b> three.</p><p>Near l’église &amp; the<br>mill</p><p>A&nbsp;g2</p>"
    document = documents.add_document(bare_project, "a.html", page.encode(), admin)
    found = {"are three": 1, "l'église": 1, "L’ÉGLISE & the mill": 1, "a g2": 1, "%": 0}
    for sought, count in (found | dict.fromkeys(["g1", "x1", "amp", "<"], 0)).items():
        assert get(admin, "workbench", document, q=sought).context["listed"] == count, sought


def test_a_range_that_runs_backwards_is_refused(document, french):
    answer = post_to_list(client_of(french), "workbench-confirm", document, first=9, last=2)
    assert answer.json() == {"error": "The range runs backwards, from 9 to 2."}


@pytest.mark.parametrize("whole_project", [False, True])
def test_an_archived_document_says_so_and_is_only_read(document, admin, whole_project):
    if whole_project:
        planning.archive_project(document.project, True)
    else:
        planning.archive_documents(document.project.documents.all(), True)
    page, client = get(admin, "workbench", document).text, client_of(admin)
    assert ("is archived" in page, "data-editable" in page) == (True, False)
    saved = post(client, "save", target_of(document, "fr"), text="Non.", version=1)
    for answer in (saved, post_to_list(client, "workbench-confirm", document)):
        assert "archived" in answer.json()["error"]
    assert not document.targets.exclude(state=State.DRAFT).exists()
