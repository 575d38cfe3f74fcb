"""Taking a change of the termbase to the segments that it bears on."""

from engine.lexicon.termbase import Concept, Term, Termbase
from translation.models import Job, Segment, Target
from translation.services.system.job_arguments import FollowTerms
from translation.services.targets import redraft, want_new_drafts


def follow_change(job: Job) -> None:
    """Asks for new charts wherever a changed term occurs."""
    if (texts := FollowTerms.of(job).terms) is None:
        want_new_drafts(job.project)
        return
    language = job.project.source_language
    terms = tuple(Term(text, language) for text in texts)
    changed = Termbase([Concept("changed", "", terms)])
    sources = Segment.objects.filter(document__project=job.project).values_list("pk", "source")
    touched = [pk for pk, source in sources.iterator() if changed.places(source, language)]
    redraft(
        job.project, list(Target.objects.filter(segment__in=touched).values_list("pk", flat=True))
    )
