"""How often the checks warn of a reference translation, and how many planted faults they find.

    python benchmarks/checks.py DATA/libreoffice-help/test
    python benchmarks/checks.py /usr/share/locale --catalogues glib20,gtk30 --languages ja,ru

Every warning on a reference counts as false, although some references do have the fault.
"""

import argparse
import re
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import polib

from engine.text.codes import escape
from translation.checks.case import Case
from translation.checks.registry import find_faults
from translation.formats.documents.gettext.directives import directives_for
from translation.formats.documents.inline import Codes

# By the check that should notice it: a fault made from a source and its reference.
PLANTED: dict[str, Callable[[str, str], str]] = {
    "numbers": lambda _, text: re.sub(
        r"(?<!\d)(?<!<[gx])(?<!</g)\d+", lambda n: str(int(n[0]) + 17), text, count=1
    ),
    "numbers (decimal mark lost)": lambda _, text: re.sub(
        r"(?<=\d)[.,](?=\d\d?\b)", "", text, count=1
    ),
    "punctuation": lambda source, text: text.removesuffix(".") if source.endswith(".") else text,
    "spacing": lambda _, text: text.replace(" ", "  ", 1),
    "repeated": lambda _, text: re.sub(r" ([a-z]{4,}) ", r" \1 \1 ", text, count=1),
    "untranslated": lambda source, _: source,
}


def lines(prefix: str, language: str) -> list[str]:
    return escape(Path(f"{prefix}.{language}").read_text(encoding="utf-8")).splitlines()


def catalogue_pairs(folder: str, names: str, language: str) -> list[tuple[str, str]]:
    """The messages of one line in a system's compiled catalogues, with placeholders as codes."""
    pairs = {}
    for name in names.split(","):
        path = Path(folder, language.replace("-", "_"), "LC_MESSAGES", f"{name}.mo")
        for entry in polib.mofile(str(path)) if path.exists() else ():
            if entry.msgstr and "\n" not in entry.msgid and entry.msgid != entry.msgstr:
                tokens = directives_for(entry.msgid).tokens
                codes = Codes(tokens(entry.msgid))
                pairs[codes.source] = codes.encode(tokens(entry.msgstr))
    return list(pairs.items())


def checks_raised(source: str, text: str, language: str) -> set[str]:
    return {fault["check"] for fault in find_faults(Case(source, text, "en", language))}


def report(pairs: list[tuple[str, str]], language: str, show: bool) -> None:
    started = time.process_time()
    raised = [checks_raised(source, text, language) for source, text in pairs]
    each = 1000 * (time.process_time() - started) / len(pairs)
    by_check = Counter(check for checks in raised for check in checks)
    share = sum(map(bool, raised)) / len(pairs)
    print(f"{language}: {share:.1%} of {len(pairs)} warned, {each:.2f} ms each: {dict(by_check)}")
    for check, plant in PLANTED.items():
        spoilt = [(s, plant(s, text)) for s, text in pairs if plant(s, text) != text]
        found = sum(check.split()[0] in checks_raised(*pair, language) for pair in spoilt)
        print(f"    planted, {check}: {found / max(len(spoilt), 1):.0%} of {len(spoilt)} found")
    for (source, text), checks in zip(pairs, raised, strict=True):
        if show and checks:
            print(f"    {sorted(checks)}\n      {source}\n      {text}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", help="of line-aligned files, one of them PREFIX.en")
    parser.add_argument("--languages", default="fr,de,es,cs")
    parser.add_argument("--catalogues", help="gettext domains to read below PREFIX instead")
    parser.add_argument("--show", action="store_true", help="print the pairs that raise a warning")
    arguments = parser.parse_args()
    for language in arguments.languages.split(","):
        if arguments.catalogues:
            pairs = catalogue_pairs(arguments.prefix, arguments.catalogues, language)
        else:
            sides = lines(arguments.prefix, "en"), lines(arguments.prefix, language)
            pairs = list(zip(*sides, strict=True))
        report(pairs, language, arguments.show)


if __name__ == "__main__":
    main()
