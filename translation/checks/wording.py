"""Text that is missing, left untranslated, doubled or too long."""

import re
from collections.abc import Iterator

from engine.languages import base_language
from engine.text.codes import plain
from translation.checks.case import Case, Finding

# Names, formulas and code are rightly left as they are; a run of lower-case words is prose.
PROSE = re.compile(r"(?<!\S)(?:[^\W\d_]{1,40},? ){2}[^\W\d_]{2,40}(?![^\s.,!?:])")
DOUBLED = re.compile(r"(?<![\w'’-])([^\W\d_]{2,40})[ \xa0]+\1(?![\w'’-])", re.IGNORECASE)
CODE_SIGNS = re.compile(r"[=_{}\\]|\w\(|://")


def check_empty(case: Case) -> Iterator[Finding]:
    if not case.target.strip() or (not plain(case.target).strip() and plain(case.source).strip()):
        yield Finding("An empty translation cannot be confirmed.", is_error=True)


def check_untranslated(case: Case) -> Iterator[Finding]:
    text = case.text.strip()
    if base_language(case.language) == base_language(case.source_language):
        return
    if text == case.source_text.strip() and not CODE_SIGNS.search(text):
        runs = PROSE.findall(text)
        if any(sum(word.islower() for word in run.split()) >= 2 for run in runs):
            yield Finding("This is the same as the source.")


def check_repeated_words(case: Case) -> Iterator[Finding]:
    allowed = case.conventions.doubled
    if allowed is None or DOUBLED.search(case.source_text):
        return
    for found in DOUBLED.finditer(case.text):
        # A capital on the second alone begins a name: "the table Table 1".
        is_name = found[0].split()[-1] != found[1] and found[1].islower()
        if found[1].lower() not in allowed and not is_name:
            yield Finding(f"“{found[1]}” stands twice in a row.")


def check_length(case: Case) -> Iterator[Finding]:
    length = len(plain(case.target))
    if case.max_length and length > case.max_length:
        yield Finding(f"{length} characters, where the file allows {case.max_length}.", True)
