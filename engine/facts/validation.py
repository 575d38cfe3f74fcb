"""What can be wrong with a target language's file of facts. See docs/facts.md."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from engine.errors import InputError
from engine.facts.names import AUDIENCES
from engine.facts.patterns import CONDITIONS
from engine.facts.tables import parse_rows
from engine.schemas import conforms

_SECTIONS = {
    "forms": [str],
    "columns": [str],
    "expected": [str],
    "regions": {str: [str]},
    "patterns": {str: str},
    "tables": {str: str},
    "spelling": {
        **dict.fromkeys(("verb", "clitics", "unstressed"), str),
        **dict.fromkeys(("stress", "joint"), (str, str)),
        "stem_changes": [(str, str)],
        **dict.fromkeys(("regular", "compounds", "changes_first"), bool),
    },
    "rule": [dict],
}
_RULE = {
    **dict.fromkeys(("table", "alternative", "lemma", "region", *CONDITIONS), str),
    **dict.fromkeys(("reads", "near", "claims", "then", "probes"), [str]),  # noqa: RUF024
    **dict.fromkeys(("reach", "shift", "cost"), float),
    **dict.fromkeys(("sure", "guess", "unsure", "keep", "head", "any_case", "clitic"), bool),
}
_FOR_CLITICS = {"clitics", "stress", "unstressed", "joint"}


def check_facts(data: Mapping[str, Any], language: str) -> None:
    if problem := next(_problems(data), None):
        raise InputError(f"In a file of facts for {language}, {problem}.")


def _problems(data: Mapping[str, Any]) -> Iterator[str]:
    """Each check relies on those before it, so only the first problem can be asked for."""
    yield from _misfits(data, _SECTIONS, "the file")
    yield from (f"{key} is missing" for key in ("forms", "tables", "rule") if key not in data)
    forms, spelling = data["forms"], data.get("spelling", {})
    for columns in (*data.get("regions", {}).values(), data.get("columns")):
        if columns is not None and (len(columns) != len(AUDIENCES) or set(columns) - set(forms)):
            yield f"the columns {columns} are not {len(AUDIENCES)} of the forms"
    for name, rows in (*data["tables"].items(), ("clitics", spelling.get("clitics", ""))):
        for ending, cells in parse_rows(rows):
            if len(cells) != len(forms):
                yield f"a row of {name!r} has {len(cells)} forms instead of {len(forms)}"
            if ending and ending != "=" and "verb" not in spelling:
                yield f"a row of {name!r} has an ending, but the spelling has no verb"
    yield from _spelling_problems(spelling)
    for number, rule in enumerate(data["rule"], 1):
        yield from _rule_problems(rule, f"rule {number}", data)


def _misfits(table: Mapping[str, Any], schema: Mapping[str, Any], place: str) -> Iterator[str]:
    for key, value in table.items():
        if not conforms({key: value}, schema):
            yield f"{key!r} in {place} is unknown, or holds the wrong kind of value"


def _spelling_problems(spelling: Mapping[str, Any]) -> Iterator[str]:
    if len(set(map(len, spelling.get("stress", ())))) > 1:
        yield "stress needs a plain vowel for each stressed one"
    searches = [(spelling.get(key, ""), "") for key in ("verb", "unstressed")]
    for old, new in (*searches, *spelling.get("stem_changes", ()), spelling.get("joint", ("", ""))):
        try:
            re.sub(old, new, "")
        except (re.error, LookupError, OverflowError, RecursionError):
            yield f"{old!r} in the spelling is not a regular expression that can give {new!r}"


def _rule_problems(rule: Mapping[str, Any], place: str, data: Mapping[str, Any]) -> Iterator[str]:
    yield from _misfits(rule, _RULE, place)
    forms = data["forms"]
    if not {rule.get("table"), rule.get("alternative", rule.get("table"))} <= data["tables"].keys():
        yield f"{place} names none of the tables"
    if set(rule.get("reads", ())) - set(forms):
        yield f"{place} reads a column that is not among the forms"
    if len(rule.get("then", forms)) != len(forms):
        yield f"then in {place} needs an entry for each form"
    if "probes" in rule and len(rule["probes"]) != 2:
        yield f"probes in {place} needs a word for the usual form and one for its alternative"
    if "clitic" in rule and not data.get("spelling", {}).keys() >= _FOR_CLITICS:
        yield f"{place} needs {', '.join(sorted(_FOR_CLITICS))} in the spelling"
