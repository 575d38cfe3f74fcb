import pytest

from engine import origins
from engine.interfaces import Candidate
from tests.station import run_jobs, target_of
from tests.translation.services.drafts.steps import confirm, drafted, drafts, options
from translation.demo.seed import DATA
from translation.formats.corpora import read_corpus
from translation.model_server.client import RemoteModel
from translation.models import ModelVersion, State
from translation.models.engine import EngineAnswer, OutsideEngine
from translation.models.neural import NeuralUse
from translation.services.drafts import candidates, engine_backlog, engines
from translation.services.drafts.drafting import UNTRANSLATED
from translation.services.learning import training
from translation.services.managing import projects
from translation.services.resources import grammars, neural_setup, pretrained
from translation.services.resources.neural import neural_model_for
from translation.services.targets import want_new_drafts

pytestmark = pytest.mark.slow


@pytest.fixture
def model(tiny, db):
    return pretrained.install_files(tiny)


def test_the_model_runs_once_for_a_text_however_often_it_is_charted(spanish, model, admin, runs):
    neural_setup.use_model(spanish, "es", model)
    document = drafted(spanish, admin, "window\ndog\nwindow")
    assert drafts(document, "es") == ["ventana", "perro", "ventana"]
    assert [len(requests) for method, requests in runs if method == "generate"] == [2]
    assert target_of(document, "es").chart.origin == origins.NEURAL
    assert options(target_of(document, "es"))["taquilla"] == [origins.NEURAL]

    runs.clear()
    confirm(target_of(document, "es", 2), admin, "perro")
    want_new_drafts(spanish)
    again = drafted(spanish, admin, "window", "again.txt")
    assert drafts(again, "es") == ["ventana"]
    assert candidates.tallies(spanish, "es") == {origins.NEURAL: (1, 1)}
    assert not runs


def test_the_model_completes_and_scores_through_the_server(spanish, model):
    assert neural_model_for(spanish, "es") is None
    neural_setup.use_model(spanish, "es", model)
    (right,), (wrong,) = neural_model_for(spanish, "es").word_scores(
        [("dog", "perro"), ("dog", "ventana")]
    )
    assert right > wrong
    assert neural_model_for(spanish, "es", quick=True).complete("window", "") == "ventana"


def test_an_outside_engines_scores_reach_its_candidates(spanish, tiny, admin):
    engine = engines.save_engine(
        OutsideEngine(kind="ctranslate2"), "Local", {"path": str(tiny), "variants": "2"}
    )
    engines.switch_engine(spanish, engine, ["es"])
    asked, cached = (
        target_of(drafted(spanish, admin, "dog", name), "es") for name in ("a.txt", "b.txt")
    )
    uses = engine_backlog.uses_in(spanish, "es")
    found = candidates.candidates_for(
        [asked, cached], uses, candidates.trust_in(spanish, "es", uses)
    )
    best, second = (each.score for each in found[asked.pk])
    assert 0 > best > second
    assert [each.score for each in found[cached.pk]] == [best, second]

    EngineAnswer.objects.update(scores=[])  # as 0.1.0 stored them
    found = candidates.candidates_for([asked], uses, {"Local": 1, "file": 1})
    assert [(each.text, each.score) for each in found[asked.pk]] == [("perro", None), ("can", None)]


def test_text_that_a_grammar_leaves_in_english_is_no_draft(bare_project, admin):
    grammars.switch_grammar(grammars.add_grammar(bare_project, "de"), on=True)
    text = "The children play.\nQuarterly revenue exceeded analysts' forecasts despite inflation."
    document = drafted(bare_project, admin, text)
    known, unknown = (target_of(document, "de", position) for position in (1, 2))
    assert (known.state, known.explanation) == (State.DRAFT, "")
    assert (unknown.state, unknown.text, unknown.explanation) == (State.EMPTY, "", UNTRANSLATED)


class TestWhichModelLeads:
    """The station model, beside a neural one whose every translation a test dictates."""

    NEW = "The train leaves in the morning."
    NEURAL = "Le convoi démarre au petit jour."

    @pytest.fixture
    def pairs(self):
        return list(dict(read_corpus([DATA / "corpus.tsv"], "en", "fr")).items())[:50]

    @pytest.fixture
    def says(self, project, model, monkeypatch):
        says = {}

        def call(self, method, items=()):
            if method != "generate":
                return [()] * len(items)
            return [
                [Candidate(says.get(r.source, TestWhichModelLeads.NEURAL), origins.NEURAL)]
                for r in items
            ]

        monkeypatch.setattr(RemoteModel, "call", call)
        projects.change_settings(project, project.name, skip_review=True)
        return says

    def approve_then_add_neural(self, project, admin, model, pairs):
        """Returns a target that is still a draft."""
        text = "\n".join([self.NEW, *(source for source, _ in pairs)])
        document = drafted(project, admin, text)
        for source, approved in pairs:
            rows = document.targets.filter(language="fr", segment__source=source)
            rows.update(state=State.APPROVED, text=approved)
        NeuralUse.objects.create(project=project, language="fr", model=model)
        training.activate(project, project.model)
        run_jobs()
        return target_of(document, "fr")

    def test_the_trained_one_leads_once_it_has_done_better(
        self, project, admin, model, says, pairs
    ):
        target = self.approve_then_add_neural(project, admin, model, pairs)
        assert target.text.startswith("Le train part")
        assert target.chart.origin == origins.MODEL
        assert any("convoi" in option for option in options(target))

        successor = ModelVersion.objects.get()
        successor.pk, successor.number = None, 2
        successor.save()
        training.activate(project, successor)
        trusts = candidates.trust_in(project, "fr", [])
        assert trusts[origins.MODEL] < trusts[origins.NEURAL], "it inherits no record"

    def test_a_few_segments_show_nothing(self, project, admin, model, says, pairs):
        target = self.approve_then_add_neural(project, admin, model, pairs[:10])
        record = candidates.tallies(project, "fr")
        assert record[origins.MODEL].kept > 3 * record[origins.NEURAL].kept
        assert (target.text, target.chart.origin) == (self.NEURAL, origins.NEURAL)

    def test_the_neural_one_keeps_the_lead_where_it_is_as_good(
        self, project, admin, model, says, pairs
    ):
        says.update(pairs)
        assert self.approve_then_add_neural(project, admin, model, pairs).text == self.NEURAL


def test_a_confirmed_correction_reaches_other_neural_drafts_until_it_is_taken_back(
    spanish, model, admin
):
    neural_setup.use_model(spanish, "es", model)
    document = drafted(spanish, admin, "window\ndog\nwindow window")
    assert drafts(document, "es") == ["ventana", "perro", "ventana"]
    confirm(target_of(document, "es"), admin, "taquilla")
    assert drafts(document, "es") == ["taquilla", "perro", "taquilla"]
    confirm(target_of(document, "es"), admin, "ventana")
    assert drafts(document, "es") == ["ventana", "perro", "ventana"]
