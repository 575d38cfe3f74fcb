"""Letting a confirmed segment improve the project's untouched drafts, without retraining."""

from engine.learning.adaptation import Adaptation
from engine.packing.candidate import Candidate
from engine.packing.hybrid import OWN_ORIGIN
from engine.selection.selection import Selection
from engine.translator import Translator
from translation.models import DONE, Cause, Job, Project, State, Target
from translation.services.answers import uses_in
from translation.services.candidates import candidates_for, credit, trust_in
from translation.services.drafting import draft_targets
from translation.services.termbase import termbase_of
from translation.services.translators import model_for, proposers_for

# One confirmation must cost about a second, however large the project is. Drafts further away
# are made again when the revisor comes near them.
NEXT_ALWAYS = 3
SEARCHED = 3000
RELATED = 40
REPEATS = 200


def adapt(job: Job) -> None:
    confirmed = Target.objects.filter(pk=job.arguments["target"], state__in=DONE).first()
    if confirmed is None:
        return
    _credit_origins(job.project, confirmed)
    _draft_related(job.project, confirmed)


def _credit_origins(project: Project, confirmed: Target) -> None:
    """The model is judged without its adaptation, which by now may hold the very answer."""
    language, uses = confirmed.language, uses_in(project, confirmed.language)
    rivals = candidates_for([confirmed], uses, trust_in(project, language, uses))[confirmed.pk]
    model, proposers = model_for(project, language), proposers_for(project, language)
    if rivals and (model or proposers):
        languages, termbase = (project.source_language, language), termbase_of(project)
        own = Translator(*languages, model=model, termbase=termbase, proposers=proposers)
        rivals.append(Candidate(Selection(own.chart(confirmed.segment.source)).text(), OWN_ORIGIN))
    if rivals:
        credit(project, confirmed, rivals)


def _draft_related(project: Project, confirmed: Target) -> None:
    drafts = Target.objects.filter(
        document__project=project, language=confirmed.language, state=State.DRAFT
    )
    ahead = drafts.filter(document=confirmed.document_id, position__gt=confirmed.position)
    others = drafts.exclude(document=confirmed.document_id, position__gt=confirmed.position)
    nearest: list[tuple[int, str]] = []
    for group in (ahead.order_by("position"), others.order_by("-document_id", "position")):
        nearest += group.values_list("pk", "segment__source")[: SEARCHED - len(nearest)]
    source = confirmed.segment.source
    related = Adaptation.related([(source, confirmed.text)], [text for _, text in nearest])
    chosen = {pk for pk, _ in nearest[:NEXT_ALWAYS]}
    chosen.update(nearest[index][0] for index in sorted(related)[:RELATED])
    chosen.update(drafts.filter(segment__source=source).values_list("pk", flat=True)[:REPEATS])
    targets = drafts.filter(pk__in=chosen).select_related("segment")
    draft_targets(project, list(targets), Cause.ADAPTED)
