from datetime import timedelta

import pytest
from django.utils import timezone

from engine.errors import InputError
from tests.deciding import add_leaflet
from tests.editors.test_people import inbox  # noqa: F401
from tests.station import GUIDE, client_of, run_jobs, target_of
from tests.translation.api.conftest import Caller
from translation.models import Role
from translation.models.comment import Notification
from translation.services.files import documents, segmentation, versions
from translation.services.managing import dashboard, handovers, planning
from translation.services.people import accounts, notifications
from translation.services.revising import comments, editing, review

TODAY = timezone.localdate()


@pytest.fixture
def guide(bare_project, admin):
    return documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)


def assign(guide, assignee, **more):
    return planning.assign(guide.project, [guide], ["fr"], assignee=assignee, **more)[0]


def finish(guide, user, *positions, **how):
    for position in positions:
        target = target_of(guide, "fr", position)
        editing.save_text(
            target, user, f"Texte {position}.", target.version, **how or {"confirm": True}
        )
    run_jobs()


def news(user):
    unread = list(user.notifications.filter(is_read=False).order_by("pk"))
    comments.mark_read(user)
    return list(map(notifications.sentence_of, unread))


def test_each_is_told_when_the_work_reaches_them(guide, french, reviewer, manager):
    assign(guide, french, by=manager, due=TODAY.replace(2040, 3, 1))
    assign(guide, reviewer, by=manager, step="review")
    assert news(french) == ["manager asks you to revise guide.txt in French by 1 March 2040."]
    assert news(reviewer) == ["manager asks you to review guide.txt in French."]
    finish(guide, french, 1, 2)
    assert not news(reviewer)
    finish(guide, french, 3)
    assert news(reviewer) == ["guide.txt in French is ready for review: 3 segments."]
    finish(guide, reviewer, 1, 2, approve=True)
    review.send_back(target_of(guide, "fr", 3), reviewer, "Too free")
    assert news(french)[0].startswith("reviewer-fr sent back segment 3 of guide.txt in French.")
    finish(guide, french, 3)
    assert news(reviewer) == ["guide.txt in French is ready for review: 1 segment."]
    finish(guide, reviewer, 3, approve=True)
    assert news(manager) == ["guide.txt is finished in French, and can be exported."]


def test_a_range_is_taken_out_of_the_whole(guide, french, reviewer, manager):
    assign(guide, french, due=TODAY + timedelta(9))
    assign(guide, reviewer, part=(2, 3), due=TODAY - timedelta(1))
    assign(guide, reviewer, step="review", part=(1, 1), due=TODAY + timedelta(20))
    with pytest.raises(InputError, match="overlaps segments 2 to 3"):
        assign(guide, french, part=(1, 2))
    assert dashboard.rows_of(guide.project)[0].cells[0].late == 2
    finish(guide, french, 1)
    assert not client_of(french).get("/work/").context["work"]
    work = client_of(reviewer).get("/work/").context["work"]
    assert [(each.segments_left, each.ready, each.risk) for each in work] == [
        (2, 0, "late"),
        (1, 1, ""),
    ]
    assert (
        news(reviewer)[-1] == "guide.txt in French, segments 1 to 1 is ready for review: 1 segment."
    )


def test_only_a_reviewer_keeps_a_review(guide, french, reviewer):
    with pytest.raises(InputError, match="does not review French"):
        assign(guide, french, step="review")
    assign(guide, reviewer, step="review")
    accounts.set_member(guide.project, reviewer, Role.REVISOR)
    assert guide.assignments.get().assignee is None


def test_a_date_at_risk_is_announced_once(guide, french, manager):
    assign(guide, french, due=TODAY + timedelta(1), by=french)
    handovers.announce_risks()
    assert not news(manager)
    assign(guide, french, due=TODAY, by=french)
    handovers.announce_risks()
    handovers.announce_risks()
    ((told,), own) = news(manager), news(french)
    assert [told] == own
    assert "is at risk" in told
    assert told.endswith("with 19 words left for revisor-fr.")


def test_a_source_expert_hears_of_questions_once(project, admin, expert):
    add_leaflet(project, admin)
    add_leaflet(project, admin, "plain.txt", "The museum is near the station.")
    assert [each.split(" has questions")[0] for each in news(expert)] == ["leaflet.txt"]


def test_mail_comes_at_once_or_as_a_digest(guide, french, reviewer, manager, inbox):  # noqa: F811
    for person, mailing in ((french, "at_once"), (reviewer, "digest"), (manager, "never")):
        accounts.set_profile(person, "", f"{person.username}@example.org")
        notifications.set_mailing(person, mailing)
        assign(guide, person)
    comments.add_comment(target_of(guide, "fr"), french, "@reviewer-fr Which window?")
    assert notifications.send_mail()
    first = inbox.get_nowait()
    assert (first["To"], inbox.empty()) == ("revisor-fr@example.org", True)
    assert f"https://manyways.example/documents/{guide.pk}/revise/fr/" in first.get_content()
    Notification.objects.update(created_at=timezone.now() - timedelta(days=1))
    notifications.send_mail()
    digest = inbox.get_nowait()
    assert (digest["Subject"], inbox.empty()) == ("3 notifications from Manyways", True)
    assert "Which window?" in digest.get_content()


def test_mail_that_is_not_taken_is_sent_later(guide, french, inbox, settings):  # noqa: F811
    accounts.set_profile(french, "", "fr@example.org")
    assign(guide, french)
    settings.EMAIL_USE_TLS = True  # which this server does not offer
    assert not notifications.send_mail()
    settings.EMAIL_USE_TLS = False
    assert notifications.send_mail()
    assert inbox.get_nowait()["Subject"] == "Guide: You are to revise guide.txt in French."


def test_a_name_adds_no_header_to_a_mail(guide, french, inbox):  # noqa: F811
    accounts.set_profile(french, "", "fr@example.org")
    guide.name = "Café\r\nBcc: other@example.org"
    guide.save()
    assign(guide, french)
    assert notifications.send_mail()
    mail = inbox.get_nowait()
    assert (mail["Subject"], mail["Bcc"]) == ("Guide: You are to revise Café", None)
    assert mail["Auto-Submitted"] == "auto-generated"
    assert mail["Message-ID"].endswith("@manyways.example>")


def test_a_range_stays_on_its_text(bare_project, admin, french, reviewer):
    def version(*names):
        return "\n".join(f"{name} {name} {name}." for name in names).encode()

    def held():
        return [
            "".join(each.segment.source[0] for each in planning.targets_of(a).order_by("position"))
            for a in document.assignments.order_by("first")
        ]

    document = documents.add_document(bare_project, "a.txt", version(*"ABCDE"), admin)
    for part, person in (((2, 2), french), ((3, 4), reviewer), ((5, 5), french)):
        assign(document, person, part=part)
    for position in (4, 1):
        segmentation.split(document.segments.get(position=position), 2, admin)
    assert held() == ["B", "CDD", "E"]
    for position in (5, 1):
        segmentation.merge_with_next(document.segments.get(position=position), admin)
    assert held() == ["B", "CD", "E"]
    versions.add_version(document, "a.txt", version("Xylophone", *"ACD", "Yellow", "E"), admin)
    assert held() == ["CDY", "E"]


def test_instructions_come_with_the_work(guide, french, reviewer, manager):
    assign(guide, french)
    news(french)
    planning.set_instructions(guide, "For children.", manager)
    assign(guide, reviewer, step="review")
    assert news(french) == ["manager has new instructions for guide.txt.\nFor children."]
    assert news(reviewer) == ["You are to review guide.txt in French.\nFor children."]
    assert "For children." in client_of(french).get("/work/").text


def test_a_manager_sees_the_teams_work_and_what_nobody_has(guide, french, manager):
    assign(guide, french, part=(1, 2))
    finish(guide, french, 1)
    listed = Caller(manager).get("work").json()["items"]
    assert [(e["assignee"], e["language"], e["step"], e["segments_left"]) for e in listed] == [
        ("revisor-fr", "fr", "revision", 1),
        (None, "de", "revision", 3),
        (None, "fr", "revision", 1),
        (None, "fr", "review", 3),
    ]
    assert not Caller(french).get("work").json()["items"]


def test_news_that_was_acted_on_is_read(guide, french, reviewer):
    assign(guide, french, due=TODAY)
    handovers.announce_risks()
    finish(guide, french, 1, 2)
    for position in (1, 2):
        review.send_back(target_of(guide, "fr", position), reviewer, "Too free")
    finish(guide, french, 1)
    risk, sent_back = news(french)
    assert ("is at risk" in risk, "sent back segment 2" in sent_back) == (True, True)
