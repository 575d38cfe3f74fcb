"""The plural forms of a language: CLDR's categories, and gettext's numbered forms."""

import gettext
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from babel import Locale
from babel.messages.plurals import PLURALS

from engine.languages import base_language
from engine.languages.cldr import locale_of
from translation.formats.documents.inline import Mark, Token

CATEGORIES = ("zero", "one", "two", "few", "many", "other")
MAX_FORMS = 20

_INTEGERS = range(1001)
_MILLIONS = (1_000_000, 2_000_000)  # French and Spanish have a form for these; gettext has none
_FRACTIONS = (Decimal("0.5"), Decimal("1.5"), Decimal("2.5"))
_HEADER = re.compile(r"nplurals\s*=\s*(\d{1,3})\s*;\s*plural\s*=\s*([^;]+)")


@dataclass(frozen=True)
class Form:
    name: str
    label: str  # the name and some numbers that take this form
    singular: bool  # whether it translates the singular of a two-form source
    is_rare: bool  # whether so few numbers take it that it can do without the number


@dataclass(frozen=True)
class GettextPlurals:
    header: str
    forms: tuple[Form, ...]


@lru_cache(maxsize=256)
def cldr_forms(language: str, ordinal: bool = False) -> tuple[Form, ...]:
    numbers = defaultdict[str, list[int | Decimal]](list)
    rule = _locale(language).ordinal_form if ordinal else _locale(language).plural_form
    for number in _INTEGERS if ordinal else (*_INTEGERS, *_MILLIONS, *_FRACTIONS):
        numbers[rule(number)].append(number)
    names = [name for name in CATEGORIES if name in numbers or name == "other"]
    return tuple(_form(name, numbers[name]) for name in names)


def is_for_millions(label: str) -> bool:
    return label.startswith(f"many: {_MILLIONS[0]},")


def lacks_number(form: Form, tokens: Iterable[Token], placeholders: Iterable[Mark]) -> bool:
    """Whether a form for many numbers has a text like "One file", unlike the general plural."""
    own = {token.start for token in tokens if isinstance(token, Mark)}
    return not form.is_rare and any(mark.start not in own for mark in placeholders)


@lru_cache(maxsize=256)
def gettext_plurals(language: str) -> GettextPlurals:
    fallback = PLURALS.get(base_language(language), (2, "(n != 1)"))
    count, formula = PLURALS.get(language.replace("-", "_"), fallback)
    if "1000000" in formula and count == 3:
        count, formula = 2, "(n > 1)" if gettext.c2py(formula)(0) == 0 else "(n != 1)"
    plurals = parse_plurals(f"nplurals={count}; plural={formula};", language)
    return plurals or gettext_plurals("en")


def parse_plurals(header: str, language: str) -> GettextPlurals | None:
    """The forms that a Plural-Forms header declares, or None if it is a template's or invalid."""
    match = _HEADER.search(header)
    if not match or not 0 < int(match[1]) <= MAX_FORMS:
        return None
    numbers = defaultdict[int, list[int]](list)
    try:
        choose = gettext.c2py(match[2].strip())
        for number in _INTEGERS:
            numbers[choose(number)].append(number)
    except (ValueError, SyntaxError, ZeroDivisionError):
        return None
    forms: dict[str, Form] = {}
    for index in range(int(match[1])):
        name = _category(numbers[index], language, only=match[1] == "1")
        name = next(name for name in (name, "other", f"form{index}") if name not in forms)
        forms[name] = _form(name, numbers[index])
    return GettextPlurals(header, tuple(forms.values()))


def _category(numbers: list[int], language: str, only: bool) -> str:
    if 1 in numbers and not only:
        return "one"
    name = _locale(language).plural_form(numbers[len(numbers) // 2]) if numbers else "other"
    return "other" if name == "one" or only else name


def _form(name: str, numbers: Iterable[int | Decimal]) -> Form:
    examples = [str(number) for number in numbers]
    shown = ", ".join(examples[:4] + ["…"] * (len(examples) > 4))
    return Form(
        name,
        f"{name}: {shown}" if shown else name,
        name == "one",
        name != "many" and len(examples) < 5,
    )


def _locale(language: str) -> Locale:
    return locale_of(language) or Locale("en")
