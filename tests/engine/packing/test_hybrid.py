import pytest

from engine.learning.training import train
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.model.adaptation import Adaptation
from engine.model.trained import Model
from engine.packing.hybrid import Hybrid
from engine.selection.selection import Selection
from engine.translator import Translator
from tests.engine.packing.packed import offer, ranked

NOUNS = {"dog": "chien", "cat": "chat", "horse": "cheval", "wolf": "loup", "rabbit": "lapin"}
VERBS = {"sleeps": "dort", "eats": "mange", "runs": "court", "drinks": "boit"}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hybrid") / "model"
    pairs = [(f"The {n} {v}.", f"Le {NOUNS[n]} {VERBS[v]}.") for n in NOUNS for v in VERBS]
    train("en", {"fr": pairs}, folder)
    return Model.load(folder, "fr")


def draft_of(hybrid, *texts):
    return Selection(hybrid.chart("The dog sleeps.", ranked(*texts))).draft()


def test_the_model_adds_options_and_leaves_the_engines_draft_alone(model):
    draft = draft_of(Hybrid(Translator("en", "fr", model=model)), "Le chien sommeille.")
    assert draft.text == "Le chien sommeille."
    assert offer(draft, "dort")[1].origins == ("model",)


def test_a_model_that_has_earned_more_trust_leads(model):
    hybrid = Hybrid(Translator("en", "fr", model=model), own_trust=8)
    assert draft_of(hybrid, "Le chien sommeille.").text == "Le chien dort."


def test_the_model_stands_in_for_an_engine_that_gave_nothing(model):
    assert draft_of(Hybrid(Translator("en", "fr", model=model)), "").text == "Le chien dort."


def test_the_model_shows_which_word_a_term_replaces(model):
    termbase = Termbase([Concept("dog", "", (Term("dog", "en"), Term("molosse", "fr")))])
    hybrid = Hybrid(Translator("en", "fr", model=model, termbase=termbase), termbase)
    assert draft_of(hybrid, "Notre chien sommeille.").text == "Notre molosse sommeille."


def test_a_confirmed_translation_beats_every_engine(model):
    adaptation = Adaptation(model, [("The dog sleeps.", "Médor fait dodo.")])
    hybrid = Hybrid(Translator("en", "fr", model=model, adaptation=adaptation))
    assert draft_of(hybrid, "Le chien sommeille.").text == "Médor fait dodo."
