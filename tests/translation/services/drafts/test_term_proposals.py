import pytest
from django.urls import reverse

from tests.station import client_of, run_jobs, target_of
from tests.translation.services.drafts.steps import confirm, drafted, drafts
from translation.services.resources import termbase
from translation.services.revising import editing, term_proposals

TEXT = "You can buy your ticket at the kiosk.\nThe kiosk is closed.\nThe kiosk is open.\n"


@pytest.fixture
def leaflet(project, admin):
    return drafted(project, admin, TEXT)


def correct(document, user, position, language="fr", old="kiosque", new="stand"):
    target = target_of(document, language, position)
    assert old in target.text
    confirm(target, user, target.text.replace(old, new))
    return target_of(document, language, position)


def offers(target):
    return term_proposals.offers_in(target.document.project, target)


def press(user, route, target):
    address, sent = reverse(route, args=[target.pk]), {"text": "kiosk\tstand"}
    return client_of(user).post(address, sent, content_type="application/json")


def terms(project):
    (concept,) = termbase.search_concepts(project, "kiosk")
    return {term.language: term.text for term in concept.terms.all()}


def test_a_corrected_noun_is_kept_with_its_counterparts_and_drafts_follow(leaflet, french, german):
    assert [each.counterparts for each in offers(correct(leaflet, french, 1))] == [{}]
    assert offers(correct(leaflet, german, 1, "de", "Kiosk", "Kiosk")) == []
    page = client_of(french).get(reverse("workbench", args=[leaflet.pk, "fr"])).text
    assert "<bdi>“stand”</bdi>, in German <bdi>“Kiosk”</bdi>?" in page

    assert press(french, "keep-term", target_of(leaflet, "fr")).status_code == 200
    run_jobs()
    assert terms(leaflet.project) == {"en": "kiosk", "fr": "stand", "de": "Kiosk"}
    assert all("stand" in text for text in drafts(leaflet, "fr"))
    assert press(french, "keep-term", target_of(leaflet, "fr")).status_code == 422


def test_a_declined_offer_does_not_come_back(leaflet, french, german):
    press(french, "decline-term", correct(leaflet, french, 1))
    correct(leaflet, german, 1, "de", "Kiosk", "Kiosk")
    assert offers(target_of(leaflet, "fr")) == []
    assert not termbase.search_concepts(leaflet.project, "kiosk")


@pytest.mark.parametrize("is_kept", [True, False])
def test_a_correction_that_recurs_is_proposed_to_the_manager(leaflet, french, manager, is_kept):
    project, client = leaflet.project, client_of(manager)
    second = target_of(leaflet, "fr", 2)
    # Its revisor starts before the first correction has been learnt from.
    editing.save_text(second, french, f"{second.text} ", second.version)
    correct(leaflet, french, 1)
    assert term_proposals.recurring(project) == []
    correct(leaflet, french, 2)
    page = client.get(reverse("termbase", args=[project.pk]))
    assert "Corrected in 2 segments" in page.text

    sent = {"proposal": page.context["proposals"][0].id} | ({"keep": ""} if is_kept else {})
    page = client.post(reverse("answer-term-proposal", args=[project.pk]), sent, follow=True)
    assert page.context["proposals"] == []
    assert termbase.search_concepts(project, "stand").exists() == is_kept
