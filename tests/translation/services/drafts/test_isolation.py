"""No segment and no project holds up the others."""

import pytest

from engine.pipeline.building import Pipeline
from tests.station import GUIDE, run_jobs, target_of
from tests.translation.services.drafts.steps import drafted
from translation.models import Job, JobKind, JobState, Queue, State
from translation.models.engine import EngineAnswer
from translation.services.drafts import charting, engine_backlog, engine_calls, engines
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.system import jobs
from translation.services.system.job_arguments import Check


class Killed(BaseException):
    """Like a kill for lack of memory, it leaves the job running, with nobody holding it."""


@pytest.fixture
def poison(monkeypatch):
    def set_error(error):
        def chart(pipeline, segment, *rest):
            if error and "morning" in segment.text:
                raise error
            return real(pipeline, segment, *rest)

        monkeypatch.setattr(Pipeline, "chart", chart)

    real = Pipeline.chart
    monkeypatch.setattr(charting, "in_parallel", lambda work, items: list(map(work, items)))
    return set_error


def work_through_deaths():
    for deaths in range(20):
        try:
            run_jobs()
            return deaths
        except Killed:
            jobs.requeue_lost(Queue.DRAFTS)
    raise AssertionError("The worker goes on dying.")


@pytest.mark.parametrize(("error", "deaths"), [(Killed, 6), (RecursionError, 0)])
@pytest.mark.slow
def test_a_failing_segment_is_set_aside_and_named(project, admin, poison, error, deaths):
    poison(error)
    document = documents.add_document(project, "guide.txt", GUIDE.encode(), admin)
    later = documents.add_document(project, "later.txt", b"The train leaves.", admin)
    assert work_through_deaths() == deaths
    assert set(document.targets.filter(state=State.EMPTY).values_list("position")) == {(2,)}
    assert set(later.targets.values_list("state", flat=True)) == {State.DRAFT}
    assert "could not draft" in target_of(document, "fr", 2).explanation
    assert not document.targets.exclude(draft_wanted_at=None).exists()
    report = Job.objects.get(state=JobState.FAILED)
    assert report.message.startswith("Segment 2 of guide.txt could not be drafted in French")
    assert "like 1 more" in report.message

    poison(None)
    jobs.retry(report)
    run_jobs()
    assert set(document.targets.values_list("state", flat=True)) == {State.DRAFT}
    assert not Job.objects.filter(state=JobState.FAILED).exists()


def test_projects_take_turns_in_a_queue(bare_project):
    other, order = projects.create_project("Other", "en", ["fr"]), []
    queued = [jobs.enqueue(bare_project, Check(number, "fr")) for number in (1, 2, 3)]
    queued += [jobs.enqueue(other, Check(number, "fr")) for number in (8, 9)]
    for job in queued:
        jobs.run_in_turn(job.pk, {JobKind.CHECK: lambda job: order.append(Check.of(job).document)})
    assert order == [1, 8, 2, 9, 3]


def test_projects_and_documents_take_turns_at_an_engine(bare_project, admin, deepl, monkeypatch):
    other, turns = projects.create_project("Other", "en", ["fr"]), []
    for project in (bare_project, other):
        engines.switch_engine(project, deepl, ["fr"])
    monkeypatch.setattr(engine_calls, "LONGEST_TURN", 2)
    keep = engine_calls._keep

    def keep_and_note(use, waiting, turn, outcome):
        keep(use, waiting, turn, outcome)
        turns.append([answer.source for answer in turn])
        if len(turns) == 1:
            for project, text in ((bare_project, "Short."), (other, "Elsewhere.")):
                document = documents.add_document(project, "b.txt", text.encode(), admin)
                engine_backlog.request(project, "fr", list(document.targets.filter(language="fr")))

    monkeypatch.setattr(engine_calls, "_keep", keep_and_note)
    drafted(bare_project, admin, "\n".join(f"Line {number}." for number in range(1, 7)))
    assert turns[:3] == [["Line 1.", "Line 2."], ["Elsewhere."], ["Short.", "Line 3."]]
    assert not EngineAnswer.objects.filter(texts=[]).exists()
