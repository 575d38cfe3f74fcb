"""Review, comments, checks, repetitions and batches, in a project that needs no model."""

import pytest

from engine.errors import InputError
from tests.station import run_jobs, target_of
from translation.models import Cause, State
from translation.services.files import documents
from translation.services.resources import memory
from translation.services.revising import (
    bulk,
    checking,
    comments,
    editing,
    listing,
    repeats,
    replacing,
    review,
)
from translation.services.revising.history import history_of
from translation.services.targets import Effort

PAGE = "<p>Go.</p><p>Wait 5 minutes.</p><p>Go.</p><p>Go.</p><p>A <b>big</b> train.</p>"


@pytest.fixture
def page(bare_project, admin):
    return documents.add_document(bare_project, "a.html", PAGE.encode(), admin)


@pytest.fixture
def write(page, french):
    def write(position, text, user=french, **options):
        target = target_of(page, "fr", position)
        return editing.save_text(target, user, text, target.version, **options)

    return write


def column(page, field):
    return list(listing.targets_of(page, "fr").order_by("position").values_list(field, flat=True))


def listed(page, show):
    assert checking.catch_up(page, "fr", seconds=60) == 0
    return sorted(target.position for target in listing.targets_of(page, "fr", show))


def test_a_reviewer_sends_back_and_then_approves(page, write, french, reviewer):
    sent = review.send_back(write(2, "Attends 5 minutes.", confirm=True), reviewer, "Say vous.")
    assert (sent.state, sent.comment_count) == (State.EDITED, 1)
    assert "Say vous." in sent.sent_back
    assert [each.comment.text for each in comments.inbox_of(french)] == ["Say vous."]
    confirmed = write(2, "Attendez 5 minutes.", confirm=True)
    assert (confirmed.sent_back, memory.concordance(page.project, "fr", "attendez")) == ("", [])
    assert review.approve(confirmed, reviewer).state == State.APPROVED
    assert len(memory.concordance(page.project, "fr", "attendez")) == 1


def test_a_text_that_the_reviewer_has_not_seen_is_not_approved(write, reviewer):
    seen = write(1, "Allez.", confirm=True)
    write(1, "Partez.", confirm=True)
    with pytest.raises(editing.SavedMeanwhile):
        review.approve(seen, reviewer)


def test_sending_back_needs_a_reason_and_a_confirmed_segment(write, reviewer):
    with pytest.raises(InputError, match="Only a confirmed"):
        review.send_back(write(1, "Allez."), reviewer, "Why?")
    with pytest.raises(InputError, match="Say why"):
        review.send_back(write(1, "Allez.", confirm=True), reviewer, " ")


def test_a_project_may_skip_review(page, write):
    page.project.skip_review = True
    page.project.save()
    assert write(1, "Allez.", confirm=True).state == State.APPROVED


def test_any_revision_can_be_restored_and_typing_reads_as_one_step(write, french, admin):
    write(1, "All")
    write(1, "Allez.", effort=Effort(seconds=2.5, typed=3))
    target = write(1, "Partez.", user=admin)
    steps, is_abridged = history_of(target)
    assert [(s.revision.text, s.before) for s in steps] == [("Partez.", "Allez."), ("Allez.", "")]
    assert is_abridged
    assert (steps[1].revision.seconds, steps[1].revision.typed) == (2.5, 3)
    assert editing.restore(target, french, steps[1].revision).text == "Allez."
    assert target.revisions.first().cause == Cause.RESTORED


def test_repetitions_fill_in_unless_someone_has_touched_them(page, write):
    write(4, "Va.")
    write(1, "Allez.", confirm=True)
    assert column(page, "text") == ["Allez.", "", "Allez.", "Va.", ""]
    assert listed(page, "check-consistency") == [4]
    write(1, "Partez.", confirm=True)
    assert column(page, "text") == ["Partez.", "", "Partez.", "Va.", ""]
    write(3, "Filez.")
    write(1, "Va.", confirm=True)
    assert column(page, "text")[2] == "Filez."
    assert listed(page, "check-consistency") == [3]
    assert target_of(page, "de", 3).text == ""


def test_correcting_one_of_two_translations_clears_the_warning_on_both(page, write):
    write(3, "Allez."), write(4, "Allez.")
    write(1, "Allez.", confirm=True), write(3, "Partez.", confirm=True)
    assert listed(page, "check-consistency") == [1, 3, 4]
    write(3, "Allez.", confirm=True)
    assert listed(page, "check-consistency") == []


def test_many_repetitions_are_finished_by_a_job(bare_project, admin):
    count = repeats.AT_ONCE + 5
    document = documents.add_document(bare_project, "a.txt", b"Go.\n" * count, admin)
    editing.save_text(target_of(document, "fr"), admin, "Allez.", 0, confirm=True)
    run_jobs()
    assert column(document, "text") == ["Allez."] * count


def test_a_warning_is_dismissed_until_something_else_is_wrong(page, write):
    target = write(2, "Attendez 6 minutes.")
    assert listed(page, "check-numbers") == [2]
    (fault,) = checking.faults_of(page.project, [target])[target.pk]
    checking.dismiss(target, fault["key"])
    assert listed(page, "warnings") == []
    write(2, "Attendez 7 minutes.", confirm=True)
    assert listed(page, "warnings") == [2]


def test_an_error_blocks_confirmation_and_cannot_be_dismissed(page, write):
    target = write(5, "Un grand train.")
    with pytest.raises(InputError, match="<b> is missing"):
        write(5, target.text, confirm=True)
    with pytest.raises(InputError, match="cannot be dismissed"):
        checking.dismiss(target, checking.faults_of(page.project, [target])[target.pk][0]["key"])
    assert listed(page, "errors") == [5]


def test_checks_that_take_too_long_go_on_in_a_job(page, write):
    write(2, "Attendez.")
    assert checking.catch_up(page, "fr", seconds=0) == 5
    run_jobs()
    assert listing.targets_of(page, "fr", "check-numbers").get().position == 2


def test_confirming_many_leaves_out_errors_and_empty_segments(page, write, french, monkeypatch):
    for position, text in ((1, "Allez."), (2, "Attendez."), (5, "Sans code.")):
        write(position, text)
    monkeypatch.setattr(bulk, "BATCH", 2)
    targets = listing.targets_of(page, "fr")
    assert bulk.confirm_batch(page.project, targets, french, False) == (2, 0, 0, 2)
    assert bulk.confirm_batch(page.project, targets, french, False) == (0, 1, 0, None)
    assert column(page, "state") == ["confirmed", "confirmed", "empty", "empty", "edited"]


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        (("gare", "halte"), "Gare, gares", "Halte, haltes"),
        (("gare", "halte", True), "Gare, gare", "Gare, halte"),
        (("gare", "halte", False, True), "gare, gares", "halte, gares"),
        (("g", "h"), "<g1>g</g1>", "<g1>h</g1>"),
        (("amp", "x"), "&amp; amp", "&amp; x"),
        ((".*", r"\1<x1/>"), "a.*", r"a\1&lt;x1/>"),
    ],
)
def test_a_replacement_is_literal_and_spares_codes(change, before, after):
    assert replacing.Replacement(*change).applied(before) == after


def test_only_what_was_previewed_is_replaced(page, write, french, admin):
    write(1, "Le train."), write(2, "Un train."), write(3, "Ce train.")
    change, targets = replacing.Replacement("train", "car"), listing.targets_of(page, "fr")
    previewed = {target.pk: target.text for target, _ in replacing.preview(targets, change)[:2]}
    write(2, "Mon train.", user=admin)
    assert replacing.replace(page.project, targets, french, change, previewed) == 1
    assert column(page, "text")[:3] == ["Le car.", "Mon train.", "Ce train."]


def test_comments_reach_their_languages_and_the_people_concerned(page, french, german, outsider):
    own, other = target_of(page, "fr"), target_of(page, "de")
    comments.add_comment(own, french, "A note to myself, and to @outsider.")
    asked = comments.add_comment(own, french, "Who goes, @Revisor-DE?", all_languages=True)
    assert list(comments.comments_on(other)) == [asked]
    assert [len(comments.inbox_of(user)) for user in (french, german)] == [0, 1]
    assert not outsider.notifications.exists()
    comments.add_comment(other, german, "The reader.", all_languages=True)
    assert comments.inbox_of(french).get().comment.text == "The reader."
    comments.set_resolved(other, german, asked.pk, True)
    assert [target_of(page, code).comment_count for code in ("fr", "de")] == [2, 1]
    page.project.memberships.filter(user=german).delete()
    assert not comments.inbox_of(german).exists()
