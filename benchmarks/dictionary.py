"""Importing a dictionary, running over sentences with it, and what it does to a model's drafts.

    python benchmarks/dictionary.py --to cs /usr/share/dictd/freedict-eng-ces.index TEXT
        [--model DIR --reference FILE]

TEXT has a sentence a line. Those of 25 words or more are cut to 25 and looked up, each once, in
the stored form as a process finds it after opening. The same sentences are then matched against
a termbase of 50,000 concepts made from the dictionary's entries.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from engine.evaluation.metrics import evaluate
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.lemmatiser import readings
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.model.trained import Model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from engine.text.codes import escape, unescape
from translation.formats.decoding import read_lines
from translation.formats.dictionaries import read_dictionary

WORDS = 25
CONCEPTS = 50_000


@contextmanager
def timed(label: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    print(f"{label}: {time.perf_counter() - wall:.4f} s, {time.process_time() - cpu:.4f} s of CPU")


def time_each(label: str, work: Callable[[str], object], sentences: list[str]) -> None:
    readings.cache_clear()
    times = []
    for sentence in sentences:
        start = time.process_time()
        work(sentence)
        times.append(1000 * (time.process_time() - start))
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    print(f"{label}, {len(times)} sentences: median {median:.2f} ms of CPU, 95% under {slow:.2f}")


def termbase_from(dictionary: Dictionary, lines: list[str]) -> Termbase:
    """The text's own words first, so that it has many terms, then the idioms that contain them."""
    words = list(dict.fromkeys(word for line in lines for word in line.lower().split()))
    keys = words + [key for word in words for key in dictionary.idioms_with(word)]
    entries = (entry for key in dict.fromkeys(keys) for entry in dictionary.entries(key))
    pairs = [(entry.headword, entry.translations[0]) for entry in islice(entries, CONCEPTS)]
    pairs += [(f"{pairs[n][0]} {words[n % len(words)]}", "") for n in range(CONCEPTS - len(pairs))]
    languages = dictionary.source_language, dictionary.target_language
    return Termbase(
        Concept(str(number), "", tuple(map(Term, pair, languages)))
        for number, pair in enumerate(pairs)
    )


def compare_drafts(
    dictionary: Dictionary, model: Model, lines: list[str], references: list[str]
) -> None:
    for dictionaries in ([], [dictionary]):
        languages = dictionary.source_language, dictionary.target_language
        pipeline = build_pipeline(Resources(*languages, model, dictionaries=dictionaries))
        charts = pipeline.charts(map(escape, lines))
        scores = evaluate([unescape(Selection(chart).text()) for chart in charts], references)
        label = "with the dictionary" if dictionaries else "the model alone"
        print(f"{label}: BLEU {scores['bleu'].score:.2f}, chrF {scores['chrf'].score:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionary", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--from", dest="source", default="en")
    parser.add_argument("--to", dest="target", required=True)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--reference", type=Path)
    options = parser.parse_args()
    lines = list(read_lines(options.text))
    long = (words[:WORDS] for words in map(str.split, lines) if len(words) >= WORDS)
    sentences = [escape(" ".join(words)) for words in islice(long, 1000)]
    with tempfile.TemporaryDirectory() as folder:
        stored = Path(folder) / "stored"
        with timed("import"):
            read_dictionary([options.dictionary], options.source, options.target).save(stored)
        with timed("open"):
            dictionary = Dictionary.open(stored)
        print(f"{dictionary.size:,} entries in {stored.stat().st_size / 2**20:.1f} MB")
        lexicon = Lexicon([dictionary])
        time_each("look-up", lexicon.run_over, sentences)
        termbase = termbase_from(dictionary, lines)
        with timed(f"indexing {len(termbase.concepts):,} concepts"):
            termbase.places("a", options.source)
        time_each("terms", lambda text: termbase.places(text, options.source), sentences)
        if options.model:
            model = Model.load(options.model, options.target)
            compare_drafts(dictionary, model, lines, list(read_lines(options.reference)))


if __name__ == "__main__":
    main()
