"""Alignment error rate on XL-WA, and time on Multi30k, beside eflomal if that is on the path."""

import re
import shutil
from pathlib import Path

from runs import manyways, read_lines, run, write_lines


def error_rate(data: Path, work: Path) -> None:
    test, *others = (read_lines(data / f"xl-wa/es.{part}.tsv") for part in ("test", "dev", "train"))
    rows = [line.split("\t") for part in (test, *others) for line in part]
    sides = [write_lines(work / f"xl-wa.{n}", [row[n] for row in rows]) for n in range(2)]
    found = _links(manyways("align", *sides).lines[: len(test)])
    right = _links([row[2] for row in rows[: len(test)]])
    print(f"alignment error rate: {100 - 200 * len(found & right) / (len(found) + len(right)):.1f}")


def speed(data: Path, work: Path) -> None:
    sides = [
        write_lines(
            work / f"tokens.{code}",
            list(map(_tokenised, read_lines(data / f"multi30k/train.{code}"))),
        )
        for code in ("en", "de")
    ]
    print(f"align Multi30k both ways: {manyways('align', *sides)}")
    if peer := shutil.which("eflomal-align"):
        files = ["-s", sides[0], "-t", sides[1], "-f", work / "forth", "-r", work / "back"]
        print(f"  eflomal: {run(peer, '--overwrite', *files)}")


def _tokenised(line: str) -> str:
    return " ".join(re.findall(r"\w+|\S", line.lower()))


def _links(lines: list[str]) -> set[tuple[int, str]]:
    return {(number, link) for number, line in enumerate(lines) for link in line.split()}
