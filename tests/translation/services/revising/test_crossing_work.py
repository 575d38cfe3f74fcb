"""One person's action meets another's, or reaches further than its own segment."""

import pytest

from tests.station import target_of
from tests.translation.services.files.test_versions import FIRST, french_of, write
from translation.models import State
from translation.services.files import documents
from translation.services.revising import bulk, editing, repeats, review


@pytest.fixture
def notice(bare_project, admin):
    return documents.add_document(bare_project, "a.txt", FIRST.encode(), admin)


def test_a_correction_is_not_sent_back_unread(notice, french, reviewer):
    read = write(notice, 2, "Bonjuor.", french)
    corrected = write(notice, 2, "Bonjour.", french)
    for target, base in ((read, None), (corrected, read.version)):
        with pytest.raises(review.CorrectedMeanwhile, match="revisor-fr has changed"):
            review.send_back(target, reviewer, "A typo", base)
    assert french_of(notice)[1] == ("Bonjour.", State.CONFIRMED)
    assert review.send_back(corrected, reviewer, "Too formal", corrected.version).sent_back


def test_a_confirmation_from_before_a_send_back_keeps_the_reason(notice, french, reviewer):
    seen = write(notice, 2, "Salut.", french)
    review.send_back(seen, reviewer, "Too familiar")
    with pytest.raises(editing.SentBackMeanwhile, match="Too familiar"):
        editing.save_text(seen, french, "Salut.", seen.version, confirm=True)
    assert "Too familiar" in target_of(notice, "fr", 2).sent_back


def test_confirming_many_leaves_what_was_sent_back(notice, french, reviewer):
    write(notice, 1, "Le train part à midi.", french, confirm=False)
    review.send_back(write(notice, 2, "Salut.", french), reviewer, "Too familiar")
    listed = notice.targets.filter(language="fr")
    batch = bulk.confirm_batch(notice.project, listed, french, approve=False)
    assert (batch.done, batch.refused, batch.sent_back) == (1, 0, 1)
    assert "Too familiar" in target_of(notice, "fr", 2).sent_back


CUE = "{0}\n00:00:0{0},000 --> 00:00:0{0},900\nOpen\n\n"
ENTRY = 'msgid "Open"\nmsgstr ""\n\n'


@pytest.mark.parametrize(
    ("name", "text", "offered_as"),
    [
        ("a.json", '{"home": {"open": "Open"}, "status": {"open": "Open"}}', "1, home.open"),
        ("a.po", f'{ENTRY}msgctxt "state"\n{ENTRY}', "1"),
        ("a.html", "<h1>Open</h1><p>Open</p>", None),
        ("a.srt", CUE.format(1) + CUE.format(2), None),
    ],
)
def test_another_key_gets_a_suggestion_only(bare_project, admin, name, text, offered_as):
    document = documents.add_document(bare_project, name, text.encode(), admin)
    write(document, 1, "Ouvrir", admin)
    other = target_of(document, "fr", 2)
    offered = [(match.target, match.origin) for match in repeats.suggestions(other, 3)]
    if offered_as:
        assert (other.text, offered) == ("", [("Ouvrir", f"Segment {offered_as}")])
    else:
        assert (other.text, offered) == ("Ouvrir", [])
