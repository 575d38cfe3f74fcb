"""Languages as people read them."""

import re
from functools import cache

from babel import Locale
from babel.core import get_global

from engine.errors import InputError
from engine.languages import base_language, language_code

_ENGLISH = Locale("en")
_LONGEST_CODE = 35


@cache
def language_name(code: str) -> str:
    """`pt-BR` gives `Portuguese (Brazil)`; an unknown code stands for itself."""
    base, *tags = code.split("-")
    details = [_subtag_names().get(tag.lower(), "") for tag in tags]
    if base not in _ENGLISH.languages or not all(details):
        return code
    return _ENGLISH.languages[base] + (f" ({', '.join(details)})" if details else "")


def language_list(codes: list[str]) -> str:
    names = [language_name(code) for code in codes]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def find_language(label: str) -> str:
    """The code for a code or an English name, such as any that `language_name` gives."""
    label = " ".join(label.split())
    try:
        code = language_code(_code_by_name(label) or label)
    except InputError:
        code = ""
    if base_language(code) not in _ENGLISH.languages or len(code) > _LONGEST_CODE:
        refusal = f"“{label}” is not a language name, or a code such as fr or pt-BR."
        raise InputError(f"{refusal} {_language_of_country(label)}".strip())
    for tag in code.lower().partition("-x-")[0].split("-")[1:]:
        if tag not in _subtag_names():
            name = language_name(base_language(code))
            raise InputError(f"“{label}” is {name}, but {tag.upper()} is no region or script.")
    return code


def split_languages(text: str) -> list[str]:
    """The labels in a typed list. A comma in brackets belongs to a name."""
    return [label for each in re.findall(r"(?:\([^)]*\)|[^,;])+", text) if (label := each.strip())]


def doubt_about(label: str) -> str:
    """A warning for a code that is likelier to be meant as a country, as `se` is. Else empty."""
    code = label.strip().lower()
    is_national = any(_main_language(str(country)) == code for country in _ENGLISH.territories)
    if is_national or code not in _ENGLISH.languages or not (hint := _language_of_country(code)):
        return ""
    return f"“{label.strip()}” is the code of {language_name(code)}. {hint}"


def _code_by_name(label: str) -> str:
    if code := _language_codes().get(label.casefold()):
        return code
    name, _, details = label.casefold().removesuffix(")").partition("(")
    codes = {name.casefold(): tag for tag, name in _subtag_names().items()}
    tags = [codes.get(detail.strip(), detail.strip()) for detail in details.split(",")]
    base = _language_codes().get(name.strip())
    return "-".join([base, *tags]) if base and details else ""


def _language_of_country(label: str) -> str:
    country, language = _ENGLISH.territories.get(label.upper()), _main_language(label.upper())
    if not country or language in ("", label.lower()):
        return ""
    return f"For {country}, you may mean {language_name(language)} ({language})."


def _main_language(territory: str) -> str:
    spoken = get_global("territory_languages").get(territory, {})
    ranked = (
        (bool(each["official_status"]), each["population_percent"] or 0, code)
        for code, each in spoken.items()
    )
    return max(ranked, default=(False, 0, ""))[2].partition("_")[0]


@cache
def _language_codes() -> dict[str, str]:
    return {name.casefold(): code for code, name in _ENGLISH.languages.items()}


@cache
def _subtag_names() -> dict[str, str]:
    """The names of regions, scripts and variants, by their lower-case subtags."""
    names = {**_ENGLISH.variants, **_ENGLISH.scripts, **_ENGLISH.territories}
    return {tag.lower(): name for tag, name in names.items() if tag not in ("ZZ", "Zzzz")}
