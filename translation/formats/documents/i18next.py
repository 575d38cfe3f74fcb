"""The keys under which i18next keeps the forms of a plural: `cup_one`, or once `cup_plural`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.languages import base_language
from translation.formats.documents.json_syntax import Node
from translation.formats.documents.messages import plural_forms
from translation.formats.documents.plurals import (
    CATEGORIES,
    Form,
    cldr_forms,
    gettext_plurals,
    parse_plurals,
)
from translation.formats.documents.segments import ReadSpec

_ENDINGS = tuple(CATEGORIES)
_NAMED = re.compile(rf"(.*_|)({'|'.join(CATEGORIES)})", re.DOTALL)
# Where the numbered forms of i18next's third JSON format are not gettext's usual ones.
_OWN_FORMULAS = {
    "cy": "nplurals=4; plural=n==1 ? 0 : n==2 ? 1 : n!=8 && n!=11 ? 2 : 3",
    "fa": "nplurals=1; plural=0",
    "ga": "nplurals=5; plural=n==1 ? 0 : n==2 ? 1 : n<7 ? 2 : n<11 ? 3 : 4",
    "he": "nplurals=4; plural=n==1 ? 0 : n==2 ? 1 : n>10 && n%10==0 ? 2 : 3",
    "lv": "nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2",
    "mt": "nplurals=4; plural=n==1 ? 0 : n==0 || n%100>1 && n%100<11 ? 1 : n%100<20 ? 2 : 3",
    "sl": "nplurals=4; plural=n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0",
}


class Plural(NamedTuple):
    stem: str
    members: dict[str, Node]  # by the name of the source language's form
    forms: Sequence[Form]  # the target language's
    keys: dict[str, str]  # for each of those


def plurals_among(members: Sequence[Node], spec: ReadSpec) -> dict[int, Plural]:
    """The plural that each member of an object belongs to, by the member's position."""
    strings = {member.key: member for member in members if member.text is not None}
    found = [
        *_named(strings, len(members), spec),
        *(_numbered(strings, spec) if spec.version > 1 else ()),
    ]
    positions = {id(member): at for at, member in enumerate(members)} if found else {}
    by_position: dict[int, Plural] = {}
    for plural in found:
        own = sorted(positions[id(member)] for member in plural.members.values())
        is_together = own[-1] - own[0] == len(own) - 1
        is_free = not any(at in by_position for at in own)
        if is_free and (spec.version > 1 or (is_together and "other" in plural.members)):
            by_position |= dict.fromkeys(own, plural)
    return by_position


def _named(strings: dict[str, Node], size: int, spec: ReadSpec) -> Iterator[Plural]:
    groups: dict[str, dict[str, Node]] = defaultdict(dict)
    for key, member in strings.items():
        if key.endswith(_ENDINGS) and (match := _NAMED.fullmatch(key)):
            groups[match[1]][match[2]] = member
    for stem, given in groups.items():
        if (stem or len(given) == size) and _is_plural(given, spec):
            forms = plural_forms(spec, ordinal=stem.endswith("_ordinal_"), zero="zero" in given)
            yield Plural(stem, given, forms, {form.name: stem + form.name for form in forms})


def _is_plural(given: dict[str, Node], spec: ReadSpec) -> bool:
    """A lone `reason_other` is none, and nor are `step_one` and `step_two`."""
    own = {form.name for form in cldr_forms(spec.source_language)}
    if len(given) == 1:
        counts = "count" in (next(iter(given.values())).text or "") and spec.version > 1
        return counts and "other" in given
    # Russian needs its "other" only for fractions.
    return "other" in given or (len(own) > 2 and given.keys() >= own - {"other"} and "few" in own)


def _numbered(strings: dict[str, Node], spec: ReadSpec) -> Iterator[Plural]:
    """Two forms are `cup` and `cup_plural`; any other number of them `cup_0`, `cup_1` and so on."""
    own, forms = _numbered_forms(spec.source_language), _numbered_forms(spec.target_language)
    for key, first in strings.items():
        stem = key.removesuffix("_plural" if len(own) == 2 else "_0")
        if stem == key:
            continue
        keys = _numbered_keys(stem, own)
        if not all(each in strings for each in keys.values()):
            continue
        given = {name: strings[each] for name, each in keys.items() if name in CATEGORIES}
        if len(own) == 2 or "count" in "".join(
            each.text or "" for each in (first, *given.values())
        ):
            yield Plural(f"{stem}_", given, forms, _numbered_keys(stem, forms))


def _numbered_forms(language: str) -> Sequence[Form]:
    own = parse_plurals(_OWN_FORMULAS.get(base_language(language), ""), language)
    return (own or gettext_plurals(language)).forms


def _numbered_keys(stem: str, forms: Sequence[Form]) -> dict[str, str]:
    if len(forms) == 2:
        return {form.name: stem if form.singular else f"{stem}_plural" for form in forms}
    return {form.name: f"{stem}_{number}" for number, form in enumerate(forms)}
