"""Finding phrases: a beam search for the treebank with the shortest description."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations

from engine.induction.treebank import (
    Hole,
    Run,
    Treebank,
    description_length,
    is_cyclic,
    phrases_in,
    single,
    unified,
)

_WIDEST_BEAM = 6
_RULES_IN_BEAM = 700
_MOST_RULES_READ = 45_000
_PATIENCE = 4  # steps without a shorter description
_SUBSTITUTES, _CHUNKS, _REDUCTIONS = 24, 6, 8  # of each kind of step, how many are measured
_MOST_FILLERS = 10  # for one hole
_BOLD = 0.3  # the corpus's weight where training errors keep watch over a step
_MOST_RULES_TRIED = 10_000


def compress(treebank: Treebank, report: Callable[[float], None]) -> Treebank:
    beam, best, shortest = [treebank], treebank, description_length(treebank)
    read = idle = 0
    while beam and idle < _PATIENCE and read < _MOST_RULES_READ:
        read += sum(map(len, beam))
        # Treebanks that differ only in the names of categories have the same length.
        found = {
            round(description_length(following), 6): following
            for each in beam
            for following in (unified(each, runs) for runs in _steps(each))
        }
        width = max(1, min(_WIDEST_BEAM, _RULES_IN_BEAM // len(beam[0])))
        beam, idle = [], idle + 1
        for length in sorted(found):
            if len(beam) < width and not is_cyclic(found[length]):
                beam.append(found[length])
                if length < shortest - 1e-3:
                    best, shortest, idle = found[length], length, 0
        report(min(1.0, read / _MOST_RULES_READ))
    return best


def generalise(
    treebank: Treebank, kindred: Sequence[tuple[Run, Run]], errors_of: Callable[[Treebank], int]
) -> Treebank:
    """Give up the distinctions that predict the source but that translation does not need."""
    errors, trials = errors_of(treebank), _MOST_RULES_TRIED // len(treebank)
    while True:
        for bolder in chain(_kindred_merged(treebank, kindred), _shorter(treebank)):
            if (trials := trials - 1) < 0:
                return treebank
            if not is_cyclic(bolder) and (own := errors_of(bolder)) <= errors:
                treebank, errors = bolder, own
                break
        else:
            return treebank


def _kindred_merged(treebank: Treebank, kindred: Sequence[tuple[Run, Run]]) -> Iterator[Treebank]:
    phrasal = {head for head, run in treebank if len(run.symbols) > 1}
    heads = {run: head for head, run in treebank}
    for one, other in dict.fromkeys((heads[one], heads[other]) for one, other in kindred):
        if one != other and not {one, other} <= phrasal:
            yield unified(treebank, (single(one), single(other)))


def _shorter(treebank: Treebank) -> Iterator[Treebank]:
    limit = description_length(treebank, _BOLD) - 1e-3
    found = (unified(treebank, runs) for runs in _steps(treebank))
    lengths = {description_length(each, _BOLD): each for each in found}
    yield from (lengths[length] for length in sorted(lengths) if length < limit)


def _steps(treebank: Treebank) -> Iterator[tuple[Run, ...]]:
    """Runs that fill the same holes, that recur, or that a rule already stands for."""
    fillers: dict[tuple[str, Hole], list[Run]] = {}
    for head, run in treebank:
        for phrase, hole in phrases_in(run):
            fillers.setdefault((head, hole), []).append(phrase)
    uses = Counter(run for runs in fillers.values() for run in runs)
    substitutes: Counter[tuple[Run, ...]] = Counter()
    for (_, hole), runs in fillers.items():
        if len(runs) > 1:
            for pair in combinations(sorted(runs[:_MOST_FILLERS]), 2):
                substitutes[pair] += len(hole.ranks)
    savings = Counter({run: count * (len(run.symbols) - 1) for run, count in uses.items()})
    reductions = Counter({(run, single(head)): savings[run] for head, run in treebank})
    yield from (pair for pair, _ in substitutes.most_common(_SUBSTITUTES))
    yield from ((run,) for run, saving in savings.most_common(_CHUNKS) if saving)
    yield from (runs for runs, saving in reductions.most_common(_REDUCTIONS) if saving)
