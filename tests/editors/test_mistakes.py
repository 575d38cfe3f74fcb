"""A manager's slips are refused, with the page left as it was filled in."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.deciding import ADDRESS, WINDOW, access_of, add_leaflet, answer, latest
from tests.station import client_of, pick, run_jobs, target_of
from translation.models import Role
from translation.models.question import SharedVariable
from translation.services.decisions import deciding, decision_lists
from translation.services.files import documents
from translation.services.managing import planning
from translation.services.people import accounts


@pytest.fixture
def note(bare_project, admin):
    return documents.add_document(bare_project, "note.txt", b"Yes.", admin)


@pytest.fixture
def go(bare_project, manager):
    client, root = client_of(manager), bare_project.get_absolute_url()
    return lambda path, **data: (client.post if data else client.get)(
        root + path, data or None, follow=True
    )


def test_save_member_resets_no_role(go, bare_project, manager, reviewer):
    assert "not yet a member" in go("people/", user="reviewer-fr", role="revisor").text
    own, other = (bare_project.memberships.get(user=user) for user in (manager, reviewer))
    assert go(f"people/?change={other.pk}").context["form"]["role"].value() == Role.REVIEWER
    assert "only manager" in go(f"people/?change={own.pk}", user="manager", role="revisor").text
    assert "only manager" in go(f"people/{own.pk}/remove/", sure=1).text
    assert {each.role for each in bare_project.memberships.all()} == {"manager", "reviewer"}


def test_reloading_an_invitation_makes_no_second_link(go, bare_project):
    shown = go("people/invite/", **{"invite": "", "invite-role": "revisor"})
    assert (shown.request["REQUEST_METHOD"], "/join/#" in shown.text) == ("GET", True)
    assert "/join/#" not in go("people/invite/").text
    assert bare_project.invitations.count() == 1


@pytest.mark.parametrize(
    ("due", "cause"), [("0026-03-01", "four digits"), ("2031-03-01", "German")]
)
def test_a_refused_assignment_keeps_the_ticks(go, note, french, due, cause):
    page = go("ticked/", action="assign", documents=note.pk, assignee=french.pk, due=due)
    assert cause in str(*page.context["messages"])
    assert 'aria-label="Tick note.txt" checked' in page.text
    assert page.context["bulk"]["assignee"].value() == str(french.pk)
    assert not note.assignments.exists()


def test_a_cell_shows_the_year_and_a_switched_off_assignee(go, note, french, admin):
    planning.assign(note.project, [note], ["fr"], assignee=french)
    go("ticked/", action="assign", documents=note.pk, due="2031-03-01")
    accounts.set_active(french, False, admin)
    assert 'switched off</span><time datetime="2031-03-01">1 Mar 2031' in go("").text


def test_a_doubtful_language_code_is_pointed_out(go):
    assert "you may mean Swedish (sv)" in go("languages/", language="se").text


def test_many_uploads_make_one_notice_and_are_dismissed_together(go, bare_project):
    files = [SimpleUploadedFile(f"{number}.txt", b"Yes.") for number in range(10)]
    page = go(
        "documents/add/", file=files + [SimpleUploadedFile(f"{n}.png", b"\x89PNG") for n in "ab"]
    )
    assert [str(each) for each in page.context["messages"]] == ["10 documents were added."]
    assert "Say how to read" not in page.text
    assert bare_project.uploads.count() == 2
    go("uploads/dismiss/", kind="document")
    assert not bare_project.uploads.exists()


def test_questions_shows_a_conflict_and_then_who_was_overruled(project, admin, expert, manager):
    leaflet = add_leaflet(project, admin)
    answer(leaflet, manager, ADDRESS, "formal")
    shared = SharedVariable.objects.filter(topic=ADDRESS).first()
    client, url = client_of(expert), f"/documents/{leaflet.pk}/questions/"
    sent = {"question": f"{shared.target.segment_id}:{shared.name}", "value": "familiar"}
    page = client.post(f"{url}answer/", sent | {"scope": "document"}, follow=True).text
    assert ("People disagree" in page, "The drafts follow" in page) == (True, False)
    deciding.settle(access_of(manager, leaflet), latest(manager))
    assert "Overruled: Familiar address, answered by expert" in client.get(url).text


def test_the_pick_that_a_ruling_upholds_is_not_overridden(document, french, german, manager):
    pick(target_of(document, "fr"), french, "guichets")
    answer(document, german, WINDOW, "window-in-wall", "place")
    deciding.settle(access_of(manager, document), latest(french))
    run_jobs()
    panel = decision_lists.panel(target_of(document, "fr"))
    assert [each.author for each in panel.overridden] == [german]
    assert [each.author for each in panel.holding] == [manager, french]
