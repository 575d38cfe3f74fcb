"""Makes the demo's projects through the same services as a user would. Workers do the rest."""

from pathlib import Path

from translation.demo.catalogues import django_pairs
from translation.formats.corpora import read_corpus
from translation.formats.termbases import read_termbase
from translation.models import User
from translation.services.drafts.drafting import wanted
from translation.services.files.documents import add_document
from translation.services.learning.corpora import add_corpus
from translation.services.learning.training import start_training
from translation.services.managing.projects import create_project
from translation.services.resources.grammars import add_grammar, switch_grammar
from translation.services.resources.termbase import store_concepts

DATA = Path(__file__).parent / "data"
LANGUAGES = ["fr", "de", "es", "cs"]


def seed_demo(admin: User) -> None:
    _station_guide(admin)
    _tool_library(admin)


def _tool_library(admin: User) -> None:
    """Text that no model was fitted to, drafted by one that is downloaded in the background."""
    project = create_project("First day: a tool library", "en", ["de", "fr"], download_models=True)
    for name in ("app.json", "handbook.md"):
        add_document(project, name, (DATA / name).read_bytes(), admin)


def _station_guide(admin: User) -> None:
    """Choices that carry over between languages, with a small model that is trained here."""
    project = create_project("Demo: station guide", "en", LANGUAGES)
    for language in LANGUAGES:
        add_corpus(project, "Django's message catalogues", language, django_pairs(language))
        guide = read_corpus([DATA / "corpus.tsv"], "en", language)
        add_corpus(project, "Station and travel guide (model-written)", language, guide)
    store_concepts(project, read_termbase(DATA / "terms.csv", languages=["en", *LANGUAGES]))
    for language in LANGUAGES:
        switch_grammar(add_grammar(project, language), on=True)
    add_document(project, "station-guide.txt", (DATA / "document.txt").read_bytes(), admin)
    # The first drafts wait for the model: a grammar alone would leave much of them in English.
    project.jobs.all().delete()
    wanted(project).update(draft_wanted_at=None)
    start_training(project)
