import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from tests.deciding import TICKET, WALL, WINDOW, add_leaflet, answer, confirm
from tests.station import client_of, run_jobs, target_of
from translation.models import Concept, Decision

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture
def leaflet(project, admin):
    Concept.objects.filter(key=TICKET).update(definition=SCRIPT)
    project.termbase_version += 2
    project.save(update_fields=["termbase_version"])
    return add_leaflet(project, admin, name=f"{SCRIPT[:8]}.txt")


def test_the_pages_show_text_as_text_and_none_of_the_engines_words(leaflet, expert, french, admin):
    client = client_of(admin)
    pages = [client.get(reverse("questions", args=[leaflet.pk])).text]
    confirm(leaflet, "fr", french, "Il y a trois guichets dans la salle.")
    answer(leaflet, expert, WINDOW, TICKET)
    answer(leaflet, french, WINDOW, WALL)
    run_jobs()
    listing = reverse("document-decisions", args=[leaflet.pk])
    for url in (
        reverse("decisions", args=[leaflet.project_id]),
        reverse("target-decisions", args=[target_of(leaflet, "de").pk]),
        f"{listing}?show=inferred&page=99",
        f"{listing}?show=past&q=%00",
    ):
        pages.append(client.get(url).text)
        assert "Settle for this" in pages[-1]
    for page in pages:
        assert "&lt;script&gt;alert" in page
        assert SCRIPT[:8] not in page
        assert not any(word in strip_tags(page) for word in ("variable", "chart", "sense@"))


@pytest.mark.parametrize("back", ["//example.org/", "projects"])
def test_a_button_leads_back_only_to_a_path_of_this_site(leaflet, expert, back):
    decision = answer(leaflet, expert, WINDOW, TICKET)
    url = reverse("undo-decision", args=[leaflet.project_id, decision.pk])
    response = client_of(expert).post(url, {"next": back})
    assert response.url == reverse("decisions", args=[leaflet.project_id])
    assert not Decision.objects.filter(withdrawn_at=None).exists()
