"""How many missing terms get into an engine's drafts, and how many edits that saves.

    python benchmarks/terms.py DATA/sap-terms [--part tuning|held-out] [OPTIONS OF translate]

A term is missing where the source has it, the post-edit uses it and the engine's draft does not.
Words count as used by their first letters, which shares no code with the engine's own matching.
Every third line is held out.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from rapidfuzz.distance import Levenshtein


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--part", choices=["tuning", "held-out"], default="held-out")
    parser.add_argument("--languages", default="de,fr,es")
    options, rest = parser.parse_known_args()
    for language in options.languages.split(","):
        sources, drafts, edited = (
            part(options.folder / f"{language}.{kind}", options.part) for kind in ("en", "mt", "pe")
        )
        terms = options.folder / f"{language}.terms.csv"
        outputs = translate(sources, drafts, [f"--to={language}", f"--terms={terms}", *rest])
        report(language, terms, list(zip(sources, drafts, edited, outputs, strict=True)))


def part(path: Path, name: str) -> list[str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return [line for number, line in enumerate(lines) if (number % 3 == 2) == (name == "held-out")]


def translate(sources: list[str], drafts: list[str], options: list[str]) -> list[str]:
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        print(*drafts, sep="\n", file=file, flush=True)
        command = [Path(sys.executable).with_name("manyways"), "translate", "--from=en"]
        command += [f"--candidates={file.name}", *options]
        return subprocess.check_output(command, input="\n".join(sources), text=True).splitlines()


def report(language: str, path: Path, rows: list[tuple[str, str, str, str]]) -> None:
    with path.open(encoding="utf-8") as file:
        terms = list(csv.reader(file))[1:]
    put_in = [
        uses(output, term)
        for source, draft, edited, output in rows
        for original, term in terms
        if re.search(rf"\b{re.escape(original)}s?\b", source, re.IGNORECASE)
        if uses(edited, term) and not uses(draft, term)
    ]
    before = sum(edits(draft, edited) for _, draft, edited, _ in rows)
    after = sum(edits(output, edited) for _, _, edited, output in rows)
    print(
        f"{language}: {sum(put_in) / len(put_in):.0%} of {len(put_in)} missing terms put in, "
        f"{1 - after / before:.1%} of edits saved"
    )


def uses(text: str, term: str) -> bool:
    return all(word[: max(4, len(word) - 2)] in text.lower() for word in words(term))


def words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def edits(text: str, reference: str) -> int:
    return Levenshtein.distance(*(re.findall(r"\w+|\S", t.lower()) for t in (text, reference)))


if __name__ == "__main__":
    main()
