from datetime import timedelta

import pytest
from django.utils import timezone

from engine.errors import InputError
from tests.releases import contents
from tests.station import GUIDE, client_of, pick, run_jobs, stored_files, target_of
from translation.models import Project, Target
from translation.models.deletion import Deletion
from translation.services.files import documents, versions
from translation.services.learning import corpora
from translation.services.managing import projects, restoring
from translation.services.revising import comments, editing
from translation.services.system import leftovers
from translation.services.system.stored_files import named_files


@pytest.fixture
def worked(document, admin):
    target = pick(target_of(document, "fr"), admin, "guichets")
    editing.save_text(target, admin, target.text, target.version, approve=True)
    comments.add_comment(target, admin, "Good?")
    run_jobs()
    return document


@pytest.mark.parametrize(
    "address",
    ["/documents/{d}/delete/", "/projects/{p}/languages/fr/remove/", "/projects/{p}/delete/"],
)
def test_undo_brings_all_of_it_back(worked, admin, address):
    client, project = client_of(admin), worked.project
    before = contents.work()
    page = client.post(address.format(d=worked.pk, p=project.pk), follow=True)
    assert not Target.objects.filter(language="fr").exists()
    assert str(worked.original) in named_files()
    (message,) = page.context["messages"]
    client.post(message.extra_tags)
    assert contents.work() == before
    assert Project.objects.get().target_languages == ["fr", "de"]
    assert target_of(worked, "fr").memory_unit.language == "fr"
    run_jobs()
    assert target_of(worked, "fr", 2).reading["choices"]
    assert not Deletion.objects.exists()


def test_the_page_says_what_would_go(worked, manager):
    page = client_of(manager).get(f"/projects/{worked.project_id}/languages/fr/remove/").text
    assert "1 translation by people, of which 1 is confirmed" in page


def test_a_restored_language_catches_up_with_the_documents(worked, admin):
    project = worked.project
    approved = target_of(worked, "fr").text
    deletion = projects.remove_language(project, "fr", admin)
    changed = GUIDE.replace("three", "four").replace("The train leaves in the morning.", "Yes.")
    versions.add_version(worked, worked.name, changed.encode(), admin)
    later = documents.add_document(project, "later.txt", b"No.", admin)
    restoring.restore(Deletion.objects.get(pk=deletion.pk))
    assert [each.targets.filter(language="fr").count() for each in (worked, later)] == [3, 1]
    assert target_of(worked, "fr").state == "empty"
    assert target_of(worked, "fr").revisions.filter(text=approved).exists()


def test_the_last_language_and_a_lent_model_stay(project, admin):
    projects.remove_language(project, "de", admin)
    with pytest.raises(InputError, match="at least one"):
        projects.remove_language(project, "fr", admin)
    Project.objects.create(name="Other", target_languages=["fr"], model=project.model)
    with pytest.raises(InputError, match="in use in Other"):
        projects.delete_project(project, admin)


def test_files_go_when_the_time_is_up(bare_project, admin, django_capture_on_commit_callbacks):
    before = stored_files()
    with django_capture_on_commit_callbacks(execute=True):
        corpora.delete_corpus(corpora.add_corpus(bare_project, "A", "fr", [("Yes", "Oui")]), admin)
        leftovers.clear_leftovers()
    (file,) = stored_files() - before
    Deletion.objects.update(created_at=timezone.now() - timedelta(days=31))
    with django_capture_on_commit_callbacks(execute=True):
        leftovers.clear_leftovers()
    assert not file.exists()
    assert not Deletion.objects.exists()


def test_the_same_corpus_is_not_added_twice(bare_project):
    corpora.add_corpus(bare_project, "A", "fr", [("Yes", "Oui")])
    bare_project.corpora.update(digest="")  # as release 0.1.0 stored it
    with pytest.raises(InputError, match="these French pairs already, as A"):
        corpora.add_corpus(bare_project, "B", "fr", [("Yes", "Oui")])
