"""How models name languages: `de`, `deu`, `cmn_Hant`, or a group such as `zlw` or `ROMANCE`."""

from collections.abc import Iterable

from babel import Locale
from babel.core import get_global

from engine.languages import base_language

_SAME = {"no": "nb", "nor": "nb", "fil": "tl", "tgl": "tl", "pob": "pt", "jap": "ja"}


def short_code(name: str) -> str:
    """The two-letter code, where the language has one: `deu` and `de-AT` both give `de`."""
    base = base_language(name)
    if base in _SAME or len(base) == 2:
        return _SAME.get(base, base)
    return base_language(get_global("language_aliases").get(base, base))


def may_name(name: str, language: str) -> bool:
    """Whether a model's `name` for one of its sides is `language`, or a group that may hold it."""
    codes = {short_code(each) for each in name.split("+")}
    is_group = "_" in name or not all(len(code) == 2 for code in codes)
    return is_group or short_code(language) in codes


def language_token(tokens: Iterable[str], language: str) -> str | None:
    """Of tokens such as `>>por<<`, the one closest to a language in region and script."""
    wanted = _subtags(language) | _likely_script(language)

    def closeness(token: str) -> tuple[int, int, bool]:
        name = token.strip("<>").replace("pob", "pt_BR")
        subtags = _subtags(name)
        return len(subtags & wanted), -len(subtags - wanted), name.startswith("cmn")

    fitting = (each for each in tokens if short_code(each.strip("<>")) == short_code(language))
    return max(sorted(fitting), key=closeness, default=None)


def english_name(language: str) -> str:
    return Locale("en").languages.get(short_code(language), language)


def _subtags(code: str) -> set[str]:
    return set(code.lower().replace("-", "_").split("_")[1:])


def _likely_script(language: str) -> set[str]:
    subtags, likely = _subtags(language), get_global("likely_subtags")
    if any(len(subtag) == 4 for subtag in subtags):
        return set()
    full = likely.get(language.replace("-", "_")) or likely.get(base_language(language), "")
    return {subtag for subtag in _subtags(full) if len(subtag) == 4}
