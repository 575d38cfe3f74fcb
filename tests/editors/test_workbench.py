import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from editors.markup import render_text
from editors.views import updates
from engine.selection.draft import ChoicePoint, Draft, Option
from tests.station import GUIDE, client_of, pick, run_jobs, target_of
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.revising import habits, listing

SCRIPT = "<script>alert(1)</script>"


def get(user, name, document, **parameters):
    return client_of(user).get(reverse(name, args=[document.pk, "de"]), parameters)


@pytest.fixture
def long_document(bare_project, admin):
    text = "".join(f"Train {number} leaves.\n" for number in range(1, 101))
    return documents.add_document(bare_project, "long.txt", text.encode(), admin)


def test_the_number_of_queries_does_not_grow_with_the_page(
    document, long_document, german, monkeypatch
):
    monkeypatch.setattr(habits, "KEPT_FOR", float("inf"))

    def queries(shown):
        with CaptureQueriesContext(connection) as captured:
            get(german, "workbench", shown)
        return len(captured)

    run_jobs()
    queries(document)  # the first login also creates things
    assert queries(long_document) == queries(document)


def test_the_list_comes_a_window_at_a_time(long_document, german):
    page = get(german, "workbench", long_document, at=50).text
    assert page.count('class="row"') == listing.PAGE
    assert ("Train 50 " in page, "Train 1 " in page) == (True, False)
    last = get(german, "workbench-rows", long_document, after=98).json()
    assert (len(last["rows"]), last["more"]) == (2, False)
    assert get(german, "workbench-rows", long_document, passed="empty").json()["rows"] == []
    earlier = get(german, "workbench-rows", long_document, before=47).json()
    assert ("Train 46 " in earlier["rows"][-1], earlier["more"]) == (True, True)


def test_the_list_can_be_searched_and_filtered(long_document, german):
    assert get(german, "workbench", long_document, q="TRAIN 7 ").text.count('class="row"') == 11
    assert "No segment matches" in get(german, "workbench", long_document, show="confirmed").text


@pytest.mark.parametrize("value", ["", "x", "-1", "9" * 18, "9" * 5000, "\0", "1:2:3,,"])
def test_nonsense_in_the_address_is_harmless(long_document, german, value):
    parameters = dict.fromkeys(["at", "q", "show", "after", "seen", "by", "open", "here"], value)
    for name in ("workbench", "workbench-rows", "workbench-updates", "workbench-search"):
        assert get(german, name, long_document, **parameters).status_code == 200


def test_an_update_holds_only_the_rows_that_changed(document, french, german):
    seen = ",".join(f"{target.pk}:{target.version}" for target in document.targets.all())
    assert get(german, "workbench-updates", document, seen=seen).json()["rows"] == []
    pick(target_of(document, "fr"), french, "guichets")
    run_jobs()
    (row,) = get(german, "workbench-updates", document, seen=seen).json()["rows"]
    assert "Schalter" in row
    assert "settled in French by revisor-fr" in row
    assert "<del>Fenster</del><ins>Schalter</ins>" in row


def test_a_language_without_a_model_says_so_and_offers_one(bare_project, admin):
    document = documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)
    run_jobs()
    page = get(admin, "workbench", document).text
    assert "Download a model that runs on this machine" in page
    assert "opus-mt-en-de" in page
    assert "opus-mt-en-fr" not in page
    assert page.count("There are three windows") == 1


def test_script_stays_text(admin):
    project = projects.create_project(SCRIPT, "en", ["de"])
    document = documents.add_document(project, f"{SCRIPT}.txt", f"Say {SCRIPT}".encode(), admin)
    client, target = client_of(admin), target_of(document, "de")
    sent = {"text": SCRIPT, "version": 0}
    responses = [
        client.post(reverse("save", args=[target.pk]), sent, content_type="application/json"),
        client.get(reverse("target", args=[target.pk])),
        get(admin, "workbench-search", document, q=SCRIPT),
        client.get(project.get_absolute_url()),
        client.get(document.get_absolute_url()),
        get(admin, "workbench", document),
    ]
    for response in responses:
        assert "&lt;script&gt;" in response.text
        assert SCRIPT not in response.text
        assert "script-src 'self';" in response["Content-Security-Policy"]


@pytest.mark.parametrize(
    "body", ["", "[]", '{"version": "x"}', '{"version": 0, "text": "\\u0000"}']
)
def test_a_malformed_save_is_refused_with_its_cause(long_document, german, body):
    url = reverse("save", args=[target_of(long_document, "de").pk])
    response = client_of(german).post(url, body, content_type="application/json")
    assert response.status_code == 422
    assert response.json()["error"]


def post(client, name, target, **sent):
    return client.post(reverse(name, args=[target.pk]), sent, content_type="application/json")


def test_a_revisor_cannot_approve(long_document, german):
    target, sent = target_of(long_document, "de"), {"text": "Zug 1.", "version": 0, "approve": True}
    assert post(client_of(german), "save", target, **sent).status_code == 403
    url = reverse("workbench-confirm", args=[long_document.pk, "de"])
    assert client_of(german).post(url, sent, content_type="application/json").status_code == 403


def test_below_the_third_level_drafts_are_neither_shown_nor_confirmed(document, german):
    target, client = target_of(document, "de"), client_of(german)
    url = reverse("workbench", args=[document.pk, "de"])
    assert "Fenster" in client.get(url).text
    client.cookies["level"] = "2"
    assert "Fenster" not in client.get(url).text
    assert client.post(f"{url}confirm/", {}, content_type="application/json").json()["done"] == 0
    post(client, "save", target, text="Drei.", version=target.version, seconds=4, typed=5)
    revision = target.revisions.first()
    assert (revision.draft, revision.origin, revision.seconds, revision.typed) == ("", "", 4, 5)


def test_a_revision_records_the_draft_that_it_started_from(document, german):
    target = target_of(document, "de")
    for text in ("Drei", "Drei Fenster."):
        post(
            client_of(german), "save", target, text=text, version=target_of(document, "de").version
        )
    revision = target.revisions.first()
    assert (revision.draft, revision.origin) == (target.text, "model")


def test_doubtful_drafts_are_marked_and_filtered_unless_they_are_little_work(document, german):
    document.targets.update(doubt=0)
    document.targets.filter(position=1).update(doubt=0.8, text="Tür")
    document.targets.filter(position=2).update(doubt=0.7, text="Die Tür ist seit gestern zu.")
    assert get(german, "workbench", document).text.count("state doubtful") == 1
    assert get(german, "workbench", document, show="doubtful").context["listed"] == 1


def test_a_drafts_row_names_its_most_doubtful_words(document, german):
    reading = Draft("Die Lampe ist zu", 1, word_doubts=(0.1, 0.9, 0.1, 0.1))
    document.targets.filter(position=1).update(text=reading.text, reading=reading.to_json())
    assert 'data-doubts="[[4, 9]]"' in get(german, "workbench", document).text


def test_typed_words_lose_their_underline(document, german):
    points = [ChoicePoint(*span, (Option("andere"),)) for span in ((0, 3), (4, 9))]
    reading = Draft("Die Lampe", 1, tuple(points))
    first = document.targets.filter(position=1, language="de")
    first.update(state="edited", draft="Die Leuchte", text=reading.text, reading=reading.to_json())
    shown = habits.reading_for_revisor(document.project, first.get())
    assert [choice.marked for choice in shown.choices] == [True, False]


def test_text_runs_the_way_of_its_language_whatever_its_first_word(admin):
    project = projects.create_project("Health", "en", ["ur"])
    document = documents.add_document(project, "a.txt", b"COVID-19 spreads.", admin)
    row = post(
        client_of(admin), "save", target_of(document, "ur"), text="COVID-19 پھیلتا ہے۔", version=0
    )
    assert 'class="text" lang="ur" dir="rtl" spellcheck="true"' in row.json()["row"]
    assert "Warning" not in row.json()["row"]


def test_others_are_shown_where_they_are(long_document, german, admin):
    get(admin, "workbench-updates", long_document, open=7, here="")
    people = get(german, "workbench-updates", long_document, open=1, here="").json()["people"]
    assert people == [{"name": "admin", "language": "German", "position": 7, "isHere": True}]


def test_namesakes_are_shown_as_two_people(long_document, german, make_member):
    for username in ("first", "second"):
        namesake = make_member(username)
        accounts.set_profile(namesake, "Revisor", "")
        get(namesake, "workbench-updates", long_document, open=3, here="")
    people = get(german, "workbench-updates", long_document, open=1).json()["people"]
    assert [person["name"] for person in people] == ["Revisor (first)", "Revisor (second)"]


def test_of_a_crowd_only_the_nearest_are_shown(long_document, german, make_member):
    for position in range(1, 13):
        get(make_member(f"r{position}"), "workbench-updates", long_document, open=position, here="")
    people = get(german, "workbench-updates", long_document, open=11).json()["people"]
    assert [person["position"] for person in people] == list(range(5, 13))


def test_the_panel_is_stale_only_when_another_language_has_changed(document, french, german):
    def stamps():
        panel = client_of(german).get(f"/targets/{target_of(document, 'de').pk}/").json()
        return panel["stamp"], get(german, "workbench-updates", document, open=1).json()["stamp"]

    before = stamps()[0]
    post(client_of(german), "save", target_of(document, "de"), text="Drei Fenster.", version=9)
    assert stamps() == (before, before)
    post(client_of(french), "save", target_of(document, "fr"), text="Trois fenêtres.", version=9)
    assert stamps() == (before + 1, before + 1)


def test_a_poll_with_nothing_new_is_cheap_but_text_needs_the_login(
    document, german, django_assert_num_queries, monkeypatch
):
    client, target = client_of(german), target_of(document, "de")
    url = reverse("workbench-updates", args=[document.pk, "de"])

    def poll(version=target.version):
        return client.get(url, {"seen": f"{target.pk}:{version}", "open": 1})

    first = poll().json()
    with django_assert_num_queries(2):
        assert poll().json() == first
    german.memberships.all().delete()
    assert poll(target.version - 1).status_code == 404
    assert Client().get(url).status_code == 302
    monkeypatch.setattr(updates, "TRUSTED_FOR", 0)
    assert poll().status_code == 404


def test_every_filter_lists_only_its_own(long_document, german):
    for show in listing.FILTERS:
        listed = get(german, "workbench", long_document, show=show).context["listed"]
        assert listed == (100 if show in ("open", "empty") else 0), show


def test_a_chip_shows_the_start_of_a_long_piece_of_code():
    assert ">`manyways tra…<" in render_text("<x1/>", {"<x1/>": "`manyways translate`"})
