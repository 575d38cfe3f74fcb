"""The pretrained model's drafts and aids, beside bare CTranslate2 in the same run.

    python benchmarks/neural.py ../shared/data [drafts] [choices] [doubt] [completion] [--every N]

`--every N` takes each Nth line. Times are processor time, so only their ratios carry over.
"""

import argparse
import json
import random
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import correlation, fmean, median, quantiles

from engine.interfaces import Candidate
from engine.neural.model import NeuralModel
from engine.neural.runtime import load_runtime
from engine.neural.store import ModelStore
from engine.packing.code_repair import has_codes_of
from engine.pipeline.building import build_pipeline
from engine.pipeline.completing import complete
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.history import adjusted, history_of
from engine.selection.selection import Selection
from engine.text.codes import as_coded, unescape
from engine.text.sentences import split_sentences


class Bench:
    def __init__(self, data, name, every):
        sys.path.insert(0, str(data.parent))
        self.score, self.score_sets = __import__("score"), __import__("score_sets")
        self._data, self._every = data, every
        self._package = ModelStore().obtain(name)
        self._runtime = load_runtime(self._package)
        self._instruction = self._package.instruction("en", "de")
        self.model = NeuralModel(self._package, "en", "de")
        parts = {"generators": [self.model], "scorer": self.model, "completer": self.model}
        self.pipeline = build_pipeline(Resources("en", "de", **parts))
        self.drafts([SegmentInput("Please compile your kernels before the clock starts.")])

    def lines(self, name):
        return self.score.read(self._data / name)[:: self._every]

    def select(self, segment):
        return Selection(self.pipeline.chart(segment))

    def drafts(self, segments):
        return [self.select(each).draft() for each in self.pipeline.generated(segments)]

    def bare(self, sentences, prefixes=None):
        """CTranslate2 as its documentation uses it: beam 4, in batches of 32."""
        runtime = self._runtime
        results = runtime.translator.translate_batch(
            [runtime.encode(each, self._instruction) for each in sentences],
            target_prefix=prefixes and runtime.target.encode(prefixes, out_type=str),
            beam_size=4,
            max_batch_size=32,
        )
        return [runtime.decode(each.hypotheses[0]) for each in results]


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def drafts(bench):
    sources, references = bench.lines("wmt24/test.en"), bench.lines("wmt24/test.de")
    cut = [[line[a:b] for a, b in split_sentences(line, "en")] for line in sources]
    sentences, bare_time = timed(bench.bare, [each for line in cut for each in line])
    translated = iter(sentences)
    bare = [" ".join(next(translated) for _ in line) for line in cut]
    segments = [SegmentInput(as_coded(line)) for line in sources]
    plain = build_pipeline(replace(bench.pipeline.resources, scores_drafts=False))
    generated, generating = timed(list, plain.generated(segments))
    _, writing = timed(list, (Selection(plain.chart(each)).text() for each in generated))
    # The model remembers its translations, so this times the scoring alone.
    generated, scoring = timed(list, bench.pipeline.generated(segments))
    charts, charting = timed(list, map(bench.pipeline.chart, generated))
    made, offering = timed(list, (Selection(chart).draft() for chart in charts))
    ours = [unescape(draft.text) for draft in made]
    pairs = zip(segments, made, strict=True)
    return {
        "paragraphs": len(sources),
        "bleu": [round(bench.score.bleu(each, references), 2) for each in (bare, ours)],
        "unknown pieces": [sum("⁇" in t or "<unk>" in t for t in each) for each in (bare, ours)],
        "lost codes": sum(not has_codes_of(source.text, draft.text) for source, draft in pairs),
        "seconds": [round(each, 1) for each in (bare_time, generating, scoring, charting)],
        "speed with the chart": round(bare_time / (generating + writing), 2),
        "and with choice points": round(
            bare_time / (generating + scoring + charting + offering), 2
        ),
    }


def choices(bench):
    references = bench.lines("libreoffice-help/test.de")
    made = bench.drafts(SegmentInput(as_coded(t)) for t in bench.lines("libreoffice-help/test.en"))
    history, learnt = Counter(), []
    for draft, reference in zip(made, references, strict=True):
        learnt.append(adjusted(draft, history))
        history.update(history_of(draft, as_coded(reference), "de"))
    first, later = ([json.dumps(draft.to_json()) for draft in each] for each in (made, learnt))
    return {
        "segments": len(made),
        "all points": bench.score.score(first, references),
        "marks": bench.score_sets.choices(references, first),
        "with the history so far": bench.score_sets.choices(references, later),
    }


def doubt(bench):
    pairs = zip(bench.lines("mlqe-pe/dev.en"), bench.lines("mlqe-pe/dev.mt"), strict=True)
    segments = [SegmentInput(as_coded(a), [Candidate(as_coded(b), "mt")]) for a, b in pairs]
    generated = list(bench.pipeline.generated(segments))
    rates = list(map(float, bench.lines("mlqe-pe/dev.hter")))
    doubts = [bench.select(each).draft().doubt for each in generated]
    surprises = [-fmean(word.score for word in each.candidates[0].words) for each in generated]
    return {
        "segments": len(rates),
        "pearson": round(correlation(doubts, rates), 3),
        "by mean log-probability": round(correlation(surprises, rates), 3),
    }


def completion(bench):
    """After a random number of the reference's words, and after two more letters."""
    generator, cases = random.Random(1), []
    sources = bench.lines("libreoffice-help/test.en")
    for source, reference in zip(sources, bench.lines("libreoffice-help/test.de"), strict=True):
        if len(words := reference.split()) > 1:
            at = generator.randrange(1, len(words))
            cases.append((as_coded(source), " ".join(words[:at]) + " ", words[at]))
    segments = bench.pipeline.generated(SegmentInput(source) for source, _, _ in cases)
    bare = bench.bare([case[0] for case in cases], [case[1] for case in cases])
    right, seconds, resources = Counter(), {"model": [], "chart": []}, bench.pipeline.resources
    for segment, (source, prefix, word), whole in zip(segments, cases, bare, strict=True):
        from_chart, chart_time = timed(bench.select(segment).complete, prefix)
        from_model, model_time = timed(bench.model.complete, source, prefix)
        rests = {
            "bare": whole[len(prefix) - 1 :],
            "chart": from_chart,
            "model": from_model,
            "--prefix": complete(resources, segment, prefix, bench.select),
            "model, two letters on": word[:2] + bench.model.complete(source, prefix + word[:2]),
        }
        wanted = bench.score.words(word)[:1]
        right.update(name for name, rest in rests.items() if bench.score.words(rest)[:1] == wanted)
        seconds["chart"].append(chart_time)
        seconds["model"].append(model_time)
    return {
        "prefixes": len(cases),
        "next word right": {name: round(100 * n / len(cases), 1) for name, n in right.items()},
        "ms, median and 90th percentile": {
            name: [round(1000 * median(each)), round(1000 * quantiles(each, n=10)[-1])]
            for name, each in seconds.items()
        },
    }


if __name__ == "__main__":
    parts = {part.__name__: part for part in (drafts, choices, doubt, completion)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--neural", default="google-t5/t5-small")
    parser.add_argument("--every", type=int, default=1)
    options = parser.parse_args()
    bench = Bench(options.data, options.neural, options.every)
    for name in options.parts:
        print(name, json.dumps(parts[name](bench)), flush=True)
