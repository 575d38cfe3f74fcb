"""Fuzzy search in a large memory on real PostgreSQL: time, and recall against a full scan.

    python benchmarks/memory_search.py TEXT... [--units 500000] [--queries 300]

Each TEXT has a sentence a line. The memory is those sentences, grown to size with splices and
edits of them. Half of the queries are sentences kept out of it, and half are edits of its units.
"""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from engine.memory.keys import query_groups, unit_keys
from engine.memory.similarity import FUZZY_MINIMUM, best_matches
from engine.memory.words import comparable_words
from engine.text.codes import escape
from translation.data_folder import DataFolder
from translation.formats.decoding import read_lines
from translation.launcher.postgres import Postgres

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


@contextmanager
def database() -> Iterator[psycopg.Connection]:
    with tempfile.TemporaryDirectory() as root:
        folder = DataFolder(Path(root))
        folder.create()
        server = Postgres(folder)
        try:
            server.start()
            settings = f"host={folder.socket} port=5432 user=manyways dbname=postgres"
            with psycopg.connect(settings, autocommit=True, prepare_threshold=None) as connection:
                yield connection
        finally:
            server.stop()


def load(connection: psycopg.Connection, units: list[str]) -> None:
    connection.execute("CREATE TABLE unit (id int, source text, keys int[])")
    with connection.cursor().copy("COPY unit FROM STDIN") as copy:
        for number, source in enumerate(units):
            copy.write_row((number, source, unit_keys(source)))
    connection.execute("CREATE INDEX unit_keys ON unit USING gin (keys)")
    connection.execute("ANALYZE unit")


def search(connection: psycopg.Connection, text: str) -> set[int]:
    groups = query_groups(text)
    condition = " OR ".join(["keys @> %s::int[]"] * len(groups))
    rows = connection.execute(f"SELECT id, source FROM unit WHERE {condition}", groups)
    return {match.key for match in best_matches(text, rows.fetchall(), limit=ALL)}


def full_scan(units: list[str], queries: list[str]) -> Iterator[set[int]]:
    """Edit distance to every unit, with a character standing for each word for speed."""
    letters: dict[str, str] = {}

    def spelled(text: str) -> str:
        words = comparable_words(text)
        return "".join(letters.setdefault(word, chr(0xE000 + len(letters))) for word in words)

    memory = [spelled(unit) for unit in units]
    for query in queries:
        near = process.extract(
            spelled(query),
            memory,
            scorer=Levenshtein.normalized_similarity,
            score_cutoff=(FUZZY_MINIMUM - 1) / 100,
            limit=None,
        )
        candidates = [(number, units[number]) for _, _, number in near]
        yield {match.key for match in best_matches(query, candidates, limit=ALL)}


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

    found, times = [], []
    with database() as connection:
        start = time.perf_counter()
        load(connection, units)
        size = connection.execute("SELECT pg_relation_size('unit_keys')").fetchall()[0][0]
        print(f"{len(units):,} units indexed in {time.perf_counter() - start:.0f} s")
        print(f"index: {size / 2**20:.0f} MB")
        for query in queries:
            start = time.perf_counter()
            found.append(search(connection, query))
            times.append(1000 * (time.perf_counter() - start))
    median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(
        f"search: median {median:.1f} ms, 95th percentile {high:.1f} ms, most {max(times):.0f} ms"
    )
    expected = list(full_scan(units, queries))
    hits = sum(len(ours & theirs) for ours, theirs in zip(found, expected, strict=True))
    print(f"recall: {hits:,} of the {sum(map(len, expected)):,} matches that a full scan finds")


if __name__ == "__main__":
    main()
