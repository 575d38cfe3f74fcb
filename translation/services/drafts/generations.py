"""Running a project's neural model once for each request, and keeping what it made."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from engine import origins
from engine.interfaces import Candidate, Generator, Request
from translation.model_server.client import ModelUnavailable
from translation.models import Project
from translation.models.neural import Generation, NeuralUse
from translation.services.resources.neural import neural_use, remote_model


class StoredGenerator:
    """A Generator that answers from the database where it can. Call it outside any transaction.

    A model that fails is rested, and its error shown, so that other drafts go on. With no
    `model`, only what is stored is given.
    """

    def __init__(self, use: NeuralUse, model: Generator | None, trust: float) -> None:
        self._use, self._model, self._trust = use, model, trust

    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        digests = [self._digest(request) for request in requests]
        rows = self._use.generations.filter(digest__in=digests)
        stored = dict(rows.values_list("digest", "candidates"))
        new = {d: request for d, request in zip(digests, requests, strict=True) if d not in stored}
        stored |= self._run(new)
        return [[_from_json(each, self._trust) for each in stored.get(d, ())] for d in digests]

    def _run(self, requests: dict[str, Request]) -> dict[str, list[dict[str, Any]]]:
        if not (requests and self._model):
            return {}
        use = self._use
        unchanged = NeuralUse.objects.filter(pk=use.pk, model=use.model_id)
        try:
            made = self._model.generate(list(requests.values()))
        except ModelUnavailable as error:
            unchanged.update(run_error=str(error))
            self._model = None
            return {}
        found = {d: list(map(_to_json, own)) for d, own in zip(requests, made, strict=True)}
        with transaction.atomic():
            if unchanged.select_for_update(no_key=True).exists():
                rows = [Generation(use=use, digest=d, candidates=found[d]) for d in sorted(found)]
                Generation.objects.bulk_create(rows, ignore_conflicts=True)
        return found

    def _digest(self, request: Request) -> str:
        """Other languages' text is left out: it changes with every confirmation."""
        models = [model.pk for model in self._use.route]
        parts = [models, request.source, request.prefix, request.required]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def generators_for(
    project: Project, language: str, trusts: Mapping[str, float], *, may_run: bool
) -> list[Generator]:
    """For `Resources.generators`."""
    use = neural_use(project, language)
    if use is None:
        return []
    model = remote_model(project, use) if may_run and not use.run_error else None
    return [StoredGenerator(use, model, trusts.get(origins.NEURAL, 1.0))]


def _to_json(candidate: Candidate) -> dict[str, Any]:
    return {"text": candidate.text, **vars(candidate)}


def _from_json(stored: dict[str, Any], trust: float) -> Candidate:
    measures = dict(stored)
    candidate = Candidate(measures.pop("text"), origins.NEURAL, trust)
    vars(candidate).update(measures)
    return candidate
