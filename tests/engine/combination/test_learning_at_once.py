"""With the real t5-small and the weights that ship. The sentences are model-written."""

import re

import pytest

from engine.combination.post_edits import PostEdits
from engine.interfaces import Candidate
from engine.neural.model import NeuralModel
from engine.neural.package import Package
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from tests.engine.neural.real_model import installed_t5

pytestmark = pytest.mark.slow


class Revisor:
    def __init__(self):
        neural, self.post_edits = (
            NeuralModel(Package(installed_t5().path), "en", "de"),
            PostEdits("en", "de"),
        )
        self.pipeline = build_pipeline(
            Resources("en", "de", generators=[neural], scorer=neural, post_edits=self.post_edits)
        )

    def select(self, source, *candidates):
        (segment,) = self.pipeline.generate([SegmentInput(source, candidates)])
        return Selection(self.pipeline.chart(segment))

    def confirm(self, source, old="", new=""):
        (segment,) = self.pipeline.generate([SegmentInput(source)])
        draft = segment.candidates[0].text
        assert old in draft
        self.post_edits.add(source, draft.replace(old, new), draft)


@pytest.fixture
def revisor():
    return Revisor()


def test_one_correction_shows_in_the_next_draft_and_the_old_word_stays_on_offer(revisor):
    later = "You can send the <g1>invoice</g1> by post."
    before = revisor.select(later).text()
    revisor.confirm("The invoice is due next week.", "Rechnung", "Faktura")
    selection = revisor.select(later)
    assert selection.text() == before.replace("Rechnung", "Faktura") != before
    offered = [option.text for choice in selection.draft().choices for option in choice.options]
    assert any("Rechnung" in text for text in offered)


def test_the_article_follows_a_corrected_noun(revisor):
    revisor.confirm("The invoice is due next week.", "Die Rechnung", "Das Formular")
    assert "ein Formular" in revisor.select("We need an invoice for this.").text()


def test_a_close_match_lends_its_wording_but_not_its_figures(revisor):
    later = "Please pay the amount into our account within 30 days."
    before = revisor.select(later).text()
    match = "Bitte überweisen Sie den Betrag binnen 14 Tagen auf unser Konto."
    revisor.post_edits.add("Please pay the amount into our account within 14 days.", match)
    text = revisor.select(later).text()
    assert text.startswith("Bitte überweisen Sie den Betrag")
    assert not before.startswith("Bitte überweisen Sie den Betrag")
    assert re.findall(r"\d+", text) == ["30"]


def test_a_word_is_not_changed_where_it_translates_something_else(revisor):
    later = "The lock of the door is broken."
    before = revisor.select(later).text()
    revisor.confirm("The invoice is due next week.", "Rechnung", "Faktura")
    assert revisor.select(later).text() == before


def test_a_correction_that_revisors_do_not_repeat_is_dropped(revisor):
    revisor.confirm("The invoice is due next week.", "Rechnung", "Faktura")
    revisor.confirm("We have paid the invoice.")
    revisor.confirm("Please check the invoice carefully.")
    assert "Rechnung" in revisor.select("You can send the invoice by post.").text()


def test_a_word_that_revisors_only_moved_comes_into_no_other_draft(revisor):
    for noun, german in (("map", "Karte"), ("page", "Seite"), ("table", "Tabelle")):
        draft = f"Drucken Sie die erste {german}."
        revisor.post_edits.add(f"Print the first {noun}.", f"Erste {german} drucken.", draft)
    assert "erste" not in revisor.select("Print the old list.").text().lower()


def test_a_confirmed_source_gets_its_text_again(revisor):
    revisor.post_edits.add("Good night.", "Schlaf schön!")
    assert revisor.select("Good night.").text() == "Schlaf schön!"


def test_an_outside_engines_draft_that_leads_is_left_alone(revisor):
    revisor.confirm("The invoice is due next week.", "Rechnung", "Faktura")
    engine = Candidate("Schicken Sie die Rechnung.", "engine")
    assert revisor.select("Send the invoice.", engine).text() == engine.text
