"""Agreement with the termbase, with other segments, and with what has been decided."""

from collections.abc import Iterator

from engine.lexicon.term_usage import term_faults
from engine.text.codes import plain
from translation.checks.case import Case, Finding


def check_terms(case: Case) -> Iterator[Finding]:
    if case.termbase is None:
        return
    languages = case.source_language, case.language
    for fault in term_faults(case.termbase, case.source, case.target, *languages):
        source = plain(case.source[fault.source.start : fault.source.end])
        expected = " or ".join(f"“{term.text}”" for term in fault.expected[:3])
        if fault.used:
            advice = f"; use {expected}" if expected else ""
            yield Finding(f"“{fault.used.text}” is forbidden for “{source}”{advice}.")
        else:
            yield Finding(f"The termbase has {expected} for “{source}”.")


def check_consistency(case: Case) -> Iterator[Finding]:
    for text, place in case.elsewhere:
        if text != case.target:
            yield Finding(f"The same source is “{plain(text)}” in {place}.")


def check_decisions(case: Case) -> Iterator[Finding]:
    for decision in case.contradictions:
        yield Finding(f"This text goes against {decision}")
