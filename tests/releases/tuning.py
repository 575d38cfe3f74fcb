"""A tiny Marian model with random weights, installed and then really fine-tuned."""

import itertools
import tempfile
from pathlib import Path

from engine.neural.model import NeuralModel
from engine.neural.package import Package
from tests.deciding import add_leaflet, confirm
from tests.station import run_jobs
from translation.models import Project
from translation.services.learning import corpora, training
from translation.services.managing import projects
from translation.services.resources import neural, neural_setup, pretrained

WORDS = {"dog": "pies", "cat": "kot", "window": "okno", "door": "drzwi", "friend": "przyjaciel"}
PAIRS = [
    (" ".join(words), " ".join(WORDS[word] for word in words))
    for words in itertools.permutations(WORDS, 4)
]


def tune_a_model(admin, save_checkpoint):
    project = projects.create_project("Pets", "en", ["pl"])
    with tempfile.TemporaryDirectory() as scratch:
        save_checkpoint(checkpoint := Path(scratch, "tiny-marian"))
        neural_setup.use_model(project, "pl", pretrained.install_files(checkpoint))
    corpora.add_corpus(project, "Nouns (generated)", "pl", PAIRS)
    job = training.start_training(project)
    run_jobs()
    project.refresh_from_db()
    training.activate(project, job.model_version)
    confirm(add_leaflet(project, admin, "pets.txt", "dog cat\ncat door\n"), "pl", admin, "pies kot")
    run_jobs()


def likelihoods():
    """The log probability of some pairs under the stock model, and under the one in use."""
    project = Project.objects.get(name="Pets")
    use = neural.neural_use(project, "pl")
    (tuned,) = neural.remote_model(project, use).spec.folders
    models = (
        NeuralModel(Package(each), "en", "pl") for each in (neural.folder_of(use.model), tuned)
    )
    return [float(sum(scores.sum() for scores in each.word_scores(PAIRS[:5]))) for each in models]
