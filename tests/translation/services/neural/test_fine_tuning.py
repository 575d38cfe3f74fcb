"""The platform's side of fine-tuning. A stand-in for PyTorch writes the tiny model's twin, which
prefers each noun's other translation. The browser and fault tests tune for real.
"""

import shutil
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.urls import reverse
from django.utils import timezone

from engine.combination.post_edits import PostEdits
from engine.learning import fine_tuning
from engine.learning import training as engine_training
from engine.neural.tuning.task import NO_GAIN, Point
from tests.station import client_of, run_jobs, stored_files, target_of
from tests.translation.engines.tiny_model import tokeniser, write_model
from tests.translation.services.drafts.steps import confirm, drafted, drafts
from translation.formats.units import Unit
from translation.models import Job, JobState, Revision, State
from translation.models.neural import Checkpoint
from translation.services.learning import comparison, corpora, training, tunable
from translation.services.learning.training_data import Recipe
from translation.services.learning.training_run import clear_workspaces
from translation.services.managing import libraries, projects
from translation.services.managing.model_effort import effort_by_model
from translation.services.people import tokens
from translation.services.resources import memory, memory_upkeep, neural_setup, pretrained
from translation.services.resources.neural import neural_model_for
from translation.services.system import jobs
from translation.services.system.consent import ConsentNeeded
from translation.services.system.stored_files import named_files
from translation.tasks import HANDLERS

pytestmark = pytest.mark.slow

OPUS = "Helsinki-NLP/opus-mt-en-es"
CURVE = [Point(0, 0, 2.5, 0.4), Point(30, 1, 1.25, 0.7), Point(60, 2, 1.5, 0.6)]
ADJECTIVES = [start + end for start in ("b", "d", "f", "m", "p") for end in ("ig", "ad", "un")]
APPROVED = [
    (f"{adjective}{ending} {noun}", spanish)
    for adjective in ADJECTIVES
    for ending in ("", "y")
    for noun, spanish in (("dog", "can"), ("window", "taquilla"))
]


@pytest.fixture(scope="module")
def twin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("twin") / "model"
    write_model(folder, favourite=1)
    for name in ("source.spm", "target.spm"):
        (folder / name).write_bytes(tokeniser())
    return folder


@pytest.fixture(autouse=True)
def tuner(twin, monkeypatch):
    """Notes what each run is given, calls `meanwhile`, and writes `result`."""
    tuner = SimpleNamespace(result=twin, meanwhile=lambda: None, read=[], settings=[])

    def fine_tune(settings, languages, pairs, held_out, package, *_, **__):
        checkpoint = settings.checkpoints[languages[1]]
        assert (checkpoint / "model.safetensors").is_file()
        tuner.read.append({source for source, _ in (*pairs, *held_out)})
        tuner.settings.append(settings)
        settings.on_curve(languages[1], CURVE)
        tuner.meanwhile()
        shutil.copytree(tuner.result, package)
        return fine_tuning.FineTuningReport(checkpoint.name, CURVE, 1, NO_GAIN, "processor")

    monkeypatch.setattr(engine_training, "fine_tune", fine_tune)
    return tuner


@pytest.fixture
def pets(spanish, hub):
    hub.offer(OPUS)
    neural_setup.request_models(spanish, ["es"])
    corpora.add_corpus(spanish, "Own", "es", [("one cat", "un gato"), ("two cats", "dos gatos")])
    run_jobs()
    return spanish


@pytest.fixture
def approved(pets, admin, monkeypatch):
    # Drafts would learn these words at once, and no longer show which model made them.
    monkeypatch.setattr(PostEdits, "add", lambda *_: None)
    document = drafted(pets, admin, "\n".join(source for source, _ in APPROVED), "old.txt")
    for source, text in APPROVED:
        rows = document.targets.filter(segment__source=source)
        rows.update(text=text, state=State.APPROVED, confirmed_at=timezone.now())


@pytest.fixture
def api(admin, client):
    def call(method, path, **body):
        headers = {"Authorization": f"Bearer {tokens.create_token(admin, 'test')}"}
        options = {"data": body, "content_type": "application/json"} if method == "post" else {}
        return getattr(client, method)(f"/api/v1/projects/{path}", headers=headers, **options)

    return call


def trained(project, **recipe):
    job = training.start_training(project, Recipe(**recipe))
    run_jobs()
    job.refresh_from_db()
    assert (job.state, job.message) == (JobState.DONE, "")
    project.refresh_from_db()
    return job.model_version


def page_of(project, admin, route="training", *more):
    return " ".join(client_of(admin).get(reverse(route, args=[project.pk, *more])).text.split())


def completion(project):
    return neural_model_for(project, "es").complete("window", "")


def test_a_better_tuned_model_replaces_the_stock_one_until_it_is_rolled_back(
    pets, approved, admin, runs, api
):
    other = projects.create_project("Other", "en", ["es"])
    neural_setup.use_model(other, "es", pets.neural_uses.get().model)
    document = drafted(pets, admin, "dog\nwindow")
    assert drafts(document, "es") == ["perro", "ventana"]

    version = trained(pets)
    verdict = comparison.verdicts(pets, [version])[version.pk]
    assert (pets.model, verdict.rival, verdict.segments) == (version, None, 12)
    assert len(verdict.results[0].samples) == 2 * comparison.SAMPLES
    assert 0 < verdict.interval[0] < verdict.gain < verdict.interval[1]
    for sample in verdict.results[0].samples:
        assert sample.approved in sample.own.lower()
        assert sample.approved not in sample.rival.lower()
    assert drafts(document, "es") == ["can", "taquilla"]
    assert (completion(pets), completion(other)) == ("taquilla", "ventana")
    assert f"{OPUS}, fine-tuned in model 1" in page_of(pets, admin, "project")
    page = page_of(pets, admin, "model", version.pk)
    assert all(text in page for text in ("Better", "against the stock model", "Best: 1.25"))
    (described,) = api("get", f"{pets.pk}/models").json()["items"]
    assert (described["fine_tuned"], described["interval"]) == (["es"], list(verdict.interval))
    assert described["fine_tuning"][0]["curve"][1] == CURVE[1]._asdict()

    runs.clear()
    assert api("post", f"{pets.pk}/models/stock/promotion").status_code == 204
    run_jobs()
    assert (drafts(document, "es"), runs) == (["perro", "ventana"], [])


def test_a_tuned_model_that_is_no_better_than_the_one_in_use_waits(pets, approved, tuner, tiny):
    first = trained(pets)
    tuner.result = tiny
    second = trained(pets)
    verdicts = comparison.verdicts(pets, [first, second])
    assert (pets.model, completion(pets)) == (first, "taquilla")
    low, high = verdicts[second.pk].interval
    assert high < 0
    assert verdicts[first.pk].interval == (-high, -low)


def test_a_first_model_with_nothing_to_judge_it_by_waits(pets, admin):
    trained(pets)
    assert (pets.model, completion(pets)) == (None, "ventana")
    assert "Promote" in page_of(pets, admin)


def test_a_damaged_tuned_model_fails_its_scoring_and_not_the_drafts(
    pets, approved, tuner, tmp_path
):
    tuner.result = shutil.copytree(tuner.result, tmp_path / "damaged")
    (tuner.result / "model.bin").write_bytes(b"")
    job = training.start_training(pets)
    run_jobs()
    job.refresh_from_db()
    assert "Spanish could not be scored. The model is damaged" in job.message
    assert (job.project.model, completion(job.project)) == (None, "ventana")


def test_choosing_another_pretrained_model_sets_the_tuned_one_aside(pets, tiny, admin):
    trained(pets, promotion="always")
    neural_setup.use_model(pets, "es", pretrained.install_files(tiny))
    assert completion(pets) == "ventana"
    assert "That counts only where you" in page_of(pets, admin)


def test_another_projects_text_is_tuned_on_only_once_it_is_attached(pets, tuner, admin):
    other = projects.create_project("Other", "en", ["es"])
    corpora.add_corpus(other, "Secret", "es", [("their corpus", "su corpus")])
    shared = memory.own_memory(other)
    memory_upkeep.add_units(shared, "es", [Unit("their memory", "su memoria")], "old.tmx")
    shared.is_shared = True
    shared.save()
    training.activate(pets, trained(other))
    assert page_of(pets, admin).count("a run that fine-tunes leaves it out") == 2
    trained(pets)
    libraries.attach(pets, other, "memory")
    trained(pets)
    libraries.attach(pets, other, "model")
    trained(pets)
    assert [read - {"one cat", "two cats"} for read in tuner.read] == [
        set(),
        {"their memory"},
        {"their memory", "their corpus"},
    ]


def test_a_run_shows_its_curve_and_resumes_on_the_text_that_it_began_with(
    pets, tuner, admin, api, settings
):
    def killed():
        assert "Best: 1.25" in page_of(pets, admin, "training-progress")
        (state,) = api("get", f"{pets.pk}/fine-tuning").json()["items"]
        assert (state["base"], state["obstacle"], len(state["curve"])) == (OPUS, "", 3)
        raise SystemExit

    tuner.meanwhile = killed
    job = Job.objects.get(pk=api("post", f"{pets.pk}/training", minutes=0.5).json()["id"])
    with pytest.raises(SystemExit):
        jobs.run(job.pk, HANDLERS)
    corpora.add_corpus(pets, "Later", "es", [("a late cat", "un gato tardío")])
    jobs.requeue_lost(job.queue)
    clear_workspaces()
    tuner.meanwhile = lambda: None
    run_jobs()
    assert tuner.read == [{"one cat", "two cats"}] * 2
    assert len({(each.minutes, each.workspace) for each in tuner.settings}) == 1
    assert tuner.settings[0].minutes == 0.5
    assert [corpus.name for corpus in job.model_version.corpora.all()] == ["Own"]
    assert not list(settings.DATA.tuning.iterdir())


def test_a_cancelled_run_leaves_no_workspace(pets, tuner, settings):
    def cancelled():
        raise jobs.Cancelled

    tuner.meanwhile = cancelled
    training.start_training(pets)
    run_jobs()
    assert list(settings.DATA.tuning.iterdir())
    clear_workspaces()
    assert not list(settings.DATA.tuning.iterdir())


def test_a_checkpoint_is_fetched_once_and_goes_with_its_model(
    pets, hub, settings, django_capture_on_commit_callbacks
):
    trained(pets)
    fetched, folder = len(hub.downloads), Checkpoint.objects.get().folder
    trained(pets)
    assert len(hub.downloads) == fetched
    assert f"{folder}/model.safetensors" in named_files()
    assert not list(settings.DATA.downloads.rglob("model.safetensors"))
    with django_capture_on_commit_callbacks(execute=True):
        pretrained.remove_model(pets.neural_uses.get().model)
    assert not any(folder in str(path) for path in stored_files())


def test_a_model_from_an_archive_is_tuned_after_the_archive_has_gone(pets, tmp_path):
    archive = tmp_path / "pets.zip"
    shutil.make_archive(archive.with_suffix(""), "zip", tmp_path / "checkpoint")
    neural_setup.use_model(pets, "es", pretrained.install_files(archive))
    archive.unlink()
    assert trained(pets).tuned_from["es"]["name"] == "pets.zip"


@pytest.mark.parametrize(
    ("lack", "words", "is_foreseen"),
    [
        ("PyTorch", "Fine-tuning needs PyTorch. To add it, run <code>", True),
        ("checkpoint", "was installed as a CTranslate2 model", True),
        ("direct model", "by way of English", True),
        ("hub", "refused to give the model", False),
        ("time", "was given no time", False),
    ],
)
def test_what_cannot_be_tuned_is_explained_and_the_rest_is_trained(
    pets, lack, words, is_foreseen, admin, hub, tiny, monkeypatch
):
    if lack == "PyTorch":
        monkeypatch.setattr(fine_tuning, "is_available", lambda: False)
    elif lack == "checkpoint":
        neural_setup.use_model(pets, "es", pretrained.install_files(tiny))
    elif lack == "direct model":
        pets.neural_uses.update(into_english=pretrained.install_files(tiny))
    elif lack == "hub":
        hub.statuses[OPUS] = 403
    assert (words in page_of(pets, admin)) == is_foreseen
    version = trained(pets, minutes=0 if lack == "time" else 1)
    assert (version.languages, version.tuned_from) == (["es"], {})
    assert words in page_of(pets, admin, "model", version.pk)


def test_the_command_is_that_of_make_where_make_has_installed(monkeypatch, request):
    monkeypatch.setattr(fine_tuning, "is_available", lambda: False)
    monkeypatch.setattr("sys.prefix", "/usr")
    assert fine_tuning.INSTALL_COMMAND in tunable.missing_pytorch()
    monkeypatch.setattr("sys.prefix", str(request.config.rootpath / ".venv"))
    assert "`make tune`" in tunable.missing_pytorch()


@pytest.mark.parametrize("minutes", ["-1", "nan", "1441", "soon"])
def test_a_faulty_time_starts_nothing(pets, admin, minutes):
    form = {"work": "none", "promotion": "never", "minutes": minutes}
    answer = client_of(admin).post(reverse("start-training", args=[pets.pk]), form, follow=True)
    assert "a number of minutes, 0 to 1,440" in answer.text
    assert not pets.jobs.filter(kind="train").exists()


def test_rolling_back_asks_first_if_a_language_would_have_no_model(project):
    with pytest.raises(ConsentNeeded, match="No model will draft French and German") as asked:
        training.roll_back_to_stock(project, "")
    training.roll_back_to_stock(project, str(asked.value))
    assert project.models_by_language == {}


def test_edits_count_for_the_model_that_made_the_draft(pets, admin, api):
    document = drafted(pets, admin, "dog\nwindow")
    confirm(target_of(document, "es", 1), admin, "el can")
    Revision.objects.update(created_at=timezone.now() - timedelta(days=70))
    version = trained(pets, promotion="always", work="none")
    confirm(target_of(document, "es", 2), admin, "la taquilla")
    confirm(target_of(document, "es", 1), admin, "un can")  # its draft was the stock model's
    confirm(target_of(drafted(pets, admin, "window", "again.txt"), "es"), admin, "de la memoria")
    figures = [(m.name, m.total.segments, m.total.distance) for m in effort_by_model(pets)]
    assert figures == [("stock model", 1, 100), ("model 1", 1, 50)]
    assert "stock model 100.0, model 1 50.0" in page_of(pets, admin, "model-effort")
    stock, tuned = api("get", f"{pets.pk}/models/effort").json()["items"]
    assert (stock["model"], tuned["model"]) == (None, version.pk)
    assert stock["days"][0]["day"] < tuned["days"][0]["day"]
