import io
from datetime import date, timedelta
from decimal import Decimal

import openpyxl
import pytest
from django.utils import timezone

from engine.errors import InputError
from tests.station import client_of, run_jobs, target_of
from tests.translation.api.conftest import Caller
from translation.formats.units import Unit
from translation.models import Revision, Role, State
from translation.services.files import documents, segmentation, versions
from translation.services.managing import (
    analysis,
    costs,
    planning,
    projects,
    quality,
    rates,
    restoring,
)
from translation.services.people import accounts
from translation.services.resources import memory, memory_upkeep
from translation.services.revising import bulk, editing, error_marks, review

FIVE = "One two three four five."
TEN = "The old train leaves the little station at ten sharp."


def save(document, position, user, text=None, **how):
    target = target_of(document, "fr", position)
    return editing.save_text(target, user, text or target.text, target.version, **how)


@pytest.fixture
def make(bare_project, admin):
    return lambda *lines: documents.add_document(
        bare_project, "a.txt", "\n".join(lines).encode(), admin
    )


@pytest.fixture
def long(make, french):
    """Twenty confirmed segments of ten words."""
    document = make(*(TEN.replace("old", "x" * (n + 1)) for n in range(20)))
    for position in range(1, 21):
        save(document, position, french, "Le train part.", confirm=True)
    return document


def test_a_revisor_sees_a_correction_and_answers(make, french, reviewer, manager, make_member):
    document = make(TEN)
    save(document, 1, french, "Le bus part.", confirm=True)
    target = save(document, 1, reviewer, "Le train part.")
    mark = {"category": "accuracy", "severity": "major"}
    panel = (
        client_of(reviewer)
        .post(f"/targets/{target.pk}/marks/", mark, "application/json")
        .json()["html"]
    )
    assert ("wrote it without a draft" in panel, "<del>bus</del><ins>train</ins>" in panel) == (
        True,
        True,
    )
    save(document, 1, reviewer, approve=True)
    run_jobs()
    assert manager.notifications.get().text.endswith("failed its review, with a score of 50.")
    (told,) = french.notifications.all()
    page = client_of(french).get(told.address).text
    assert all(each in page for each in ("<del>bus</del>", "Accuracy, major", "Failed"))
    assert "<del>" not in client_of(make_member("other")).get(told.address).text
    client_of(french).post(f"/targets/{target.pk}/review/answer/", {"text": "It is a bus."})
    assert reviewer.notifications.filter(comment__text="It is a bus.").exists()
    (listed,) = Caller(french).get(f"documents/{document.pk}/review/fr/corrections").json()["items"]
    assert (listed["revised"], listed["marks"][0]["severity"]) == ("Le bus part.", "major")


@pytest.mark.parametrize(
    ("severities", "value", "verdict"),
    [
        ("neutral minor minor", 99, "passed"),
        ("minor minor minor", 98.5, "failed"),
        ("major", 97.5, "failed"),
    ],
)
def test_the_score_is_100_less_the_points_for_a_hundred_words(
    long, reviewer, severities, value, verdict
):
    for severity in severities.split():
        error_marks.mark_error(target_of(long, "fr"), reviewer, "style", severity)
    assert quality.score_of(long, "fr").verdict == "open"
    bulk.confirm_batch(long.project, long.targets.filter(language="fr"), reviewer, True)
    score = quality.score_of(long, "fr")
    assert (score.value, score.verdict) == (value, verdict)


def test_a_sample_stands_for_the_whole(long, french, reviewer):
    assert quality.draw_sample(long, "fr", 50) == 10
    drawn = sorted(long.targets.filter(sampled__isnull=False).values_list("position", flat=True))
    assert [(position - 1) // 2 for position in drawn] == list(range(10))
    with pytest.raises(InputError, match="has passed"):
        quality.approve_rest(long, "fr", reviewer)
    error_marks.mark_error(target_of(long, "fr", drawn[0]), reviewer, "style", "minor")
    for position in drawn:
        save(long, position, reviewer, approve=True)
    later = save(long, 3 - drawn[0], french, "Le bus part.", confirm=True)
    assert quality.approve_rest(long, "fr", reviewer) == 9
    assert list(long.targets.filter(state=State.CONFIRMED)) == [later]
    assert quality.score_of(long, "fr").value == 99
    quality.draw_sample(long, "fr", 0)  # which pays for no segment that was never read
    (paid,) = costs.statement_for(long.project, person=reviewer).lines
    assert (paid.step, paid.word_count) == ("review", 100)


def test_a_sample_hides_no_error_that_was_found(long, reviewer):
    error_marks.mark_error(target_of(long, "fr"), reviewer, "accuracy", "critical")
    save(long, 1, reviewer, approve=True)  # so that it cannot be drawn
    quality.draw_sample(long, "fr", 50)
    assert quality.score_of(long, "fr").verdict == "failed"


def test_a_segment_that_was_sent_back_stays_among_the_corrections(make, french, reviewer):
    document = make(TEN)
    review.send_back(save(document, 1, french, "Le bus.", confirm=True), reviewer, "A train")
    save(document, 1, french, "Le train.", confirm=True)
    assert [each.target.text for each in quality.corrections_in(document, "fr")] == ["Le train."]


@pytest.fixture
def job(make, bare_project, french, reviewer):
    """10 new words, 10 repeated and 5 from the memory; German has a rate for no one."""
    memory_upkeep.add_units(memory.own_memory(bare_project), "fr", [Unit(FIVE, "Cinq.")], "a.tmx")
    document = make(TEN, FIVE, TEN)
    rates.set_rate(bare_project, "revision", Decimal("0.50"), "fr")
    rates.set_rate(bare_project, "revision", Decimal("0.10"), person=french, weights={"100": 0})
    rates.set_rate(bare_project, "review", Decimal("0.033"), "fr")
    planning.assign(bare_project, [document], ["fr"], assignee=french)
    analysis.request_analysis(bare_project, [document])
    run_jobs()
    return document


def finish(job, french, reviewer):
    for position in (1, 2, 3):
        save(job, position, french, f"Texte {position}.", confirm=True)
        review.send_back(target_of(job, "fr", position), reviewer, "Again")
        save(job, position, french, confirm=True)
        save(job, position, reviewer, approve=True)


def amounts(found):
    return sorted((line.language, line.step, str(line.amount)) for line in found.lines)


def test_the_statement_bears_out_the_quote(job, french, reviewer, manager):
    french_work = [("fr", "review", "0.83"), ("fr", "revision", "1.25")]
    quote = costs.quote_for(job.project, [job])
    assert (amounts(quote)[2:], quote.unpriced) == (french_work, 2)
    finish(job, french, reviewer)
    analysis.request_analysis(job.project, [job])  # against a memory that now holds it all
    run_jobs()
    assert amounts(costs.statement_for(job.project)) == french_work
    documents.delete_document(job)
    assert amounts(costs.statement_for(job.project)) == french_work
    data = client_of(manager).get(f"/projects/{job.project_id}/costs/statement/?as=xlsx").getvalue()
    lines, people = (list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data)))
    assert lines[2][:5] == ("Guide", "a.txt", "French", "revision", "revisor-fr")
    assert lines[2][-5:] == (25, 12.5, 0.1, "EUR", 1.25)
    assert (lines[-1][0], *lines[-1][-2:]) == ("Total", "EUR", 2.08)
    assert [(row[0], row[-1]) for row in people[1:]] == [
        ("reviewer-fr", 0.83),
        ("revisor-fr", 1.25),
    ]


def earned(job, person, **period):
    totals = costs.statement_for(job.project, person=person, **period).totals
    return {currency: str(total) for currency, total in totals.items()}


def test_money_that_was_earned_does_not_move(job, french, admin):
    project = job.project
    save(job, 3, french, "Texte.", confirm=True)  # ten repeated words, at a quarter of 0.10
    own = project.rates.get(person=french)
    changes = [
        lambda: rates.set_weights(project, {"repetition": 50}),
        lambda: restoring.restore(rates.delete_rate(own, admin, project)),
        lambda: rates.set_rate(project, "revision", Decimal(9), person=french),
        lambda: rates.set_rate(None, "revision", Decimal(30), "fr", french, currency="jpy"),
    ]
    for change in changes:
        change()
        assert earned(job, french) == {"EUR": "0.25"}
    save(job, 1, french, "Texte.", confirm=True)
    assert earned(job, french) == {"EUR": "0.25", "JPY": "300"}


def test_repricing_reaches_back_to_its_day_and_no_further(job, french, reviewer, manager):
    finish(job, french, reviewer)
    today, project = timezone.localdate(), job.project
    project.past_rates.all().delete()
    project.rates.update(starts=today - timedelta(40))
    Revision.objects.filter(target__position=1).update(created_at=timezone.now() - timedelta(30))
    rates.set_rate(project, "revision", Decimal(1), "", french, {"100": 0}, today - timedelta(40))
    assert earned(job, french, since=today) == {"EUR": "0.25"}
    client_of(manager).post(f"/projects/{project.pk}/costs/reprice/", {"since": today})
    assert earned(job, french, since=today) == {"EUR": "2.50"}
    assert earned(job, french, until=today - timedelta(1)) == {"EUR": "1.00"}
    assert earned(job, french, since=date.min) == {"EUR": "3.50"}


def test_a_rate_is_set_once_for_all_projects(make, bare_project, french, manager, outsider, admin):
    other = projects.create_project("Other", "en", ["fr"])
    for person in (french, outsider):
        accounts.set_member(other, person, Role.REVISOR)
    there = documents.add_document(other, "b.txt", FIVE.encode(), admin)
    for document in (make(TEN), there):
        save(document, 1, french, "Texte.", confirm=True)
    address = f"projects/{bare_project.pk}/rates"
    rate = {"per_word": "0.1", "for_all": True}
    sent = [Caller(each).send("post", address, **rate) for each in (manager, admin)]
    assert [each.status_code for each in sent] == [403, 201]
    rates.set_rate(None, "revision", Decimal(5), person=outsider)
    assert [each["person"] for each in Caller(manager).get(address).json()["items"]] == [None]
    assert Caller(manager).send("delete", f"{address}/{sent[1].json()['id']}").status_code == 404
    totals = [
        Caller(each).get("statement").json()["totals"] for each in (french, manager, outsider)
    ]
    assert totals == [{"EUR": "1.50"}, {"EUR": "1.00"}, {}]


def test_a_merge_keeps_the_marks_of_both_segments(make, french, reviewer, manager):
    document = make(f"{FIVE} {TEN}")
    for position, severity in ((1, "minor"), (2, "major")):
        target = save(document, position, french, f"Texte {position}.", confirm=True)
        error_marks.mark_error(target, reviewer, "style", severity)
    (scored,) = Caller(manager).get(f"projects/{document.project_id}/quality").json()["revisors"]
    assert (scored["revisor"], scored["score"]["score"]) == ("revisor-fr", 60)
    segmentation.merge_with_next(document.segments.get(position=1), reviewer, "fr")
    assert quality.score_of(document, "fr").value == 60


def test_only_a_manager_sees_others_rates(job, french, reviewer, manager):
    finish(job, french, reviewer)
    root = f"projects/{job.project_id}"
    page = client_of(reviewer).get(f"/{root}/costs/statement/?person={french.pk}")
    assert amounts(page.context["costs"]) == [("fr", "review", "0.83")]
    assert Caller(reviewer).get(f"{root}/statement", person=french.username).status_code == 403
    counts = [
        Caller(each).get(f"{root}/rates").json()["count"] for each in (reviewer, french, manager)
    ]
    assert counts == [0, 1, 3]
    assert Caller(manager).get(f"{root}/statement").json()["totals"] == {"EUR": "2.08"}


def test_nobody_withdraws_a_mark_on_their_own_work(make, reviewer, manager):
    target = save(make(TEN), 1, reviewer, "Le bus part.", confirm=True)
    mark = error_marks.mark_error(target, manager, "accuracy", "major")
    address = f"segments/{target.pk}/marks/{mark.pk}"
    assert [Caller(u).send("delete", address).status_code for u in (reviewer, manager)] == [
        422,
        204,
    ]


def words_paid(document):
    lines = costs.statement_for(document.project).lines
    return {(line.person.username, line.step): line.word_count for line in lines}


def test_a_split_pays_no_word_twice_until_its_source_changes(make, french, reviewer, admin):
    document = make(TEN)
    save(document, 1, french, "Le vieux train quitte la gare.", confirm=True)
    segmentation.split(document.segments.get(), TEN.index("leaves"), french, "fr")
    for user, how in ((french, {"confirm": True}), (reviewer, {"approve": True})):
        for position in (1, 2):
            save(document, position, user, f"Partie {position}.", **how)
    paid = {("revisor-fr", "revision"): 10, ("reviewer-fr", "review"): 10}
    assert words_paid(document) == paid
    segmentation.merge_with_next(document.segments.get(position=1), french, "fr")
    versions.add_version(document, "a.txt", TEN.replace("old", "new").encode(), admin)
    save(document, 1, french, "Le nouveau train.", confirm=True)
    assert words_paid(document) == paid | {("revisor-fr", "revision"): 20}


@pytest.mark.parametrize(("confirmed", "paid"), [(1, (5, 10)), (2, (10, 5))])
def test_after_a_merge_only_the_unpaid_words_earn(make, french, manager, confirmed, paid):
    document = make(f"{FIVE} {TEN}")
    save(document, confirmed, french, "Texte.", confirm=True)
    segmentation.merge_with_next(document.segments.get(position=1), manager, "fr")
    save(document, 1, manager, "Tout le texte.", confirm=True)
    found = words_paid(document)
    assert (found["revisor-fr", "revision"], found["manager", "revision"]) == paid
