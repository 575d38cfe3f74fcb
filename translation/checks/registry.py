"""Every check, by the name under which its faults are stored and filtered."""

import hashlib
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypedDict

from translation.checks import agreement, codes, numbers, punctuation, wording
from translation.checks.case import Case, Finding


class Check(NamedTuple):
    label: str
    run: Callable[[Case], Iterable[Finding]]


class Fault(TypedDict):
    check: str
    message: str
    is_error: bool
    key: str  # the same for as long as the same thing is wrong, so that a dismissal lasts


CHECKS = {
    "empty": Check("Empty text", wording.check_empty),
    "codes": Check("Codes", codes.check_codes),
    "placeholders": Check("Placeholders", codes.check_placeholders),
    "length": Check("Length limit", wording.check_length),
    "decision": Check("Against a decision", agreement.check_decisions),
    "terms": Check("Terms", agreement.check_terms),
    "numbers": Check("Numbers", numbers.check_numbers),
    "untranslated": Check("Untranslated", wording.check_untranslated),
    "consistency": Check("Translated two ways", agreement.check_consistency),
    "repeated": Check("Repeated words", wording.check_repeated_words),
    "punctuation": Check("End punctuation", punctuation.check_end_punctuation),
    "spacing": Check("Spacing", punctuation.check_spacing),
}


def find_faults(case: Case) -> list[Fault]:
    """Errors first. Of an empty text there is only one thing to say."""
    faults: list[Fault] = []
    for name, check in CHECKS.items():
        faults += (_fault(name, finding) for finding in dict.fromkeys(check.run(case)))
        if name == "empty" and faults:
            break
    return sorted(faults, key=lambda fault: not fault["is_error"])


def _fault(check: str, finding: Finding) -> Fault:
    key = hashlib.sha256(f"{check} {finding.message}".encode()).hexdigest()[:12]
    return Fault(check=check, message=finding.message, is_error=finding.is_error, key=key)
