"""`--candidates`: outside engines' output, in files that are line-aligned with the input."""

from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from engine.interfaces import Candidate
from engine.packing.trust import trust
from engine.text.codes import as_coded
from translation.management.lines import lines_beside


def add_candidates_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--candidates",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="an outside engine's output, line-aligned; may repeat, most trusted first",
    )


def read_candidates(paths: Sequence[Path], lines: int, language: str) -> list[list[Candidate]]:
    """The candidates for each line of the input. Their origin is the name of their file."""
    paths = list(dict.fromkeys(paths))
    names = [path.name.removesuffix(f".{language}") for path in paths]
    names = names if len(set(names)) == len(names) else list(map(str, paths))
    columns = [
        [Candidate(as_coded(text), name, weight) for text in lines_beside(path, lines, language)]
        for path, (name, weight) in zip(paths, trust(names).items(), strict=True)
    ]
    return [[column[line] for column in columns] for line in range(lines)]
