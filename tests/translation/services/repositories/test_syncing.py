import hmac
import json
import shutil
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.station import client_of, run_jobs
from tests.translation.services.repositories.git_server import TOKEN, serving_git
from translation.data_folder import DataFolder
from translation.git.clone import Clone
from translation.models import Cause, Job, JobKind, JobState, State, Target
from translation.models.repository import Repository
from translation.services.repositories import connection
from translation.services.revising import editing, review

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

EN, FR = "locales/en.json", "locales/fr.json"
ENGLISH = {"open": "Open", "close": "Close", "hi": "Hello, {name}"}
FRENCH = {"close": "Fermer", "open": "Ouvrir", "obsolete": "Ancien"}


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


def target(key):
    return Target.objects.get(segment__key=key, language="fr")


def test_twice_round(git, sync, approve, manager):
    git.commit({EN: ENGLISH | {"save": "Save"}})
    assert sync().report == "1 document updated."
    approve("save", "Enregistrer")
    approve("hi", "Salut, <x1/>", by=manager)
    assert sync().report == "2 strings pushed."
    first = FRENCH | {"save": "Enregistrer", "hi": "Salut, {name}"}
    assert git.read(FR) == first
    assert git.log()[:2] == [
        f"{who}: Translate 1 string into French" for who in ("revisor-fr", "manager")
    ]
    assert git.read(FR, "main") == FRENCH
    assert sync().report == "Nothing had changed."

    approve("open", "Ouvre")
    approve("save", "Sauver")
    git.commit({FR: FRENCH | {"open": "Ouvrez", "close": "Fermez"}, "main.py": "pass\n"})
    git.commit({"NOTES": "Looks good.\n"}, "manyways")
    assert sync().report == "1 translation taken in, 1 clash, 1 string pushed."
    assert git.read(FR) == first | {"open": "Ouvrez", "close": "Fermez", "save": "Sauver"}
    assert (git.read("NOTES"), git.read("main.py")) == ("Looks good.\n", "pass\n")
    assert (target("open").text, target("open").state) == ("Ouvre", State.EDITED)
    assert target("open").revisions.get(cause=Cause.SET_ASIDE).text == "Ouvrez"
    page = client_of(manager).get(reverse("repository", args=[target("open").document.project_id]))
    assert "Changed in the repository too, to “Ouvrez”" in page.text

    approve("open", "Ouvre")
    assert sync().report == "1 string pushed."
    assert git.read(FR)["open"] == "Ouvre"


def test_our_own_work_coming_back_is_no_clash(git, sync, approve):
    approve("open", "Ouvre")
    sync()
    git.commit({FR: git.read(FR)})  # as a squashed pull request would
    approve("open", "Ouvrez")
    assert sync().report == "1 string pushed."
    assert git.read(FR)["open"] == "Ouvrez"


def test_a_correction_on_our_branch_is_taken(git, sync, approve):
    approve("open", "Ouvre")
    sync()
    git.commit({FR: FRENCH}, "manyways")
    assert sync().report == "1 translation taken in."
    assert target("open").text == "Ouvrir"


def test_a_rejected_push_is_made_again_on_top_of_the_others(git, sync, approve):
    approve("open", "Ouvre")
    git.before_push.append(lambda: git.commit({FR: FRENCH | {"close": "Ferme"}}, "manyways"))
    assert not sync().error
    assert git.read(FR) == FRENCH | {"open": "Ouvre", "close": "Ferme"}
    assert git.log()[1] == "developer: Work"


@pytest.mark.parametrize("is_pushed", [False, True])
def test_a_worker_that_dies_at_the_push_loses_nothing(git, sync, approve, monkeypatch, is_pushed):
    def dying(*arguments, push=Clone.push):
        if is_pushed:
            push(*arguments)
        raise SystemExit

    approve("open", "Ouvre")
    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012
        patch.setattr(Clone, "push", dying)
        sync()
    shutil.rmtree(connection.clone_folder(Repository.objects.get()))  # another machine takes over
    assert "clash" not in sync().report
    assert git.read(FR)["open"] == "Ouvre"
    assert len(git.log()) == 2


def test_links_are_neither_read_nor_written(git, sync, approve):
    for name, goal in (("link.json", "locales/en.json"), ("away", "locales")):
        (git.tree / name).symlink_to(goal)
    git.commit({})
    approve("open", "Ouvre")
    warnings = sync({"link.json": "", EN: "away/*.json"}).warnings
    assert [each.partition(":")[0] for each in warnings] == ["link.json", "away/fr.json"]
    assert "manyways" not in git.git("branch", cwd=git.bare)


def test_a_damaged_file_is_named_and_not_written_over(git, sync, approve):
    git.commit({FR: "{ broken"})
    approve("open", "Ouvre")
    (warning,) = sync().warnings
    assert warning.startswith(FR)
    assert "manyways" not in git.git("branch", cwd=git.bare)


def test_android_strings_and_prose_go_where_they_are_expected(git, sync, approve):
    string = '    <string name="{}">{}</string>\n'.format
    strings = f"<resources>\n{string('quit', 'Quit')}{string('b', 'B')}</resources>\n"
    git.commit({"res/values/strings.xml": strings, "README.md": "Hello.\n"})
    sync(dict(sync().proposed))
    approve("quit", "S'en aller")
    approve(Target.objects.get(document__name="README.md", language="fr").segment.key, "Salut.")
    sync()
    assert '<string name="quit">S\\\'en aller</string>' in git.read("res/values-fr/strings.xml")
    assert 'name="b"' not in git.read("res/values-fr/strings.xml")
    assert git.read("README.fr.md") == "Salut.\n"

    git.commit({"README.fr.md": "Bonjour.\n"}, "manyways")
    assert "Someone else wrote it" in sync().warnings[0]
    assert git.read("README.fr.md") == "Bonjour.\n"


@pytest.mark.parametrize(
    ("host", "path", "keys"),
    [
        ("github", "/api/v3/repos/team/app/pulls", ("head", "base")),
        ("gitea", "/api/v1/repos/team/app/pulls", ("head", "base")),
        (
            "gitlab",
            "/api/v4/projects/team%2Fapp/merge_requests",
            ("source_branch", "target_branch"),
        ),
    ],
)
def test_a_pull_request_is_opened_once(git, sync, approve, bare_project, admin, host, path, keys):
    connection.connect(bare_project, admin, git.url, host=host)
    for text in ("Ouvre", "Ouvrez"):
        approve("open", text)
        repository = sync()
    assert (repository.error, repository.pull_request) == ("", f"{git.url}/1")
    asked, authorization, body = git.pull_requests[0]
    assert (asked, [body[key] for key in keys]) == (path, ["manyways", "main"])
    assert authorization.endswith(f" {TOKEN}")


def test_the_token_is_never_shown_and_goes_to_no_other_address(git, sync, bare_project, admin):
    assert TOKEN not in str(list(Repository.objects.values()))
    assert TOKEN not in client_of(admin).get(reverse("repository", args=[bare_project.pk])).text
    connection.connect(bare_project, admin, git.url.replace("app", "other"))
    assert sync().error == "The host asks for a token, or refused the one that was given."


def test_a_signed_push_or_the_schedule_asks_for_a_sync(git, bare_project, admin, client):
    def call(headers, ref="refs/heads/main"):
        Job.objects.all().delete()
        body = json.dumps({"ref": ref}).encode()
        digest = hmac.new(secret.encode(), body, "sha256").hexdigest()
        signed = {name: value.format(digest) for name, value in headers.items()}
        address = reverse("repository-hook", args=[bare_project.pk])
        return client.post(address, body, "application/json", headers=signed).status_code, queued()

    def queued():
        return Job.objects.filter(kind=JobKind.SYNC).count()

    repository, secret = connection.connect(bare_project, admin, git.url), ""
    assert call({"X-Gitea-Signature": "{}"}) == (403, 0)
    secret = connection.renew_secret(repository)
    for headers in (
        {"X-Hub-Signature-256": "sha256={}"},
        {"X-Gitea-Signature": "{}"},
        {"X-Gitlab-Token": secret},
    ):
        assert call(headers) == (202, 1)
    assert call({"X-Gitlab-Token": secret}, "refs/heads/other") == (200, 0)
    assert call({"X-Hub-Signature-256": "sha256=0", "X-Gitlab-Token": "é"}) == (403, 0)

    for minutes, expected in ((14, 0), (16, 1)):
        Repository.objects.update(tried_at=timezone.now() - timedelta(minutes=minutes))
        connection.request_due_syncs()
        assert queued() == expected
