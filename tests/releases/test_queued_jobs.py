"""Jobs that were waiting when 0.1.0 was upgraded still do their work.

The arguments are spelt out as that release stored them.
"""

import pytest
from django.core.files.base import ContentFile

from tests.deciding import TICKET, WINDOW, add_leaflet, answer, confirm, shows
from tests.station import run_jobs, target_of
from translation.models import Job, JobKind, JobState
from translation.services.files import uploads
from translation.services.learning.training_data import Recipe
from translation.services.system import job_arguments as typed

TRAINING = {"without_corpora": [3], "without_memories": [], "work": "none", "promotion": "never"}
INDUCTION = {"grammar": 4, "method": "markers", "pairs": 200, "start": None}
STORED = [
    ("draft", {}, typed.DraftWanted()),
    ("adapt", {"targets": [1, 2]}, typed.Adapt(targets=[1, 2])),
    ("adapt", {"alone": [1]}, typed.Adapt(alone=[1])),
    ("propagate", {"segments": [5]}, typed.PropagateToSegments([5])),
    ("propagate", {"topic": "t", "document": None}, typed.SweepTexts("t", None)),
    ("follow", {"topic": "t", "document": 2, "after": 9}, typed.SweepChoicePoints("t", 2, 9)),
    ("follow", {"written": [1]}, typed.FollowTexts(written=[1])),
    ("follow", {"earlier": [1]}, typed.FollowTexts(earlier=[1])),
    ("follow", {"alone": [1]}, typed.FollowTexts(alone=[1])),
    ("check", {"document": 2, "language": "fr"}, typed.Check(2, "fr")),
    ("repeat", {"target": 1, "user": 2}, typed.FillRepeats(target=1, user=2)),
    ("read", {"upload": 1}, typed.ReadUpload(1)),
    ("import", {"upload": 1}, typed.ImportUpload(1)),
    ("terms", {}, typed.FollowTerms()),
    ("terms", {"terms": ["window"]}, typed.FollowTerms(["window"])),
    ("ask", {"engine": 1}, typed.AskEngine(1)),
    ("fetch", {"name": "K", "language": "de", "megabytes": 2}, typed.FetchCorpus("K", "de", 2)),
    ("induce", INDUCTION, typed.InduceGrammar(4, "markers", 200, None)),
    ("train", TRAINING, Recipe([3], [], "none", "never")),
    ("train", {"promotion": "never"}, Recipe(promotion="never")),
    ("compare", {"version": 1}, typed.CompareModel(1)),
    ("analyse", {"documents": [1, 2]}, typed.Analyse([1, 2])),
]


@pytest.mark.parametrize(("kind", "stored", "expected"), STORED)
def test_stored_arguments_are_read_and_written_alike(kind, stored, expected):
    job = Job(kind=kind, arguments=stored)
    assert (expected.kind, expected.fits(job), expected.of(job)) == (kind, True, expected)
    assert expected.to_json() == stored


def requeue(project, kind, **arguments):
    Job.objects.all().delete()
    job = project.jobs.create(kind=kind, arguments=arguments)
    run_jobs()
    assert set(Job.objects.values_list("state", flat=True)) == {JobState.DONE}
    return job


@pytest.mark.parametrize("kind", ["propagate", "follow"])
def test_a_waiting_sweep_reaches_the_drafts(project, admin, expert, kind):
    leaflet = add_leaflet(project, admin)
    answer(leaflet, expert, WINDOW, TICKET)
    requeue(project, kind, topic=WINDOW, document=leaflet.pk)
    assert shows(leaflet, "de", "Schalter") == [True, True, False]


@pytest.mark.parametrize("name", ["written", "earlier", "alone"])
def test_a_waiting_confirmation_reaches_the_other_language(project, admin, french, name):
    leaflet = add_leaflet(project, admin)
    confirmed = confirm(leaflet, "fr", french, "La pièce compte trois guichets.")
    requeue(project, "follow", **{name: [confirmed.pk]})
    assert "Schalter" in target_of(leaflet, "de").text


def test_a_waiting_upload_is_read_and_drafted(project, admin, monkeypatch):
    monkeypatch.setattr(uploads, "READ_AT_ONCE", 0)
    (upload,) = uploads.submit(project, admin, "document", [ContentFile(b"A train.", "a.txt")])
    requeue(project, JobKind.READ, upload=upload.pk)
    assert "Zug" in target_of(project.documents.get(), "de").text
