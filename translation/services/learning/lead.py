"""Measuring whether a project's trained model or its neural model should lead its drafts.

Both are judged on approved segments that the trained one has never seen. Each confirmation then
adds to the same record, which `drafts.candidates.trust_in` reads.
"""

from collections.abc import Collection

from engine import origins
from translation.language_names import language_name
from translation.models import Job, Project, Target
from translation.models.engine import KeptWords
from translation.services.drafts.adaptation import credit_origins
from translation.services.learning import held_out
from translation.services.resources.neural import neural_uses
from translation.services.system import jobs
from translation.services.system.job_arguments import MeasureLead
from translation.services.targets import want_new_drafts

BATCH = 24


def measure_again(project: Project, languages: Collection[str]) -> None:
    """Call when the trained model changes: the new one does not inherit the old one's record."""
    if beside := [u.language for u in neural_uses(project) if u.model and u.language in languages]:
        own = KeptWords.objects.filter(project=project, origin=origins.MODEL)
        own.filter(language__in=beside).delete()
        jobs.enqueue(project, MeasureLead())


def measure_lead(job: Job) -> None:
    project = job.project
    trained = project.models_by_language
    languages = [u.language for u in neural_uses(project) if u.model and u.language in trained]
    for number, language in enumerate(languages):
        unseen = held_out.unseen(project, language, [trained[language]])[: held_out.MOST]
        ids = [example.target for example in unseen]
        for start in range(0, len(ids), BATCH):
            jobs.report(job, (number + start / len(ids)) / len(languages), language_name(language))
            batch = Target.objects.filter(pk__in=ids[start : start + BATCH])
            credit_origins(
                project, language, list(batch.select_related("segment")), may_generate=True
            )
        if ids:
            want_new_drafts(project, language)
