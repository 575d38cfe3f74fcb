"""Which targets each engine is to translate, and how far it has come."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Count, F, QuerySet

from translation.models import DONE, Project, Target
from translation.models.engine import FAILED, AnswerState, EngineAnswer, EngineUse, OutsideEngine
from translation.prepared import prepared, prepared_objects
from translation.services.system import jobs
from translation.services.system.job_arguments import AskEngine
from translation.services.targets import locked_targets


@dataclass(frozen=True)
class Failure:
    engine: OutsideEngine
    message: str
    languages: list[str]
    segments: int


class Outstanding(NamedTuple):
    waiting: dict[str, int]  # by the engine's name
    failures: list[Failure]
    delays: dict[str, str]  # by the engine's name, the fault after which it is being tried again


def uses_in(project: Project, language: str) -> list[EngineUse]:
    return [use for use in _uses(project) if language in use.languages]


def request(project: Project, language: str, targets: Sequence[Target]) -> None:
    """Queues targets for the language's engines: once a source text, and never once confirmed."""
    for use in uses_in(project, language):
        earlier = use.engine.answers.filter(target__in=targets)
        asked = set(earlier.values_list("target", "source"))
        due = [t.pk for t in targets if (t.pk, t.segment.source) not in asked]
        if not due:
            continue
        with locked_targets(due, readings=False) as locked:
            if new := sorted((t for t in locked if t.state not in DONE), key=lambda t: t.position):
                earlier.filter(target__in=new).exclude(source=F("target__segment__source")).delete()
                rows = (_waiting_answer(use, target) for target in new)
                EngineAnswer.objects.bulk_create(rows, ignore_conflicts=True)
                jobs.enqueue(project, AskEngine(engine=use.engine_id))


def answers_to(targets: Sequence[Target], uses: Sequence[EngineUse]) -> list[EngineAnswer]:
    """Returns the engines' answers for the targets' present sources, in the engines' order."""
    if not uses:
        return []
    engines = {use.engine_id: use.engine for use in uses}
    order = list(engines)
    current = EngineAnswer.objects.filter(source=F("target__segment__source"))
    found = list(current.filter(target__in=targets, engine__in=order))
    for answer in found:
        answer.engine = engines[answer.engine_id]
    return sorted(found, key=lambda answer: order.index(answer.engine_id))


def retry(use: EngineUse) -> None:
    _ask_again(use, _answers_in(use).filter(state__in=FAILED))


def renew(use: EngineUse) -> None:
    """Asks about every unconfirmed target again. The cache serves unchanged requests."""
    _ask_again(use, _answers_in(use).exclude(target__state__in=DONE))


def call_off(project: Project, engine: OutsideEngine, *, but_for: Sequence[str]) -> None:
    """Drops an engine's waiting requests. Its answers stay, in case it is switched on again."""
    dropped = engine.answers.filter(project=project).exclude(language__in=but_for)
    dropped.filter(texts=[]).delete()
    dropped.exclude(state=AnswerState.ANSWERED).update(state=AnswerState.ANSWERED, message="")


def outstanding(project: Project, language: str = "") -> Outstanding:
    waiting: dict[str, int] = defaultdict(int)
    delays = {}
    failed: dict[tuple[int, str], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for engine, name, state, message, code, count in _unanswered(project):
        if language in ("", code) and state == AnswerState.WAITING:
            waiting[name] += count
            if message:
                delays[name] = message
        elif language in ("", code):
            failed[engine, message][code] += count
    engines = OutsideEngine.objects.in_bulk({engine for engine, _ in failed}) if failed else {}
    failures = [
        Failure(engines[engine], message, list(by_language), sum(by_language.values()))
        for (engine, message), by_language in failed.items()
    ]
    return Outstanding(dict(waiting), failures, delays)


@prepared_objects("engine")
def _uses(project: Project) -> QuerySet[EngineUse]:
    return EngineUse.objects.filter(project=project)


@prepared
def _unanswered(project: Project) -> QuerySet[EngineAnswer, Any]:
    rows = EngineAnswer.objects.filter(project=project, state__in=[AnswerState.WAITING, *FAILED])
    totals = rows.values_list("engine", "engine__name", "state", "message", "language")
    return totals.annotate(n=Count("*")).order_by("engine__name", "language")


def _waiting_answer(use: EngineUse, target: Target) -> EngineAnswer:
    return EngineAnswer(
        target=target,
        engine=use.engine,
        project_id=use.project_id,
        language=target.language,
        source=target.segment.source,
    )


def _answers_in(use: EngineUse) -> QuerySet[EngineAnswer]:
    return use.engine.answers.filter(project=use.project_id, language__in=use.languages)


@transaction.atomic
def _ask_again(use: EngineUse, answers: QuerySet[EngineAnswer]) -> None:
    if answers.update(state=AnswerState.WAITING, message=""):
        jobs.enqueue(use.project, AskEngine(engine=use.engine_id))
