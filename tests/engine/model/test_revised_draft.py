import pytest

from engine.model.revised_draft import RevisedDraft

EDIT = RevisedDraft(
    "Open the <g1>sheet</g1>.", "Öffnen Sie das <g1>Blatt</g1>.", "Öffnen Sie die Tabelle."
)


@pytest.mark.parametrize(
    ("source", "draft", "likeness"),
    [
        ("Close this sheet.", "Schließen Sie dieses Blatt.", 1 / 4),
        ("Close this sheet.", "Schließen Sie diese Tabelle.", 0),
        ("A leaf falls.", "Ein Blatt fällt.", 0),
        ("", "", 0),
    ],
)
def test_a_draft_is_alike_if_it_has_the_fault_and_a_word_of_the_source(source, draft, likeness):
    assert EDIT.likeness(source, draft) == likeness


def test_short_words_are_no_fault_to_look_for():
    assert EDIT.removed == {"Blatt"}


def test_a_script_without_spaces_has_faults_too():
    assert "窗户" in RevisedDraft("Close the window.", "关闭窗户", "关闭窗口").removed


def test_an_unchanged_draft_bears_on_no_other():
    assert EDIT.bears_on("Another sheet")
    assert not RevisedDraft("Open the sheet.", "Blatt", "Blatt").bears_on("Another sheet")
