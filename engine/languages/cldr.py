"""What Unicode's CLDR says about a language and region, through Babel."""

from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global, parse_locale

from engine.languages import base_language

_WITHOUT_SPACES = {"Hans", "Hant", "Jpan", "Thai", "Laoo", "Khmr", "Mymr", "Tibt", "Yiii"}


@lru_cache(maxsize=512)
def locale_of(language: str) -> Locale | None:
    """The nearest locale that CLDR has: `fr-XX` gives `fr`."""
    subtags = language.replace("_", "-").split("-")
    for length in range(len(subtags), 0, -1):
        try:
            return Locale.parse("_".join(subtags[:length]))
        except (UnknownLocaleError, ValueError):
            continue
    return None


@lru_cache(maxsize=512)
def script_of(language: str) -> str:
    """The ISO 15924 code of the script that the tag names, or else of the usual one."""
    named = [tag for tag in language.replace("_", "-").split("-")[1:] if len(tag) == 4]
    if named and named[0].isalpha():
        return named[0].title()
    locale = locale_of(language)
    likely = get_global("likely_subtags").get(base_language(language), "und_Latn")
    return (locale and locale.script) or parse_locale(likely)[2] or "Latn"


def has_spaces(language: str) -> bool:
    """Whether spaces set the language's words apart."""
    return script_of(language) not in _WITHOUT_SPACES
