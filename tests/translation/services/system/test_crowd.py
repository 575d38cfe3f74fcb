"""People and workers change one project all at once. However they meet, none may fail."""

import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random

import pytest
from django.db import connection

from engine.errors import InputError
from tests.station import run_jobs
from translation.models import Document, Job, JobState, Project, Target
from translation.services.files import documents, segmentation, versions
from translation.services.managing import projects
from translation.services.revising import comments, editing
from translation.services.system import jobs
from translation.services.targets import want_new_drafts
from translation.tasks import HANDLERS

ACTS_EACH = int(os.environ.get("CROWD_ACTS", "12"))  # raise it for a longer trial
LINES = ["The train leaves.", "There are three windows.", "The museum is near.", "Ask here."]
LANGUAGES = ["es", "cs", "it", "nl"]


def text(random):
    return " ".join(random.sample(LINES, 3)).encode()


def act(random, user):
    """Returns the name of what it did."""
    project = Project.objects.get()
    target = random.choice(Target.objects.select_related("segment__document", "document"))
    document, segment = target.document, target.segment
    acts = {
        "save": lambda: editing.save_text(target, user, "Oui.", target.version, approve=True),
        "comment": lambda: comments.add_comment(target, user, "Why?"),
        "split": lambda: segmentation.split(segment, segment.source.find(" "), user),
        "merge": lambda: segmentation.merge_with_next(segment, user),
        "version": lambda: versions.add_version(document, "a.txt", text(random), user),
        "language": lambda: projects.add_language(project, random.choice(LANGUAGES)),
        "redraft": lambda: want_new_drafts(project),
        "add": lambda: documents.add_document(project, "spare.txt", text(random), user),
        "delete": lambda: [
            documents.delete_document(spare) for spare in Document.objects.filter(name="spare.txt")
        ],
    }
    name = random.choice(sorted(acts))
    with suppress(InputError, editing.SavedMeanwhile):
        acts[name]()
    return name


@pytest.mark.slow
def test_a_mixed_crowd_meets_no_deadlock_and_no_error(transactional_db, project, admin, caplog):
    def person(seed):
        random = Random(seed)
        try:
            return [act(random, admin) for _ in range(ACTS_EACH)]
        finally:
            connection.close()

    def worker():
        try:
            for _ in range(3 * ACTS_EACH):
                if job := Job.objects.filter(state=JobState.QUEUED).first():
                    jobs.run_in_turn(job.pk, HANDLERS)
        finally:
            connection.close()

    for seed in (1, 2):
        documents.add_document(project, "a.txt", text(Random(seed)), admin)
    with ThreadPoolExecutor(5) as pool:
        working = pool.submit(worker)
        done = Counter(name for names in pool.map(person, range(4)) for name in names)
        working.result()
    run_jobs()
    assert done.total() == 4 * ACTS_EACH
    assert not Job.objects.exclude(state=JobState.DONE).exists()
    assert [record.getMessage() for record in caplog.records if record.exc_info] == []
    languages = len(Project.objects.get().target_languages)
    for document in Document.objects.all():
        assert document.targets.count() == languages * document.segment_count
