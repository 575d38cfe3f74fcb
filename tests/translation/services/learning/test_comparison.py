"""Scores on held-out segments, and promotion. Only French is trained, for speed."""

import pytest

from tests.station import client_of, run_jobs, target_of
from translation.demo.seed import DATA
from translation.formats.corpora import read_corpus
from translation.formats.units import Unit
from translation.models import JobState, State, Target
from translation.models.target import MAX_DRAFTED_CHARACTERS
from translation.services.files import documents
from translation.services.learning import comparison, corpora, held_out, training
from translation.services.learning.training_data import Recipe, Work
from translation.services.managing import projects
from translation.services.resources import memory, memory_upkeep
from translation.services.system import jobs
from translation.tasks import HANDLERS

pytestmark = pytest.mark.slow

PAIRS = sorted(dict(read_corpus([DATA / "corpus.tsv"], "en", "fr")).items())
SENTENCES = [pair for pair in PAIRS if pair[0].count(" ") > 3 and pair[0].count(".") == 1]
APPROVED = SENTENCES[::4][:60]


@pytest.fixture
def project(admin):
    """Its first model knows little, and sixty segments have been approved since."""
    project = projects.create_project("Guide", "en", ["fr"])
    corpora.add_corpus(project, "Few", "fr", [pair for pair in PAIRS if pair not in APPROVED][:20])
    retrain(project)
    text = "\n".join([*(source for source, _ in APPROVED), "The museum is near the big station."])
    document = documents.add_document(project, "guide.txt", text.encode(), admin)
    for position, (_, french) in enumerate(APPROVED, 1):
        approved = Target.objects.filter(document=document, position=position)
        approved.update(text=french, state=State.APPROVED, confirmed_at=document.created_at)
    run_jobs()
    return project


@pytest.fixture
def full_corpus(project):
    """It holds every approved segment too."""
    return corpora.add_corpus(project, "All", "fr", PAIRS)


def retrain(project, **recipe):
    job = training.start_training(project, Recipe(**recipe))
    run_jobs()
    project.refresh_from_db()
    return job.model_version


def verdict_of(project, version):
    return comparison.verdicts(project, [version])[version.pk]


def test_a_better_model_is_promoted_and_can_be_rolled_back(project, full_corpus):
    first, document = project.model, project.documents.get()
    assert target_of(document, "fr", 61).chart.model == first
    second = retrain(project)
    (result,) = verdict_of(project, second).results
    assert (project.model, result.segments) == (second, 12)
    assert 100 > result.own["chrf"] > result.rival["chrf"]
    assert all(sample.own != sample.rival for sample in result.samples)
    assert verdict_of(project, first).gain == pytest.approx(-result.gain)
    assert target_of(document, "fr", 61).chart.model == second
    training.activate(project, first)
    run_jobs()
    assert target_of(document, "fr", 61).chart.model == first
    texts = document.targets.order_by("position").values_list("text", flat=True)
    assert list(texts[:60]) == [french for _, french in APPROVED]


def test_held_out_segments_reach_a_model_by_no_road(project, full_corpus):
    shouted = [Unit(f"Look here. {source.upper()}", french) for source, french in APPROVED]
    memory_upkeep.add_units(memory.own_memory(project), "fr", shouted, "old.tmx")
    first, second = project.model, retrain(project)
    assert {part["name"]: part["pairs"] for part in second.data} == {
        "Few": 20,
        "All": len(PAIRS) - 12,
        "The project's memory": 48,
        "Revised segments": 48,
    }
    third = retrain(project)
    kept = {example.target for example in held_out.unseen(project, "fr", [first, second, third])}
    assert kept == set(second.held_out) == set(third.held_out)
    assert project.model == second  # the same data gives no better model


def test_a_worse_model_waits_and_chosen_data_is_left_out(project, full_corpus):
    second = retrain(project)
    third = retrain(project, without_corpora=(full_corpus.pk,), work=Work.NONE)
    assert [part["name"] for part in third.data] == ["Few"]
    assert (project.model, verdict_of(project, third).is_better) == (second, False)


def test_a_run_that_is_cancelled_or_killed_leaves_the_model_in_use(
    project, full_corpus, monkeypatch
):
    def killed(job, version):
        raise SystemExit

    first, job = project.model, training.start_training(project, Recipe(promotion="always"))
    with monkeypatch.context() as patch:
        patch.setattr(comparison, "compare", killed)
        with pytest.raises(SystemExit):
            jobs.run(job.pk, HANDLERS)
    jobs.requeue_lost(job.queue)
    job.refresh_from_db()
    assert (job.state, job.losses) == (JobState.QUEUED, 1)
    jobs.call_off(job)
    run_jobs()
    project.refresh_from_db()
    assert project.model == first


def test_a_segment_too_long_to_draft_is_not_scored(document):
    document.targets.update(state=State.APPROVED)
    before = held_out.unseen(document.project, "fr", [])
    document.targets.filter(position=1).update(text="Trop long. " * MAX_DRAFTED_CHARACTERS)
    assert len(held_out.unseen(document.project, "fr", [])) == len(before) - 1


def result(language, segments, gain):
    return comparison.Result(language, segments, {"chrf": 50 + gain}, {"chrf": 50}, [])


@pytest.mark.parametrize(
    ("results", "lacks", "is_better"),
    [
        ([result("fr", 10, 0.1)], [], True),
        ([result("fr", 10, 0)], [], False),
        ([result("fr", 9, 20)], [], False),
        ([result("fr", 50, 5), result("de", 50, -0.5)], [], True),
        ([result("fr", 50, 5), result("de", 50, -2)], [], False),
        ([result("fr", 50, 5)], ["de"], False),
        ([], [], False),
    ],
)
def test_what_counts_as_better(results, lacks, is_better):
    assert comparison.Verdict(None, results, lacks).is_better == is_better


def test_a_gain_that_may_be_chance_is_not_better():
    results = [result("fr", 50, 2)]
    assert comparison.Verdict(None, results, [], (0.1, 3.9)).is_better
    assert not comparison.Verdict(None, results, [], (-0.1, 4.1)).is_better


def test_the_pages_start_a_run_on_what_is_ticked_and_show_its_scores(project, full_corpus, admin):
    client, root = client_of(admin), f"/projects/{project.pk}"
    few = project.corpora.first()
    ticks = {"offered-corpus": [few.pk, full_corpus.pk], "taken-corpus": full_corpus.pk}
    client.post(f"{root}/training/start/", ticks | {"work": "none", "promotion": "never"})
    run_jobs()
    second = project.model_versions.first()
    assert [part["name"] for part in second.data] == ["All"]
    page = client.get(f"{root}/models/{second.pk}/").text
    assert all(text in page for text in ("Better", "against model 1", "<mark>", "Promote"))
