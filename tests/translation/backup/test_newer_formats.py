"""What people are told about things that a later release has stored."""

import json
import shutil

import pytest
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse

from engine.format_versions import NewerFormat
from tests.releases.places import FIRST
from tests.station import client_of, run_jobs, target_of
from translation.deployment.preflight import is_migrated
from translation.models import Job, JobState, StoredChart
from translation.services.resources import grammars
from translation.services.system import jobs, storage
from translation.services.targets import redraft
from translation.tasks import HANDLERS


def refusal(what):
    latest = 2 if what == "chart" else 1
    reads = f"this Manyways reads up to {latest}"
    return f"This {what} has format {latest + 1}; {reads}; upgrade Manyways."


def raised(source, destination, before, after):
    destination.parent.mkdir(parents=True, exist_ok=True)
    destination.write_bytes(source.read_bytes().replace(before, after, 1))
    return destination


@pytest.fixture
def newer_chart(document):
    chart = target_of(document, "fr").chart
    chart.data = b"MWC\x03 whatever comes then"
    chart.save()
    return chart


def test_translate_names_a_newer_model_or_grammar(tmp_path):
    model = shutil.copytree(FIRST / "model", tmp_path / "model")
    description = model / "fr/model.json"
    raised(description, description, b'"format_version": 1', b'"format_version": 2')
    grammar = raised(FIRST / "induced.grammar", tmp_path / "g", b"grammar 1 ", b"grammar 2 ")
    for what, path in (("model", model), ("grammar", grammar)):
        with pytest.raises(CommandError, match=refusal(what)):
            call_command("translate", "--from=en", "--to=fr", f"--{what}={path}")


def test_a_newer_chart_breaks_no_page_and_is_named_on_saving(newer_chart, french):
    target, client = newer_chart.target, client_of(french)
    assert client.get(reverse("workbench", args=[target.document_id, "fr"])).status_code == 200
    assert client.get(reverse("target", args=[target.pk])).status_code == 200
    sent = json.dumps({"text": "Autre.", "version": target.version})
    answer = client.post(reverse("save", args=[target.pk]), sent, "application/json")
    assert answer.json() == {"error": refusal("chart")}


def test_a_newer_chart_is_not_written_over(newer_chart, project):
    redraft(project, [newer_chart.pk])
    run_jobs()
    assert bytes(StoredChart.objects.get(pk=newer_chart.pk).data) == newer_chart.data
    assert Job.objects.get(state=JobState.FAILED).message == refusal("chart")


def test_drafting_that_meets_a_newer_format_fails_once(document, project):
    StoredChart.objects.update(data=b"MWC\x03")
    redraft(project, list(document.targets.values_list("pk", flat=True)))
    for _ in range(5):
        if job := Job.objects.filter(state=JobState.QUEUED).first():
            jobs.run(job.pk, HANDLERS)
    assert not Job.objects.filter(state=JobState.QUEUED).exists()


def test_a_page_that_needs_a_newer_dictionary_names_it(document, french):
    folder = storage.new_name("dictionaries")
    stored = storage.local_folder(folder, []) / "dictionary"
    raised(FIRST / "dictionary", stored, b'"format_version":1', b'"format_version":2')
    document.project.dictionaries.create(
        source_language="en", target_language="fr", folder=folder, entries=3
    )
    client = client_of(french)
    client.raise_request_exception = False
    answer = client.get(reverse("workbench-search", args=[document.pk, "fr"]), {"q": "kiosk"})
    storage.delete(folder)
    assert refusal("dictionary") in answer.text


def test_the_editor_shows_a_newer_grammar_s_format_at_its_first_line(bare_project):
    stored = grammars.add_grammar(bare_project, "fr")
    problems = grammars.problems_in(stored, "grammar 2 from en to fr\nwhatever comes then")
    assert problems == [(1, refusal("grammar"))]


def test_a_database_that_a_later_release_migrated_is_not_served(db):
    MigrationRecorder.Migration.objects.create(app="translation", name="9999_later")
    with pytest.raises(NewerFormat, match=r"migration translation\.9999_later, which this"):
        is_migrated()
