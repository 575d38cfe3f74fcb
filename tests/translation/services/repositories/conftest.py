import pytest

from tests.station import run_jobs
from tests.translation.services.repositories.git_server import TOKEN, serving_git
from tests.translation.services.repositories.product import EN, ENGLISH, FR, FRENCH, target
from translation.data_folder import DataFolder
from translation.models import Job, JobState
from translation.models.repository import Repository
from translation.services.repositories import connection
from translation.services.revising import editing, review


@pytest.fixture
def git(tmp_path, settings):
    settings.DATA = DataFolder(tmp_path / "data")
    with serving_git(tmp_path) as server:
        server.commit({EN: ENGLISH, FR: FRENCH, "package.json": {"name": "app"}})
        yield server


@pytest.fixture
def sync(git, bare_project, admin):
    """Connected, and following what was proposed. Calling it syncs, and returns the repository."""

    def sync(masks=None):
        connection.track(Repository.objects.get(), masks or {})
        run_jobs()
        assert not Job.objects.filter(state=JobState.FAILED).exists()
        return Repository.objects.get()

    connection.connect(bare_project, admin, git.url, token=TOKEN)
    assert sync().proposed == [[EN, "locales/*.json"]]
    assert sync({EN: ""}).report == "1 document added, 2 translations taken in."
    return sync


@pytest.fixture
def approve(french, reviewer):
    def approve(key, text, by=french):
        editing.save_text(target(key), by, text, target(key).version, confirm=True)
        review.approve(target(key), reviewer)

    return approve
