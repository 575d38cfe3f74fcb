"""Running a project's neural model once for each question, and keeping what it answered."""

import hashlib
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from django.db import transaction

from engine.compiled import Floats
from engine.interfaces import Candidate, Request, ScoredWord
from translation.model_server.client import ModelUnavailable
from translation.models import Project
from translation.models.neural import Generation, NeuralUse
from translation.services.resources.neural import neural_use, remote_model, tuned_version

_Question = TypeVar("_Question")


class StoredModel:
    """A Generator and Scorer that answers from the database where it can.

    Call it outside any transaction. A model that fails is rested, and its error shown, so that
    other origins go on drafting. Unless it `may_run`, only what is stored is given.
    """

    def __init__(self, project: Project, use: NeuralUse, *, may_run: bool) -> None:
        self._use, self._model = use, remote_model(project, use)
        self._in_use, self._tuned = project.model_id, tuned_version(project, use)
        self._may_run, self.error = may_run and not use.run_error, use.run_error

    @property
    def is_working(self) -> bool:
        return self._may_run

    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        def run(new: list[Request]) -> list[Any]:
            return [[[c.text, c.origin, c.score] for c in own] for own in self._model.generate(new)]

        # Other languages' text is no part of the key: it changes with every confirmation.
        keys = [("generate", each.source, each.prefix, each.required) for each in requests]
        return [
            [Candidate(text, origin, score=score) for text, origin, score in answer]
            for answer in self._answers(requests, keys, run)
        ]

    def scored_words(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[ScoredWord, ...]]:
        answers = self._answers(pairs, [("score", *p) for p in pairs], self._model.scored_words)
        return [tuple(ScoredWord(*word) for word in words) for words in answers]

    def word_scores(self, pairs: Sequence[tuple[str, str]]) -> list[Floats]:
        """Not stored, and so safe in any thread. Empty if the model cannot run."""
        with suppress(ModelUnavailable):
            return self._model.word_scores(pairs) if self._may_run else []
        return []

    def _answers(
        self,
        questions: Sequence[_Question],
        keys: Sequence[object],
        run: Callable[[list[_Question]], Sequence[Any]],
    ) -> list[Any]:
        """One for each question: an empty one if it is not stored and the model cannot run."""
        digests = list(map(self._digest, keys))
        rows = self._use.generations.filter(digest__in=digests)
        known = dict(rows.values_list("digest", "answer"))
        new = {d: each for d, each in zip(digests, questions, strict=True) if d not in known}
        if new and self._may_run:
            unchanged = NeuralUse.objects.filter(pk=self._use.pk, model=self._use.model_id)
            try:
                known |= zip(new, run(list(new.values())), strict=True)
            except ModelUnavailable as error:
                self._may_run, self.error = False, str(error)
                # A version that is only being scored must not rest the model that drafts.
                unchanged.filter(project__model=self._in_use).update(run_error=self.error)
            else:
                made = [
                    Generation(use=self._use, version=self._tuned, digest=each, answer=known[each])
                    for each in sorted(new)
                ]
                with transaction.atomic():
                    if unchanged.select_for_update(no_key=True).exists():
                        Generation.objects.bulk_create(made, ignore_conflicts=True)
        return [known.get(digest, ()) for digest in digests]

    def _digest(self, key: object) -> str:
        models = [self._tuned.folder] if self._tuned else [model.pk for model in self._use.route]
        return hashlib.sha256(json.dumps([models, key]).encode()).hexdigest()


def stored_model_for(project: Project, language: str, *, may_run: bool) -> StoredModel | None:
    use = neural_use(project, language)
    return StoredModel(project, use, may_run=may_run) if use else None
