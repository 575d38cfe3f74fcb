"""Languages as people read them."""

from functools import cache

from babel import Locale, UnknownLocaleError

from engine.errors import InputError
from engine.languages import base_language, language_code


@cache
def language_name(code: str) -> str:
    """`pt-BR` gives `Portuguese (Brazil)`; an unknown code stands for itself."""
    english = Locale("en")
    if code == base_language(code):
        return english.languages.get(code, code)
    try:
        return Locale.parse(code, sep="-").get_display_name(english) or code
    except (UnknownLocaleError, ValueError):
        return code


def language_list(codes: list[str]) -> str:
    names = [language_name(code) for code in codes]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def find_language(label: str) -> str:
    """The code for a code or an English name."""
    known = Locale("en").languages
    by_name = {name.casefold(): code for code, name in known.items()}
    try:
        code = language_code(by_name.get(label.strip().casefold(), label))
    except InputError:
        code = ""
    if base_language(code) not in known or len(code) > 35:
        raise InputError(
            f"“{label.strip()}” is not a language name, or a code such as fr or pt-BR."
        )
    return code
