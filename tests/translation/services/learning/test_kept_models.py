"""A model that lacks one of the project's languages takes no drafts away."""

from tests.station import client_of, run_jobs, target_of
from translation.models import ModelVersion
from translation.services.files import documents
from translation.services.learning import training
from translation.services.managing import projects


def test_it_asks_and_the_language_keeps_its_model(document, project, admin):
    other, own = projects.create_project("Other", "en", ["fr"]), project.model
    french_only = ModelVersion.objects.get(pk=own.pk)
    french_only.pk, french_only.project, french_only.languages = None, other, ["fr"]
    french_only.save()
    training.activate(other, french_only)
    before, client = target_of(document, "de").text, client_of(admin)
    address = f"/projects/{project.pk}/models/{french_only.pk}/use/"

    consequence = client.post(address).context["consequence"]
    project.refresh_from_db()
    assert ("It has no German" in consequence, project.model) == (True, own)

    client.post(address, {"agreed_to": consequence})
    project.refresh_from_db()
    later = documents.add_document(project, "b.txt", b"The train leaves.", admin)
    run_jobs()
    assert project.models_by_language == {"fr": french_only, "de": own}
    assert target_of(document, "de").text == before
    assert "Zug" in target_of(later, "de").text

    training.activate(project, own, agreed_to="")
    assert project.kept_models == {}
