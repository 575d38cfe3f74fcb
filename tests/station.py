"""Fixtures: a project on the demo's corpus and termbase, and people to work in it."""

from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client
from django.utils import timezone

from engine.learning.training import train
from translation.demo.seed import DATA
from translation.formats.corpora import read_corpus
from translation.formats.termbases import read_termbase
from translation.models import Job, JobState, ModelVersion, Role, Target
from translation.services.files import documents
from translation.services.learning import training
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.resources import termbase
from translation.services.revising import editing
from translation.services.system import jobs
from translation.tasks import HANDLERS

LANGUAGES = ["fr", "de"]
WINDOWS = "There are three windows in the room."
GUIDE = f"{WINDOWS}\nThe train leaves in the morning.\nThe museum is near the station.\n"


def run_jobs():
    """Does in this process what the workers would, until no job is waiting."""
    while job := Job.objects.filter(state=JobState.QUEUED).first():
        jobs.run(job.pk, HANDLERS)


def target_of(document, language, position=1):
    return Target.objects.get(document=document, language=language, position=position)


def pick(target, user, word):
    """Picks the first option that holds the word."""
    target.refresh_from_db()
    for choice in target.reading["choices"]:
        for option in choice["options"]:
            if word in option["text"]:
                span = (choice["start"], choice["end"])
                return editing.pick(target, user, target.text, span, option["text"])
    raise AssertionError(f"No option holds {word!r}: {target.reading}")


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def stored_files():
    return {path for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file()}


@pytest.fixture(scope="session")
def station_model(django_db_modify_db_settings):
    """The name in the storage of a model that is trained once."""
    corpora = {code: read_corpus([DATA / "corpus.tsv"], "en", code) for code in LANGUAGES}
    folder = Path(settings.MEDIA_ROOT, "models/station")
    folder.parent.mkdir(parents=True, exist_ok=True)
    train("en", corpora, folder)
    return "models/station"


@pytest.fixture
def admin(db):
    return accounts.create_user("admin", "admin's password", is_admin=True)


@pytest.fixture
def bare_project(db):
    return projects.create_project("Guide", "en", LANGUAGES)


@pytest.fixture
def project(bare_project, station_model):
    version = ModelVersion.objects.create(
        project=bare_project,
        number=1,
        languages=LANGUAGES,
        folder=station_model,
        files=[],
        reports={},
        data_until=timezone.now(),
    )
    training.activate(bare_project, version)
    termbase.store_concepts(bare_project, read_termbase(DATA / "terms.csv"))
    return bare_project


@pytest.fixture
def document(project, admin):
    document = documents.add_document(project, "guide.txt", GUIDE.encode(), admin)
    run_jobs()
    return document


@pytest.fixture
def make_member(bare_project):
    def make(username, role=Role.REVISOR, languages=()):
        user = accounts.create_user(username, f"{username}'s password")
        accounts.set_member(bare_project, user, role, languages)
        return user

    return make


@pytest.fixture
def french(make_member):
    return make_member("revisor-fr", languages=["fr"])


@pytest.fixture
def reviewer(make_member):
    return make_member("reviewer-fr", Role.REVIEWER, ["fr"])


@pytest.fixture
def manager(make_member):
    return make_member("manager", Role.MANAGER)


@pytest.fixture
def expert(make_member):
    return make_member("expert", Role.EXPERT)


@pytest.fixture
def outsider(db):
    return accounts.create_user("outsider", "outsider's password")


@pytest.fixture
def german(make_member):
    return make_member("revisor-de", languages=["de"])
