import pytest

from tests.deciding import TICKET, WALL, WINDOW, add_leaflet, answer, confirm, shows, texts
from tests.station import WINDOWS, run_jobs, target_of
from translation.models import Decision, Job, State, StoredChart
from translation.services.decisions import decision_lists
from translation.services.drafts import propagation
from translation.services.revising import editing

COUNTERS = "La pièce compte trois guichets."


@pytest.fixture
def leaflet(project, admin):
    return add_leaflet(project, admin)


def test_confirmed_text_steers_the_other_drafts_until_it_is_reopened(leaflet, french):
    before = texts(leaflet, "de")
    target = confirm(leaflet, "fr", french, COUNTERS)
    assert "Schalter" in texts(leaflet, "de")[0]
    german = target_of(leaflet, "de")
    assert "as translated in French by revisor-fr" in german.explanation
    assert list(german.chart.evidence) == ["fr"]
    inferred = Decision.objects.get(topic=WINDOW)
    assert (inferred.value, inferred.stated, 0.5 < inferred.confidence < 1) == (TICKET, False, True)

    editing.save_text(target, french, "La pièce compte", target_of(leaflet, "fr").version)
    assert texts(leaflet, "de") == before
    assert target_of(leaflet, "de").chart.evidence == {}
    assert not Decision.objects.filter(withdrawn_at=None).exists()


def test_an_inference_gives_way_to_an_answer_and_its_text_is_flagged(leaflet, french, expert):
    confirm(leaflet, "fr", french, COUNTERS)
    answer(leaflet, expert, WINDOW, WALL)
    assert "Fenster" in texts(leaflet, "de")[0]
    flagged = target_of(leaflet, "fr")
    assert (flagged.text, flagged.state in (State.CONFIRMED, State.APPROVED)) == (COUNTERS, True)
    assert "answered by expert" in flagged.contradiction


def test_several_languages_add_up(project, admin):
    project.target_languages = ["fr", "de", "es"]
    project.save()
    leaflet = add_leaflet(project, admin)

    def sureness():
        run_jobs()
        inferences = decision_lists.panel(target_of(leaflet, "es")).inferences
        return next(each.percent for each in inferences if each.decisions[0].topic == WINDOW)

    confirm(leaflet, "fr", admin, COUNTERS)
    with_one = sureness()
    confirm(leaflet, "de", admin, "Im Saal gibt es drei Schalter.")
    assert sureness() > with_one


def test_a_form_of_address_in_confirmed_text_sways_the_rest_of_the_document(leaflet, german):
    assert shows(leaflet, "fr", "vous")[1]
    confirm(leaflet, "de", german, "Du kannst deine Fahrkarte am Kiosk kaufen.", position=3)
    assert shows(leaflet, "fr", "vous") == [False, False, False]
    assert "as translated in German" in target_of(leaflet, "fr", 2).explanation


def test_translations_that_came_with_the_file_are_evidence_too(project, admin):
    catalogue = f'msgid ""\nmsgstr "Language: fr\\n"\n\nmsgid "{WINDOWS}"\nmsgstr "{COUNTERS}"\n'
    assert shows(add_leaflet(project, admin, "fr.po", catalogue), "de", "Schalter") == [True]


def test_a_form_of_address_that_the_drafts_have_already_opens_none_of_their_charts(
    leaflet, german, monkeypatch
):
    monkeypatch.setattr(propagation, "READINGS_A_BATCH", 1)  # as in a long document
    before = target_of(leaflet, "de", 3)
    StoredChart.objects.filter(target=before).update(data=b"not to be opened")
    monkeypatch.setattr("translation.services.drafts.adaptation._next_drafts", lambda _: [])
    confirm(leaflet, "de", german, target_of(leaflet, "de", 2).text, position=2)
    assert texts(leaflet, "de")[2] == before.text
    assert Job.objects.filter(arguments__has_key="topic", kind="follow").exists()
    assert not Job.objects.filter(state="failed").exists()
