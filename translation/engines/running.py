"""Asking an engine: masked, in batches, from the cache where possible, and never raising."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from engine.languages import language_code
from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import Engine, LanguagePair, Query, score_of, scored
from translation.engines.masking import REPAIRED, Mask, Translation
from translation.formats.safe_xml import ILLEGAL_IN_XML
from translation.language_names import language_name

_KEY_VERSION = 1
_MOST_REFUSALS_IN_A_ROW = 5


class Cache(Protocol):
    """Django's caches have this shape. Keys are 64 hexadecimal digits."""

    def get_many(self, keys: list[str], /) -> Mapping[str, list[str]]: ...

    def set_many(self, answers: dict[str, list[str]], /) -> object: ...


@dataclass(frozen=True)
class Outcome:
    translations: list[list[Translation]]  # for each query, best first; empty where there is none
    error: str = ""  # why some have none
    sent: int = 0  # characters that the engine translated, and may charge for
    halted: bool = False  # whether the fault is the engine's, so that other texts would fail too


def translate(
    engine: Engine,
    queries: Sequence[Query],
    source_language: str,
    target_language: str,
    *,
    cache: Cache | None = None,
    progress: Callable[[float], None] | None = None,
) -> Outcome:
    """Whatever was answered before a fault is kept. Raise in `progress` to cancel."""
    pair = LanguagePair(language_code(source_language), language_code(target_language))
    masks = [Mask(query.text, engine.reads_tags_in(pair)) for query in queries]
    masked = [replace(query, text=mask.text) for query, mask in zip(queries, masks, strict=True)]
    run, keys = _Run(engine, pair, cache, progress), list[str]()
    halted = False
    try:
        if not engine.supports(pair):
            source, target = map(language_name, pair)
            raise EngineError(f"This engine does not translate {source} into {target}.")
        keys = [cache_key(engine, query, pair) for query in masked]
        run.answer({k: q for k, q, mask in zip(keys, masked, masks, strict=True) if mask.has_words})
    except EngineError as error:
        run.error, halted = str(error), True
        engine.forget()
    answers = [run.answers.get(key, []) for key in keys] or [[] for _ in queries]
    translations = [
        _restored(mask, texts, pair) if mask.has_words else [Translation(query.text)]
        for query, mask, texts in zip(queries, masks, answers, strict=True)
    ]
    return Outcome(translations, run.error, run.sent, halted)


def try_out(engine: Engine, source_language: str, target_language: str, text: str) -> str:
    """For a “Test” button: one try, past the cache. Raises `EngineError`."""
    retries, engine.retries = engine.retries, False
    outcome = translate(engine, [Query(text)], source_language, target_language)
    engine.retries = retries
    if not outcome.translations[0]:
        raise EngineError(outcome.error or "The engine gave an empty translation.")
    return outcome.translations[0][0].text


def cache_key(engine: Engine, masked: Query, pair: LanguagePair) -> str:
    """The same in every process and release, and after a change of key or time limit."""
    parts = [
        _KEY_VERSION,
        engine.kind,
        engine.identity(),
        pair,
        masked.text,
        engine.conditions(masked),
    ]
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _restored(mask: Mask, answers: list[str], pair: LanguagePair) -> list[Translation]:
    """Those whose codes came back whole go first."""
    restored = [
        each._replace(text=scored(each.text, score_of(answer)))
        for answer in answers
        if (each := mask.restore(answer, pair))
    ]
    return sorted(dict.fromkeys(restored), key=lambda each: each.warning == REPAIRED)


def _storable(text: str) -> str:
    return scored(ILLEGAL_IN_XML.sub("", text), score_of(text))


class _Run:
    def __init__(
        self,
        engine: Engine,
        pair: LanguagePair,
        cache: Cache | None,
        progress: Callable[[float], None] | None,
    ) -> None:
        self._engine, self._pair, self._cache, self._progress = engine, pair, cache, progress
        self.answers: dict[str, list[str]] = {}
        self.error, self.sent, self._refusals = "", 0, 0

    def answer(self, queries: dict[str, Query]) -> None:
        if self._cache is not None:
            self.answers.update(self._cache.get_many(list(queries)))
        batches = list(self._batches({k: q for k, q in queries.items() if k not in self.answers}))
        for done, batch in enumerate(batches, 1):
            self._ask(batch)
            if self._progress:
                self._progress(done / len(batches))

    def _batches(self, queries: dict[str, Query]) -> Iterator[dict[str, Query]]:
        engine, filling = self._engine, dict[str, dict[str, Query]]()
        for key, query in queries.items():
            conditions = json.dumps(engine.conditions(query))
            batch = filling.setdefault(conditions, {})
            size = sum(len(each.text) for each in (*batch.values(), query))
            if batch and (len(batch) == engine.batch_texts or size > engine.batch_characters):
                yield batch
                batch = filling[conditions] = {}
            batch[key] = query
        yield from filling.values()

    def _ask(self, batch: dict[str, Query]) -> None:
        """A refused batch is halved, until the text at fault is alone and can be left out."""
        try:
            self._keep(batch, self._engine.translate_batch(list(batch.values()), self._pair))
        except BatchRefused as refusal:
            if len(batch) == 1:
                self._note(refusal)
                return
            items = list(batch.items())
            self._ask(dict(items[: len(items) // 2]))
            self._ask(dict(items[len(items) // 2 :]))

    def _keep(self, batch: dict[str, Query], answers: list[list[str]]) -> None:
        if len(answers) != len(batch) or not all(isinstance(t, str) for a in answers for t in a):
            raise EngineError("The engine did not answer with a translation for each text.")
        self.sent += sum(len(query.text) for query in batch.values())
        storable = (list(map(_storable, texts)) for texts in answers)
        found = {
            k: texts for k, texts in zip(batch, storable, strict=True) if "".join(texts).strip()
        }
        self.answers.update(found)
        if found:
            self._refusals = 0
            if self._cache is not None:
                self._cache.set_many(found)
        if len(found) < len(batch):
            self._note(BatchRefused("The engine gave an empty translation."))

    def _note(self, refusal: BatchRefused) -> None:
        self.error, self._refusals = str(refusal), self._refusals + 1
        if self._refusals >= _MOST_REFUSALS_IN_A_ROW:
            raise EngineError(self.error)
