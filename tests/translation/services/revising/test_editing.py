import pytest

from engine.errors import InputError
from tests.station import WINDOWS, pick, run_jobs, target_of
from translation.models import Cause, State
from translation.services.files import documents
from translation.services.revising import choices, editing


def test_saving_twice_in_quick_succession_is_no_conflict(document, french):
    target = target_of(document, "fr")
    editing.save_text(target, french, "Premier.", target.version)
    assert editing.save_text(target, french, "Second.", target.version).text == "Second."
    assert [revision.text for revision in target.revisions.all()][:2] == ["Second.", "Premier."]


def test_a_stale_save_overwrites_nobody_and_is_not_lost(document, french, admin):
    target = target_of(document, "fr")
    editing.save_text(target, admin, "Le premier.", target.version)
    with pytest.raises(editing.SavedMeanwhile, match="admin saved") as raised:
        editing.save_text(target, french, "Le second.", target.version)
    assert target_of(document, "fr").text == "Le premier."
    assert target.revisions.get(cause=Cause.SET_ASIDE).text == "Le second."
    chosen = editing.save_text(target, french, "Le second.", raised.value.target.version)
    assert chosen.text == "Le second."


def test_typing_wins_over_a_draft_that_changed_meanwhile(document, french, german):
    seen = target_of(document, "de")
    pick(target_of(document, "fr"), french, "guichets")
    run_jobs()
    assert editing.save_text(seen, german, "Mein Text.", seen.version).text == "Mein Text."


def test_a_pick_on_an_outdated_text_changes_nothing(document, french, admin):
    seen = target_of(document, "fr")
    choice = seen.reading["choices"][0]
    editing.save_text(seen, admin, "Autre chose.", seen.version)
    with pytest.raises(choices.Outdated):
        editing.pick(
            seen, french, seen.text, (choice["start"], choice["end"]), choice["options"][0]["text"]
        )
    assert target_of(document, "fr").text == "Autre chose."


def test_typed_text_keeps_its_choice_points(document, french):
    target = target_of(document, "fr")
    saved = editing.save_text(target, french, f"Attention ! {target.text}", target.version)
    picked = pick(saved, french, "guichets")
    assert picked.text.startswith("Attention ! ")
    assert "guichets" in picked.text


def test_a_prefix_is_completed(document):
    target = target_of(document, "fr")
    assert target.text[:9] + choices.complete(target, target.text[:9]) == target.text


def test_editing_reopens_a_confirmed_segment(document, french):
    target = target_of(document, "fr")
    confirmed = editing.save_text(target, french, target.text, target.version, confirm=True)
    assert confirmed.state == State.CONFIRMED
    assert editing.save_text(target, french, "Non.", confirmed.version).state == State.EDITED


def test_a_confirmed_segment_improves_the_drafts_of_another_document(document, french, admin):
    other = documents.add_document(document.project, "other.txt", WINDOWS.encode(), admin)
    run_jobs()
    text = "Le vestibule compte trois baies vitrées."
    editing.save_text(target_of(document, "fr"), french, text, 1, confirm=True)
    run_jobs()
    assert (target_of(other, "fr").text, target_of(other, "fr").state) == (text, State.DRAFT)


@pytest.fixture
def coded(project, admin):
    document = documents.add_document(project, "a.html", b"<p>The <b>train</b> leaves.</p>", admin)
    run_jobs()
    return target_of(document, "fr")


@pytest.mark.parametrize(
    ("text", "cause"), [(" ", "empty"), ("Le </g1>train<g1>.", "order"), ("<g1>Le", "incomplete")]
)
def test_text_that_would_break_the_file_cannot_be_confirmed(coded, french, text, cause):
    with pytest.raises(InputError, match=cause):
        editing.save_text(coded, french, text, coded.version, confirm=True)


def test_what_is_not_one_of_the_segments_codes_is_literal_text(coded, french):
    saved = editing.save_text(coded, french, "<g1>a</g1> <x9/> <b> & &amp;\x07", coded.version)
    assert saved.text == "<g1>a</g1> &lt;x9/> &lt;b> &amp; &amp;"
