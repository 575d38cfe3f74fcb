"""A LibreTranslate server."""

from collections.abc import Sequence
from functools import cached_property

from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import LanguagePair, Query
from translation.engines.settings import PACE, VARIANTS, Setting, timeout
from translation.engines.varieties import argos_codes
from translation.engines.web_service import Reply, WebService, error_message
from translation.language_names import language_name


class _TooManyAlternatives(EngineError):
    pass


class LibreTranslate(WebService):
    kind, label = "libretranslate", "LibreTranslate"
    summary = "An open-source service that you host yourself, or a public one."
    settings = (
        Setting(
            "address", "Address", "address", required=True, help="Such as http://localhost:5000"
        ),
        Setting("key", "Key", "secret", help="If the server asks for one."),
        VARIANTS,
        timeout(60),
        PACE,
    )
    # Each server sets its own limits; a batch that exceeds them is halved.
    batch_texts, batch_characters = 16, 2000
    _most_alternatives = VARIANTS.bounds[1]

    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        wanted = min(int(self.values["variants"]) - 1, self._most_alternatives)
        payload = {
            "q": [query.text for query in queries],
            "source": self._code(pair.source),
            "target": self._code(pair.target),
            "format": "text",
            "alternatives": wanted,
        }
        key = {"api_key": self.values["key"]} if self.values["key"] else {}
        try:
            answer = self.call(f"{self.values['address']}/translate", payload | key)
        except _TooManyAlternatives:
            if not wanted:
                raise
            self._most_alternatives = wanted - 1
            return self.translate_batch(queries, pair)
        if not isinstance(answer, dict) or not isinstance(answer.get("translatedText"), list):
            raise self.malformed()
        best = answer["translatedText"]
        others = answer.get("alternatives") or [[]] * len(best)  # older servers have none
        if not isinstance(others, list) or not all(isinstance(each, list) for each in others):
            raise self.malformed()
        return [[first, *rest] for first, rest in zip(best, others, strict=False)]

    def refusal(self, reply: Reply) -> EngineError:
        if reply.status == 400 and "exceeds text limit" in error_message(reply.content):
            return BatchRefused("The text is longer than this LibreTranslate server allows.")
        if reply.status == 400 and "alternatives" in error_message(reply.content):
            return _TooManyAlternatives(str(super().refusal(reply)))
        return super().refusal(reply)

    def forget(self) -> None:
        vars(self).pop("_languages", None)

    def _code(self, language: str) -> str:
        for code in argos_codes(language):
            if code in self._languages:
                return code
        raise EngineError(f"This LibreTranslate server does not have {language_name(language)}.")

    @cached_property
    def _languages(self) -> set[str]:
        try:
            return {each["code"] for each in self.call(f"{self.values['address']}/languages")}
        except (LookupError, TypeError):
            raise self.malformed() from None
