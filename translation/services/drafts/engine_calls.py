"""The job that takes waiting targets to an engine. Drafting never waits for it.

One job at a time serves an engine, for all projects. So a slow engine holds one thread of the
worker, its pace is kept, and no text is on its way to it twice.
"""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache, partial
from itertools import zip_longest

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.engines.interface import Engine, score_of, scored
from translation.engines.registry import KINDS
from translation.engines.running import Outcome, translate
from translation.models import DONE, Job
from translation.models.engine import (
    AnswerState,
    CachedReply,
    EngineAnswer,
    EngineUse,
    OutsideEngine,
)
from translation.services.drafts.engine_queries import queries_for
from translation.services.drafts.engines import client_for
from translation.services.system import locks
from translation.services.system.job_arguments import AskEngine
from translation.services.system.locks import Lock
from translation.services.targets import redraft

log = logging.getLogger(__name__)

# Drafts follow after each turn. The shortest is enough for a run of refusals to halt an engine.
SHORTEST_TURN, LONGEST_TURN = 5, 50
REST_AFTER_HALT = timedelta(minutes=2)


class _Superseded(Exception):
    """The request that is under way is no longer wanted."""


class StoredReplies:
    """The cache that `running.translate` takes."""

    def __init__(self, engine: OutsideEngine) -> None:
        self._engine = engine

    def get_many(self, keys: list[str]) -> dict[str, list[str]]:
        found = CachedReply.objects.filter(engine=self._engine, key__in=keys)
        return {
            key: [scored(text, score) for text, score in zip_longest(texts, scores)]
            for key, texts, scores in found.values_list("key", "texts", "scores")
        }

    def set_many(self, answers: dict[str, list[str]]) -> None:
        rows = (
            CachedReply(engine=self._engine, key=k, texts=t, scores=_scores(t))
            for k, t in answers.items()
        )
        CachedReply.objects.bulk_create(rows, ignore_conflicts=True)


def ask_engine(job: Job) -> None:
    engine = AskEngine.of(job).engine
    waiting = EngineAnswer.objects.filter(engine=engine, state=AnswerState.WAITING)
    waiting = waiting.order_by("target__position", "pk")  # from the top of every document down
    # Looks again after letting go: a job that came just before that has left its work to this one.
    while waiting.exists():
        with locks.if_free(Lock.ENGINE, engine) as held:
            if not held:
                return
            project = 0
            while project := _next_project(waiting, after=project):
                own = waiting.filter(project=project)
                if first := own.select_related("engine", "project").first():
                    _take_turn(first, own.filter(language=first.language))


def _next_project(waiting: QuerySet[EngineAnswer], after: int) -> int:
    """Projects take turns, by their ids and round again. Returns 0 once none is waiting."""
    projects = waiting.order_by("project_id").values_list("project", flat=True)
    return projects.filter(project__gt=after).first() or projects.first() or 0


def _take_turn(first: EngineAnswer, waiting: QuerySet[EngineAnswer]) -> None:
    engine, project, language = first.engine, first.project, first.language
    use = engine.uses.filter(project=project, languages__contains=[language]).first()
    if use is None:
        waiting.delete()
        return
    own = engine.answers.filter(project=project, language=language)
    halted = own.filter(state=AnswerState.HALTED)
    if recent := halted.filter(changed_at__gt=timezone.now() - REST_AFTER_HALT).first():
        waiting.update(state=recent.state, message=recent.message, changed_at=recent.changed_at)
        return
    size = min(max(KINDS[engine.kind].batch_texts, SHORTEST_TURN), LONGEST_TURN)
    turn = list(waiting.select_related("target__segment")[:size])
    if confirmed := [answer.pk for answer in turn if answer.target.state in DONE]:
        own.filter(pk__in=confirmed).delete()
        return
    try:
        outcome = _ask(first, turn, partial(_watch, use, engine.changed_at, waiting))
    except _Superseded:
        return
    finally:
        waiting.exclude(message="").update(message="")
    _keep(use, waiting, turn, outcome)
    if outcome.sent and not outcome.halted:
        halted.update(state=AnswerState.WAITING, message="")


def _watch(
    use: EngineUse, changed_at: datetime, waiting: QuerySet[EngineAnswer], fault: str
) -> None:
    """Shows why a request takes long, and ends it once the engine is changed or switched off."""
    current = EngineUse.objects.filter(pk=use.pk, engine__changed_at=changed_at)
    if not (current.exists() and waiting.exists()):
        raise _Superseded
    if fault:
        waiting.exclude(message=fault).update(message=fault)


def _ask(
    first: EngineAnswer, turn: Sequence[EngineAnswer], watch: Callable[[str], None]
) -> Outcome:
    engine, project = first.engine, first.project
    try:
        client = _client(engine, engine.changed_at)
        client.watch = watch
        queries = queries_for(project, [each.target for each in turn], client)
        cache = StoredReplies(engine)
        return translate(client, queries, project.source_language, first.language, cache=cache)
    except InputError as error:
        message = str(error)
    except (OperationalError, InterfaceError, _Superseded):
        raise
    except Exception as error:
        log.exception("The engine %s failed", engine)
        message = f"Something went wrong ({type(error).__name__}); see the log."
    return Outcome([[] for _ in turn], message, halted=True)


@transaction.atomic
def _keep(
    use: EngineUse, waiting: QuerySet[EngineAnswer], turn: Sequence[EngineAnswer], outcome: Outcome
) -> None:
    answered = [(a, found) for a, found in zip(turn, outcome.translations, strict=True) if found]
    redraft(use.project, [answer.target_id for answer, _ in answered])
    for answer, translations in answered:
        answer.state, answer.message = AnswerState.ANSWERED, translations[0].warning
        answer.texts = [each.text for each in translations]
        answer.scores = _scores(answer.texts)
    EngineAnswer.objects.bulk_update(
        [a for a, _ in answered], ["state", "texts", "scores", "message"]
    )
    failed = waiting if outcome.halted else waiting.filter(pk__in=[each.pk for each in turn])
    failed.update(
        state=AnswerState.HALTED if outcome.halted else AnswerState.REFUSED,
        message=outcome.error or "The engine gave an empty translation.",
        changed_at=timezone.now(),
    )
    EngineUse.objects.filter(pk=use.pk).update(characters=F("characters") + outcome.sent)


def _scores(texts: Sequence[str]) -> list[float]:
    """One for each text, or none at all."""
    known = [score for score in map(score_of, texts) if score is not None]
    return known if len(known) == len(texts) else []


@lru_cache(maxsize=32)
def _client(engine: OutsideEngine, changed_at: object) -> Engine:
    """Returns the engine's client, kept between turns since it holds the pace and its findings."""
    return client_for(engine)
