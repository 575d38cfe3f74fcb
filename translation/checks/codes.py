"""Codes, and placeholders that stand in the text itself."""

import re
from collections import Counter
from collections.abc import Iterator

from engine.text.codes import Code, find_codes, is_well_nested
from translation.checks.case import Case, Finding

LINE_BREAK = re.compile(r"<(w:)?br\b|\s*$", re.IGNORECASE)
PLACEHOLDER = re.compile(
    r"(?<![\d%])%(?:\d+\$|\(\w{1,60}\))?[sd](?![a-z])|\{\{ ?[\w.]{1,60} ?\}\}|\$?\{\w{1,60}\}",
    re.ASCII,
)
ARGUMENT_NUMBER = re.compile(r"(?<=%)\d+\$")


def check_codes(case: Case) -> Iterator[Finding]:
    if not is_well_nested(case.target):
        yield Finding("A pair of codes is incomplete, or in the wrong order.", is_error=True)
        return
    used = Counter(code.tag for code in find_codes(case.target))
    for tag in used:
        if tag not in case.source and tag not in case.codes and not tag.startswith("</"):
            yield Finding(f"The code {tag.strip('<gx/>')} is not in the source.", is_error=True)
    for code in find_codes(case.source):
        name = _name(code, case)
        if code.kind != "close" and not used[code.tag]:
            yield Finding(f"The code {name} is missing.", not _may_be_left_out(code, case))
        elif code.kind != "close" and used[code.tag] > 1:
            yield Finding(f"The code {name} is there twice.", is_error=code.kind == "open")


def check_placeholders(case: Case) -> Iterator[Finding]:
    wanted, used = _placeholders(case.source_text), _placeholders(case.text)
    for placeholder in wanted - used:
        yield Finding(f"The placeholder {placeholder} is missing.")
    for placeholder in used - wanted:
        yield Finding(f"The placeholder {placeholder} is not in the source.")


def _placeholders(text: str) -> Counter[str]:
    return Counter(ARGUMENT_NUMBER.sub("", found) for found in PLACEHOLDER.findall(text))


def _name(code: Code, case: Case) -> str:
    markup = case.codes.get(code.tag, "").strip()
    return markup if 0 < len(markup) <= 30 else str(code.number)


def _may_be_left_out(code: Code, case: Case) -> bool:
    """A plural form may spell its number out, and lines break where the language needs it."""
    markup = case.codes.get(code.tag)
    return code.kind == "lone" and (case.is_plural or bool(markup and LINE_BREAK.match(markup)))
