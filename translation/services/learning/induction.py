"""Learning a readable grammar from a project's translations."""

import heapq
import time
import zlib
from collections.abc import Iterable
from dataclasses import asdict

from django.db import transaction

from engine.errors import InputError
from engine.induction.assessment import induce_and_assess
from engine.induction.induce import Listener, Progress, Settings
from engine.text.codes import plain
from translation.language_names import language_name
from translation.models import Job, JobKind, Project
from translation.models.grammar import StoredGrammar
from translation.services.learning.corpora import Pair
from translation.services.learning.training_data import Recipe, ingredients, trainable_languages
from translation.services.resources import grammars
from translation.services.resources.termbase import termbase_of
from translation.services.system import jobs
from translation.services.system.job_arguments import InduceGrammar

# Sentences of these many words show structure, and are still within a small grammar's reach.
FEWEST_WORDS, MOST_WORDS = 3, 12
SECONDS_BETWEEN_REPORTS = 0.3


def last_learnt(project: Project) -> StoredGrammar | None:
    """The latest run's grammar, whether it is finished or not."""
    learnt = project.grammars.exclude(job=None, report=None)
    return learnt.select_related("job").first()


@transaction.atomic
def start_induction(
    project: Project,
    language: str,
    method: str,
    most_pairs: int,
    start: StoredGrammar | None = None,
) -> StoredGrammar:
    project.lock()
    runs = project.jobs.filter(kind=JobKind.INDUCE)
    if runs.filter(state__in=Job.OPEN).exists():
        raise InputError("A grammar is already being learnt for this project.")
    if language not in trainable_languages(project, Recipe()):
        raise InputError(
            f"There is no {language_name(language)} to learn from: "
            "upload a corpus or confirm segments."
        )
    if start and start.language != language:
        raise InputError(f"{start} translates into {language_name(start.language)}.")
    project.grammars.filter(text="").delete()
    runs.delete()
    stored = project.grammars.create(language=language, name=_free_name(project))
    stored.job = jobs.enqueue(
        project, InduceGrammar(stored.pk, method, most_pairs, start.pk if start else None)
    )
    stored.save()
    return stored


def run_induction(job: Job) -> None:
    project, given = job.project, InduceGrammar.of(job)
    stored = project.grammars.filter(pk=given.grammar, text="").first()
    if stored is None:
        return
    start = project.grammars.filter(pk=given.start).first() if given.start else None
    settings = Settings(
        method=given.method,
        nouns=_one_word_terms(project),
        start=grammars.read(start, start.text) if start else None,
    )
    sources = ingredients(project, Recipe(), stored.language)
    pairs = short_sentences((pair for each in sources for pair in each.pairs), given.pairs)
    induced, score = induce_and_assess(
        pairs, project.source_language, stored.language, settings, _listener(job, stored)
    )
    words = {"summary": induced.summary(), "verdict": score.verdict, "is_useful": score.is_useful}
    project.grammars.filter(pk=stored.pk).update(
        text=induced.text, curve=list(induced.curve), report=asdict(score) | words
    )


def short_sentences(pairs: Iterable[Pair], most: int) -> list[Pair]:
    """Samples pairs repeatably, in one pass. Lone words and long sentences only fill it up."""

    def rank(pair: Pair) -> tuple[int, int]:
        words = len(plain(pair[0]).split())
        return max(FEWEST_WORDS - words, words - MOST_WORDS, 0), zlib.crc32(pair[0].encode())

    # Twice as many are kept at first, since a memory repeats itself.
    return list(dict.fromkeys(heapq.nsmallest(2 * most, pairs, key=rank)))[:most]


def _one_word_terms(project: Project) -> list[str]:
    concepts = termbase_of(project).concepts
    terms = (term.text for each in concepts for term in each.terms_in(project.source_language))
    return [text for text in terms if " " not in text]


def _listener(job: Job, stored: StoredGrammar) -> Listener:
    due = 0.0

    def report(progress: Progress) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + SECONDS_BETWEEN_REPORTS
            jobs.report(job, progress.fraction, progress.step)
            StoredGrammar.objects.filter(pk=stored.pk).update(curve=list(progress.curve))

    return report


def _free_name(project: Project) -> str:
    taken = set(project.grammars.values_list("name", flat=True))
    names = (f"Learnt grammar {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
