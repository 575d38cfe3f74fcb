"""Fuzzy search in a large memory, as the platform does it: time, and recall against a full scan.

    python benchmarks/memory_search.py TEXT... [--units 500000] [--queries 300]

Each TEXT has a sentence a line. The memory is those sentences, grown to size with splices and
edits of them. Half of the queries are sentences kept out of it, and half are edits of its units.
"""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from django.db import connection
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein
from scratch_database import scratch_database

from engine.memory.similarity import FUZZY_MINIMUM, best_matches
from engine.memory.words import comparable_words
from engine.text.codes import escape, plain
from translation.formats.decoding import read_lines
from translation.formats.tmx import write_tmx
from translation.formats.units import Unit
from translation.models import Project
from translation.services.managing import projects
from translation.services.resources import memory, memory_upkeep

ALL = 10**9


def edited(words: list[str], other: list[str], rng: random.Random) -> str:
    words = list(words)
    for _ in range(rng.randint(1, 1 + len(words) // 3)):
        place = rng.randrange(len(words) + 1)
        words[place : place + rng.randint(0, 1)] = rng.sample(other, rng.randint(0, 1))
    return " ".join(words or other)


def grown(sentences: list[str], size: int, rng: random.Random) -> list[str]:
    split = [sentence.split() for sentence in sentences]
    units = dict.fromkeys(sentences[:size])
    while len(units) < size:
        first, second = rng.sample(split, 2)
        spliced = first[: len(first) // 2 + 1] + second[len(second) // 2 :]
        units[edited(first, second, rng) if rng.random() < 0.3 else " ".join(spliced)] = None
    return list(units)


def load(project: Project, sources: list[str]) -> None:
    """Through a TMX file. Each target is its source backwards, so that all differ."""
    units = (Unit(source, " ".join(reversed(source.split()))) for source in sources)
    with tempfile.NamedTemporaryFile(suffix=".tmx") as file:
        file.writelines(write_tmx({"fr": units}, "en"))
        file.flush()
        start, cpu = time.perf_counter(), time.process_time()
        memory_upkeep.import_units(memory.own_memory(project), [Path(file.name)], ["fr"])
    print(
        f"{len(sources):,} units imported in {time.perf_counter() - start:.0f} s, "
        f"{time.process_time() - cpu:.0f} s of it in Python"
    )


def cpu_seconds() -> float:
    """Of this process and of its database backend, as Linux counts them."""
    backend = Path(f"/proc/{connection.connection.info.backend_pid}/schedstat")
    return time.process_time() + int(backend.read_text().split()[0]) / 1e9


def report(name: str, search: Callable[[str], object], queries: list[str]) -> None:
    wall, cpu = [], []
    for query in queries:
        start, used = time.perf_counter(), cpu_seconds()
        search(query)
        wall.append(1000 * (time.perf_counter() - start))
        cpu.append(1000 * (cpu_seconds() - used))
    for clock, times in (("wall", wall), ("CPU", cpu)):
        median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"{name}, {clock}: median {median:.1f} ms, 95th percentile {high:.1f} ms")


def full_scan(units: list[str], queries: list[str]) -> Iterator[set[str]]:
    """Edit distance to every unit, with a character standing for each word for speed."""
    letters: dict[str, str] = {}

    def spelled(text: str) -> str:
        words = comparable_words(text)
        return "".join(letters.setdefault(word, chr(0xE000 + len(letters))) for word in words)

    spellings = [spelled(unit) for unit in units]
    for query in queries:
        near = process.extract(
            spelled(query),
            spellings,
            scorer=Levenshtein.normalized_similarity,
            score_cutoff=(FUZZY_MINIMUM - 1) / 100,
            limit=None,
        )
        candidates = [(number, units[number]) for _, _, number in near]
        yield {match.source for match in best_matches(query, candidates, limit=ALL)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--units", type=int, default=500_000)
    parser.add_argument("--queries", type=int, default=300)
    args = parser.parse_args()
    rng = random.Random(1)
    sentences = sorted({escape(s) for path in args.texts for s in read_lines(path) if s.strip()})
    rng.shuffle(sentences)
    half = args.queries // 2
    units = grown(sentences[half:], args.units, rng)
    queries = sentences[:half]
    queries += [edited(*(unit.split() for unit in rng.sample(units, 2)), rng) for _ in range(half)]

    with scratch_database():
        project = projects.create_project("Benchmark", "en", ["fr"])
        load(project, units)
        stored = list(memory.units_of(project, "fr").values_list("source", flat=True))
        report("fuzzy", lambda query: memory.search(project, "fr", query), queries)
        phrases = [" ".join(plain(query).split()[:2]) for query in queries[:20]]
        report("concordance", lambda phrase: memory.concordance(project, "fr", phrase), phrases)
        found = [{m.source for m in memory.search(project, "fr", q, ALL)} for q in queries]
    expected = list(full_scan(stored, queries))
    hits = sum(len(ours & theirs) for ours, theirs in zip(found, expected, strict=True))
    print(f"recall: {hits:,} of the {sum(map(len, expected)):,} matches that a full scan finds")


if __name__ == "__main__":
    main()
