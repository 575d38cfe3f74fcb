from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from engine.errors import InputError
from tests.station import GUIDE, pick, run_jobs, stored_files, target_of
from translation.demo.seed import DATA
from translation.models import Corpus, JobKind, JobState, State
from translation.models.project import Promotion
from translation.services.files import documents
from translation.services.learning import corpora, retraining, training
from translation.services.learning.training_data import Recipe, trainable_languages
from translation.services.managing import projects
from translation.services.revising import editing
from translation.services.system import storage


def upload(project, **files):
    uploads = [ContentFile(data, name.replace("_", ".")) for name, data in files.items()]
    with storage.on_disk(uploads) as paths:
        return corpora.import_corpus(project, paths, project.target_languages)


@pytest.fixture
def guide_corpus(bare_project):
    return upload(bare_project, guide_tsv=(DATA / "corpus.tsv").read_bytes())


def test_line_aligned_files_make_a_corpus_for_the_languages_they_have(bare_project):
    (corpus,) = upload(bare_project, a_en=b"A & B\nYes\n", a_de=b"A und B\nJa\n")
    assert corpus.language == "de"
    assert list(corpora.read_pairs(corpus)) == [("A &amp; B", "A und B"), ("Yes", "Ja")]


@pytest.mark.parametrize(
    ("german", "cause"),
    [(b"Ja\n", "2 lines"), (b"", "empty"), (bytes(range(256)) * 8, "binary|not a text")],
)
def test_a_bad_corpus_is_refused_and_leaves_nothing(bare_project, german, cause):
    before = stored_files()
    with pytest.raises(InputError, match=cause):
        upload(bare_project, a_en=b"Yes\nNo\n", a_fr=b"Oui\nNon\n", a_de=german)
    assert not Corpus.objects.exists()
    assert stored_files() == before


def test_training_needs_something_to_learn_from(bare_project):
    with pytest.raises(InputError, match="nothing to learn"):
        training.start_training(bare_project)


def test_the_first_model_drafts_the_documents_that_were_waiting(bare_project, guide_corpus, admin):
    document = documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)
    run_jobs()
    training.start_training(bare_project)
    with pytest.raises(InputError, match="already"):
        training.start_training(bare_project)
    run_jobs()
    assert "Zug" in target_of(document, "de", 2).text


def test_retraining_keeps_decisions_and_touched_text(document, guide_corpus, french):
    picked = pick(target_of(document, "fr"), french, "guichets")
    editing.save_text(target_of(document, "fr", 2), french, "Départ le matin.", 1, confirm=True)
    training.start_training(document.project, Recipe(promotion="always"))
    run_jobs()
    project = document.project
    project.refresh_from_db()
    assert project.model.number == 2
    assert project.model.reports["fr"]["read"] == guide_corpus[0].pairs + 1
    assert target_of(document, "fr").text == picked.text
    assert target_of(document, "fr", 2).text == "Départ le matin."
    german = target_of(document, "de")
    assert (german.chart.model, german.state) == (project.model, State.DRAFT)
    assert "Schalter" in german.text


def test_a_failed_run_leaves_the_active_model(project, guide_corpus):
    active = project.model
    Path(default_storage.path(str(guide_corpus[1].file))).unlink()
    before = stored_files()
    job = training.start_training(project)
    run_jobs()
    job.refresh_from_db()
    project.refresh_from_db()
    assert (job.state, project.model, stored_files()) == (JobState.FAILED, active, before)


def test_a_project_can_use_the_model_of_another(project, guide_corpus, admin):
    project.model.corpora.set(guide_corpus)
    other = projects.create_project("Other", "en", ["de", "it"])
    document = documents.add_document(other, "guide.txt", GUIDE.encode(), admin)
    training.activate(other, project.model)
    run_jobs()
    assert "Zug" in target_of(document, "de", 2).text
    assert other.languages_without_model == ["it"]
    assert trainable_languages(other, Recipe()) == ["de"]


def test_it_retrains_after_so_many_approvals(document, reviewer):
    project, runs = document.project, document.project.jobs.filter(kind=JobKind.TRAIN)
    retraining.set_policy(project, 2, Promotion.NEVER)
    counts = []
    for position in (1, 2, 3):
        target = target_of(document, "fr", position)
        editing.save_text(target, reviewer, target.text, target.version, approve=True)
        counts.append(runs.count())
    assert counts == [0, 1, 1]
    assert runs.get().arguments == {"promotion": "never"}
