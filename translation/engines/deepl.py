"""DeepL's API, version 2."""

from collections.abc import Sequence

from translation.engines.errors import EngineError
from translation.engines.interface import LanguagePair, Query
from translation.engines.settings import PACE, Setting, timeout
from translation.engines.varieties import is_traditional_chinese, service_language, subtags
from translation.engines.web_service import Reply, WebService

# The `prefer_` forms are no error for a language that has no formality.
_FORMALITY = {"default": "default", "formal": "prefer_more", "familiar": "prefer_less"}
_QUOTA_EXCEEDED = 456
# From DeepL's table of languages. The others, and FR-CA and DE-CH, take plain text only.
_WITH_TAG_HANDLING = {
    *("AR", "BG", "CS", "DA", "DE", "EL", "EN", "EN-GB", "EN-US", "ES", "ES-419", "ET", "FI", "FR"),
    *("HU", "ID", "IT", "JA", "KO", "LT", "LV", "NB", "NL", "PL", "PT", "PT-BR", "PT-PT", "RO"),
    *("RU", "SK", "SL", "SV", "TR", "UK", "ZH", "ZH-HANS", "ZH-HANT"),
}
_VARIETIES = {"fr": {"CA": "FR-CA"}, "de": {"CH": "DE-CH", "LI": "DE-CH"}}
_OWN_CODES = {"ku": "KMR", "kok": "GOM"}


class DeepL(WebService):
    kind, label = "deepl", "DeepL"
    summary = "The free or the paid API, with a choice of formal or familiar address."
    settings = (
        Setting("key", "Key", "secret", required=True),
        Setting(
            "formality",
            "Form of address",
            "choice",
            "default",
            help="Where no revisor has settled it.",
            choices=tuple(_FORMALITY),
        ),
        Setting("address", "Address", "address", help="Leave it empty for DeepL's own."),
        timeout(30),
        PACE,
    )
    reads_tags = True
    # A request may hold 50 texts and 128 KiB; a character takes six bytes of JSON at most.
    batch_texts, batch_characters = 50, 20_000

    @property
    def address(self) -> str:
        host = "api-free.deepl.com" if self.values["key"].endswith(":fx") else "api.deepl.com"
        return self.values["address"].removesuffix("/v2") or f"https://{host}"

    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        payload: dict[str, object] = {
            "text": [query.text for query in queries],
            "source_lang": source_code(pair.source),
            "target_lang": target_code(pair.target),
            "formality": self.conditions(queries[0]),
            "split_sentences": "nonewlines",  # the lines of a subtitle are one sentence
            "preserve_formatting": True,
        }
        if self.reads_tags_in(pair):
            payload |= {"tag_handling": "xml", "outline_detection": False}
        headers = {"Authorization": f"DeepL-Auth-Key {self.values['key']}"}
        answer = self.call(f"{self.address}/v2/translate", payload, headers)
        try:
            return [[each["text"]] for each in answer["translations"]]
        except (LookupError, TypeError):
            raise self.malformed() from None

    def reads_tags_in(self, pair: LanguagePair) -> bool:
        return {source_code(pair.source), target_code(pair.target)} <= _WITH_TAG_HANDLING

    def conditions(self, query: Query) -> str:
        return _FORMALITY[query.formality or self.values["formality"]]

    def refusal(self, reply: Reply) -> EngineError:
        if reply.status == _QUOTA_EXCEEDED:
            return EngineError("The DeepL account has used up its quota of characters.")
        return super().refusal(reply)


def source_code(language: str) -> str:
    base = service_language(language)
    return _OWN_CODES.get(base, base.upper())


def target_code(language: str) -> str:
    base, tags = service_language(language), subtags(language)
    if base == "en":
        return "EN-US" if tags <= {"US", "CA"} else "EN-GB"
    if base == "pt":
        return "PT-BR" if "BR" in tags else "PT-PT"
    if base == "zh":
        return "ZH-HANT" if is_traditional_chinese(language) else "ZH-HANS"
    if base == "es" and tags - {"ES"}:
        return "ES-419"
    varieties = _VARIETIES.get(base, {})
    return next((varieties[tag] for tag in tags if tag in varieties), source_code(language))
