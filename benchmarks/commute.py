"""How often the French translation and dictionaries pick the right German of two.

    python benchmarks/commute.py COMMUTE.tsv DICTIONARY_FOLDER [--part tuning|held-out|all]

Each sentence stands twice, once in each sense, and both times the candidates come in the same
order, so a fixed preference scores 50%. The first third of the sentences is the tuning part.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from rapidfuzz.distance import Levenshtein

DICTIONARIES = {"en-fr": "eng-fra", "en-de": "eng-deu", "fr-de": "fra-deu", "de-fr": "deu-fra"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("dictionaries", type=Path)
    parser.add_argument("--part", choices=["tuning", "held-out", "all"], default="all")
    parser.add_argument("--pairs", default=",".join(DICTIONARIES), help="the dictionaries to use")
    parser.add_argument("--misses", action="store_true", help="print the rows that went wrong")
    options = parser.parse_args()
    with options.table.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    third = len(rows) // 6 * 2
    rows = {"tuning": rows[:third], "held-out": rows[third:], "all": rows}[options.part]
    drafts = translate(rows, options.dictionaries, options.pairs.split(","))
    exact = sum(draft == row["de_right"] for draft, row in zip(drafts, rows, strict=True))
    misses = [
        (draft, row) for draft, row in zip(drafts, rows, strict=True) if not is_right(draft, row)
    ]
    for draft, row in misses if options.misses else ():
        print(row["fr"], row["de_right"], draft, sep=" | ")
    print(
        f"{len(rows) - len(misses)} of {len(rows)} nearer to the right German, {exact} equal to it"
    )


def translate(rows: list[dict[str, str]], dictionaries: Path, pairs: list[str]) -> list[str]:
    candidates = [sorted([row["de_right"], row["de_wrong"]]) for row in rows]
    columns = [*zip(*candidates, strict=True), [row["fr"] for row in rows]]
    with tempfile.TemporaryDirectory() as scratch:
        first, second, french = paths = [Path(scratch, name) for name in ("a", "b", "fr")]
        for path, lines in zip(paths, columns, strict=True):
            path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        command = [Path(sys.executable).with_name("manyways"), "translate", "--from=en", "--to=de"]
        command += [f"--candidates={first}", f"--candidates={second}", f"--given=fr={french}"]
        command += [
            f"--dictionary={pair}={dictionaries}/freedict-{DICTIONARIES[pair]}.index"
            for pair in pairs
        ]
        source = "".join(row["en"] + "\n" for row in rows)
        return subprocess.check_output(command, input=source, text=True).splitlines()


def is_right(draft: str, row: dict[str, str]) -> bool:
    right, wrong = (Levenshtein.distance(draft, row[name]) for name in ("de_right", "de_wrong"))
    return right < wrong


if __name__ == "__main__":
    main()
