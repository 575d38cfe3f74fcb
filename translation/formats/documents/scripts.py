"""What a language's script asks of a document: its direction, and spaces between sentences."""

import unicodedata
from functools import cache

from babel.core import get_global

from engine.languages import base_language

_RIGHT_TO_LEFT = frozenset({"Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"})
# Thai and its neighbours put no space between words, but do put one between sentences.
_UNSPACED = frozenset({"Hani", "Hans", "Hant", "Jpan", "Yiii"})
_COMPLEX = frozenset(
    {"Beng", "Deva", "Gujr", "Guru", "Khmr", "Knda", "Laoo", "Mlym", "Mymr", "Orya", "Sinh"}
    | {"Taml", "Telu", "Thai", "Tibt"}
)


@cache
def script_and_region(language: str) -> tuple[str, str]:
    """Those that the code names, or else the likeliest by CLDR: `fa` gives `Arab` and `IR`."""
    base, subtags = base_language(language), language.split("-")[1:]
    script = next((tag for tag in subtags if len(tag) == 4 and tag.isalpha()), "")
    region = next((tag for tag in subtags if len(tag) in (2, 3)), "")
    table = get_global("likely_subtags")
    likely = table.get(f"{base}_{script or region}") or table.get(base) or "und_Latn_"
    return script or likely.split("_")[1], region or likely.split("_")[2]


def locale_of(language: str) -> str:
    """With a region, which office programs need to choose a dictionary: `fr` gives `fr-FR`."""
    base, (script, region) = base_language(language), script_and_region(language)
    base = {"no": "nb"}.get(base, base)
    # Office names the script only for languages that it has in two.
    named = script if base in ("az", "bs", "sr", "uz") else ""
    return "-".join(filter(None, [base, named, "SA" if language == "ar" else region]))


def is_right_to_left(language: str) -> bool:
    return script_and_region(language)[0] in _RIGHT_TO_LEFT


def new_direction(source_language: str, target_language: str) -> str:
    """`rtl` or `ltr` if the translation runs the other way than its source, else nothing."""
    source, target = map(is_right_to_left, (source_language, target_language))
    return "" if source == target else "rtl" if target else "ltr"


def script_class(language: str) -> str:
    """`western`, `asian` or `complex`: office programs keep a font and a language for each."""
    script = script_and_region(language)[0]
    if script in _UNSPACED or script == "Kore":
        return "asian"
    return "complex" if script in _RIGHT_TO_LEFT | _COMPLEX else "western"


def is_unspaced(character: str) -> bool:
    """Whether it is Chinese or Japanese. Korean is as wide, but has spaces."""
    is_wide = bool(character) and unicodedata.east_asian_width(character) in ("W", "F")
    return is_wide and not unicodedata.name(character, "").startswith("HANGUL")


def space_between(space: str, before: str, after: str, source: str, target: str) -> str:
    """What follows a translated sentence, where `space` followed its source.

    `before` is the translation, and `after` is the next sentence if that stays untranslated.
    """
    was_spaced, is_spaced = (
        script_and_region(code)[0] not in _UNSPACED for code in (source, target)
    )
    if was_spaced == is_spaced:
        return space
    if is_spaced:
        return " " if not space.strip("\u3000") and not before[-1:].isspace() else space
    return space.strip(" ") if not after or is_unspaced(before[-1:]) else space
