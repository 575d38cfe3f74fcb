from tests.station import pick, run_jobs, target_of
from translation.models import Cause, Decision, State
from translation.services.revising import choices, editing


def test_a_pick_in_french_rewrites_the_german_draft_and_says_why(document, french):
    assert "Fenster" in target_of(document, "de").text
    picked = pick(target_of(document, "fr"), french, "guichets")
    run_jobs()
    german = target_of(document, "de")
    assert ("guichets" in picked.text, picked.state) == (True, State.EDITED)
    assert ("Schalter" in german.text, german.state) == (True, State.DRAFT)
    assert "where tickets are sold" in german.explanation
    assert german.explanation.endswith("settled in French by revisor-fr")
    assert [revision.cause for revision in german.revisions.all()] == [
        Cause.PROPAGATED,
        Cause.DRAFTED,
    ]


def test_the_decision_is_stored_in_full(document, french):
    pick(target_of(document, "fr"), french, "guichets")
    decision = Decision.objects.get(shared=True)
    assert (decision.variable, decision.value) == ("sense@16-23", "ticket-window")
    assert (decision.author, decision.language, decision.scope) == (french, "fr", "place")
    assert (decision.stated, decision.subject) == (True, "windows")


def test_a_pick_can_be_changed_again(document, french):
    target = pick(target_of(document, "fr"), french, "guichets")
    span = next((c["start"], c["end"]) for c in target.reading["choices"] if c["shared"])
    assert any("fenêtres" in e.text for e in choices.menu(target, target.text, span).ruled_out)
    assert "fenêtres" in pick(target, french, "fenêtres").text
    run_jobs()
    assert "Fenster" in target_of(document, "de").text
    assert Decision.objects.get(shared=True, withdrawn_at=None).value == "window-in-wall"


def test_touched_text_is_flagged_and_never_rewritten(document, french, german):
    typed = "Im Saal gibt es drei Fenster."
    editing.save_text(target_of(document, "de"), german, typed, 1)
    pick(target_of(document, "fr"), french, "guichets")
    run_jobs()
    target = target_of(document, "de")
    assert target.text == typed
    assert "settled in French by revisor-fr" in target.contradiction
    mended = editing.save_text(target, german, typed.replace("Fenster", "Schalter"), target.version)
    assert mended.contradiction == ""


def test_typing_over_ones_own_pick_takes_it_back(document, french):
    before = target_of(document, "fr").text
    target = pick(target_of(document, "fr"), french, "guichets")
    run_jobs()
    assert editing.save_text(target, french, before, target.version).contradiction == ""
    run_jobs()
    german = target_of(document, "de")
    assert ("Fenster" in german.text, german.explanation) == (True, "")


def test_confirming_typed_text_infers_its_decisions(document, french):
    text = "Il y a trois guichets dans la salle."
    editing.save_text(target_of(document, "fr"), french, text, 1, confirm=True)
    run_jobs()
    decision = Decision.objects.get(variable="sense@16-23")
    assert (decision.value, decision.stated) == ("ticket-window", False)
    assert "Schalter" in target_of(document, "de").text
