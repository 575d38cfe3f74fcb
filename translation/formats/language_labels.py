"""Languages as files name them: `fr`, `FR_ca`, `French (Canada)`, `Français`, `Target (fr)`."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from babel import Locale
from babel.core import get_global
from babel.localedata import exists

from engine.errors import InputError
from engine.languages import base_language, language_code

_NAMING_LANGUAGES = ("en", "fr", "de", "es", "cs", "it", "pt", "nl", "pl", "ru")
_OWN_NAMES = ("ja", "zh", "ko", "ar", "he", "el", "tr", "uk", "sv", "da", "fi", "hu", "ro", "sk")
_ROLE = re.compile(r"\b(?:source|target|text|terms?|translation)\b", re.I)


@lru_cache(maxsize=4096)
def language_tag(label: str) -> str | None:
    """The usual spelling of a code, whether or not the language is known: `FRA_ca` is `fr-CA`."""
    try:
        base, dash, rest = language_code(label).partition("-")
    except InputError:
        return None
    if len(base) == 3 or base in ("iw", "in"):
        base = get_global("language_aliases").get(base, base).partition("_")[0]
    return base + dash + rest


@lru_cache(maxsize=4096)
def language_of(label: str) -> str | None:
    """The known language that a heading names, by code or by name."""
    label = _ROLE.sub("", " ".join(label[:80].replace("_", " ").split())).strip(" :-.")
    name, detail = re.split(r"\s*[(\[,]|$", label, maxsplit=1)
    language, detail = _known(name), detail.strip(" )]")
    if not detail:
        return language
    if language is None:
        return None if name else language_of(detail)
    if (code := _known(detail)) and base_language(code) == language and code != language:
        return code
    region = _regions().get(detail.casefold())
    return f"{language}-{region}" if region and "-" not in language else language


def closest(wanted: str, available: Iterable[str]) -> str | None:
    """The same variety, else the bare language, else its main variety, else any other."""
    wanted = language_tag(wanted) or wanted
    base, script = base_language(wanted), _script(wanted)
    likely = get_global("likely_subtags").get(base, "").rpartition("_")[2]
    order = {f"{base}-{likely}": 2, base: 1, wanted: 0}
    related = [
        code
        for code in available
        # A bare code says nothing of the script, but zh-CN is no use to one who wants zh-TW.
        if base_language(code) == base and (base in (code, wanted) or _script(code) == script)
    ]
    return min(
        related, key=lambda code: (_script(code) != script, order.get(code, 3)), default=None
    )


def closest_pair(source: str, target: str, available: Iterable[str]) -> tuple[str, str] | None:
    """Two different codes, so that `en-US` into `en-GB` never pairs a text with itself."""
    codes = list(available)
    exact = language_tag(target)
    first = closest(source, [code for code in codes if code != exact])
    second = closest(target, [code for code in codes if code != first])
    return (first, second) if first and second else None


def _script(code: str) -> str:
    if match := re.search(r"-([A-Z][a-z]{3})\b", code):
        return match[1]
    likely = get_global("likely_subtags")
    full = likely.get(code.replace("-", "_")) or likely.get(base_language(code), "_")
    return str(full.split("_")[1])


def _known(label: str) -> str | None:
    if language := _names().get(label.casefold()):
        return language
    code = language_tag(label.replace(" ", "-"))
    well_formed = code and re.fullmatch(r"\w+(-[A-Z][a-z]{3})?(-[A-Z]{2}|-\d{3})?", code)
    if not code or not well_formed or not exists(base_language(code)):
        return None
    script = re.search(r"-([A-Z][a-z]{3})", code)
    return code if script is None or script[1] in Locale("en").scripts else None


@cache
def _names() -> dict[str, str]:
    names = {Locale(code).languages[code].casefold(): code for code in _OWN_NAMES}
    for naming in reversed(_NAMING_LANGUAGES):
        for code, name in Locale(naming).languages.items():
            if len(name) > 3 and exists(base_language(code)):
                names[name.casefold()] = code.replace("_", "-")
    return names


@cache
def _regions() -> dict[str, str]:
    regions = {"uk": "GB", "simplified": "Hans", "traditional": "Hant"}
    for code, name in Locale("en").territories.items():
        regions |= {name.casefold(): code, code.casefold(): code}
    return regions
