import hmac
import json
import shutil
from datetime import timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse
from django.utils import timezone

from engine.errors import InputError
from tests.station import client_of, run_jobs
from tests.translation.services.repositories.git_server import TOKEN
from tests.translation.services.repositories.product import EN, ENGLISH, FR, FRENCH, target
from translation.git.clone import Clone
from translation.models import Cause, Job, JobKind, State, Target
from translation.models.repository import Repository
from translation.services.files import export, trees
from translation.services.managing import projects
from translation.services.people import tokens
from translation.services.repositories import connection
from translation.services.revising import editing, review

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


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
    approve("open", "Ouvrez")
    assert sync().report == "1 string pushed."
    assert git.read(FR)["open"] == "Ouvrez"
    assert len(git.log()) == 2 + is_pushed


@pytest.mark.parametrize("damage", ["objects", "config"])
def test_a_damaged_clone_is_made_again(git, sync, approve, damage):
    folder = connection.clone_folder(Repository.objects.get())
    for file in (folder / "objects").rglob("*.pack") if damage == "objects" else [folder / damage]:
        file.chmod(0o600)
        file.write_text("[ cut short")
    approve("open", "Ouvre")
    assert (sync().error, git.read(FR)["open"]) == ("", "Ouvre")


def test_a_clone_goes_from_every_machine_after_its_repository(git, sync):
    folder = connection.clone_folder(Repository.objects.get())
    connection.request_due_syncs()
    assert folder.exists()
    Repository.objects.all().delete()
    connection.request_due_syncs()
    assert not folder.exists()


def test_the_default_branch_is_found_and_a_wrong_one_is_named(git, bare_project, admin):
    git.git("branch", "--move", "main", "trunk", cwd=git.bare)
    outcomes = []
    for branch in ("", "main"):
        connection.connect(bare_project, admin, git.url, branch, token=TOKEN)
        run_jobs()
        outcomes += Repository.objects.values_list("branch", "error")
    assert outcomes == [
        ("trunk", ""),
        ("main", "The repository has no branch main. Name one, such as trunk."),
    ]


@pytest.mark.parametrize("mask", ["../*.json", ".git/*", ".github/workflows/*.yml", "a.xcstrings"])
def test_a_mask_names_only_files_of_the_product(git, bare_project, admin, mask):
    with pytest.raises(InputError, match="The mask"):
        connection.track(connection.connect(bare_project, admin, git.url), {EN: mask})


def test_one_catalogue_takes_every_language(git, sync, approve, german, manager):
    def catalogue(**strings):
        def unit(text):
            return {"stringUnit": {"state": "translated", "value": text}}

        entries = {
            key: {"localizations": {code: unit(text) for code, text in texts.items()}}
            for key, texts in strings.items()
        }
        return {"sourceLanguage": "en", "strings": entries, "version": "1.0"}

    path = "App/Localizable.xcstrings"
    git.commit({path: catalogue(Quit={}, Undo={"de": "Rückgängig"}), "src/en.ts": "export {}"})
    assert sync().proposed == [[path, path]]
    sync({path: ""})
    approve("Quit", "Quitter")
    editing.save_text(
        target("Quit", "de"), german, "Beenden", target("Quit", "de").version, confirm=True
    )
    review.approve(target("Quit", "de"), manager)
    assert sync().report == "2 strings pushed."
    translated = {"de": "Beenden", "fr": "Quitter"}
    assert git.read(path) == catalogue(Quit=translated, Undo={"de": "Rückgängig"})
    assert [line.partition(":")[0] for line in git.log()[:2]] == ["revisor-fr", "revisor-de"]

    git.commit({path: catalogue(Quit={}, Redo={}, Undo={"de": "Widerrufen"})})
    assert (sync().error, target("Undo", "de").text) == ("", "Widerrufen")
    merged = catalogue(Quit=translated, Redo={}, Undo={"de": "Widerrufen"})
    assert git.read(path) == merged

    document = target("Quit").document
    name, data = export.export_all_languages(document)
    assert (name, json.loads(data)) == ("Localizable.xcstrings", merged)
    zipped = ZipFile(BytesIO(trees.export_tree(document.project, [document], ["fr", "de"]).data))
    assert (zipped.namelist(), zipped.read(path)) == ([path], data)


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

    repository, secret = connection.connect(bare_project, admin, git.url, "main"), ""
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


def test_another_language_is_named_and_taken_in_once_the_project_has_it(git, sync, bare_project):
    git.commit({"web/en.json": {"yes": "Yes"}, "web/pl.json": {"yes": "Tak"}})
    assert sync({"web/en.json": ""}).warnings[0].startswith("The repository also has Polish.")
    projects.add_language(bare_project, "pl")
    run_jobs()
    assert (sync().warnings, target("yes", "pl").text) == ([], "Tak")


def test_the_api_goes_round(git, bare_project, admin, client):
    def call(method, path, **body):
        address, key = f"/api/v1/{path}", {"Authorization": f"Bearer {token}"}
        sent = json.dumps(body) if method in ("PUT", "POST", "PATCH") else ""
        answer = client.generic(method, address, sent, "application/json", headers=key)
        assert answer.status_code < 300, answer.text
        run_jobs()
        return answer.json() if answer.content else None

    token, project = tokens.create_token(admin, "CI"), f"projects/{bare_project.pk}"
    call("PUT", f"{project}/repository", address=git.url, token=TOKEN)
    call(
        "POST",
        f"{project}/repository/syncs",
        masks=call("GET", f"{project}/repository")["proposed"],
    )
    (hi,) = call("GET", f"{project}/segments?language=fr&show=open")["items"]
    call("PATCH", f"segments/{hi['id']}", version=hi["version"], text="Salut, <x1/>", confirm=True)
    git.commit({FR: FRENCH | {"hi": "Bonjour, {name}"}})
    call("POST", f"{project}/repository/syncs")
    (clash,) = call("GET", f"{project}/repository/clashes")["items"]
    assert (clash["segment"], clash["key"], "Bonjour" in clash["remark"]) == (hi["id"], "hi", True)
    call("DELETE", f"{project}/repository/files?path={EN}")
    assert call("GET", f"{project}/repository")["masks"] == {}
