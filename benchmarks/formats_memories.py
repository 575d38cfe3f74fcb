"""Time and peak memory to read a TMX file, each size in a process of its own.

python benchmarks/formats_memories.py [UNITS...]
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from translation.formats.corpora import read_units
from translation.formats.tmx import write_tmx
from translation.formats.units import Unit


def units(count: int) -> Iterator[Unit]:
    """Each has a date, an author and a property, and every fifth has inline codes."""
    for number in range(count):
        name = f"<g1>{number}</g1><x2/>" if number % 5 == 0 else number
        yield Unit(
            f"Train {name} leaves from the platform next to the main entrance.",
            f"Le train {name} part du quai situé à côté de l'entrée principale.",
            created=datetime(2024, 5, 1, tzinfo=UTC),
            created_by="benchmark",
            properties=(("x-domain", "travel"),),
        )


def measure(path: Path) -> None:
    start = time.process_time()
    count = sum(1 for _ in read_units([path], "en", "fr"))
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"{count:>9,} units, {path.stat().st_size / 2**20:4.0f} MB on disk: "
        f"{seconds:5.1f} s of CPU, {megabytes:.0f} MB at peak"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[10_000, 100_000, 1_000_000])
    for size in parser.parse_args().sizes:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "memory.tmx"
            with path.open("wb") as file:
                file.writelines(write_tmx({"fr": units(size)}, "en"))
            reader = multiprocessing.get_context("spawn").Process(target=measure, args=(path,))
            reader.start()
            reader.join()


if __name__ == "__main__":
    main()
