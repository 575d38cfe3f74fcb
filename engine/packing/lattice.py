"""The versions as one lattice: a backbone, and an arc for each phrase that differs from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.chart.contexts import ALWAYS, Context
from engine.chart.variables import Variable
from engine.packing.differences import differences, spell
from engine.packing.reranking import Reranker
from engine.packing.scored_text import ScoredText
from engine.packing.ties import Tie, TieFinder
from engine.packing.versions import Unit, Version, words_in
from engine.packing.word_alternatives import word_alternatives

# Restricting a chart costs the product of the variables that cross one place.
_MOST_OPEN_TIES = 2


@dataclass
class Arc:
    span: range  # of the backbone
    units: Sequence[Unit]
    holders: list[int]  # the versions that have it; none for a scorer's word
    score: float = 0.0
    context: Context = ALWAYS


@dataclass(frozen=True)
class Lattice:
    backbone: Version
    arcs: list[Arc]


def pack(
    versions: Sequence[Version],
    shares: Sequence[float],
    language: str,
    scored: ScoredText | None = None,
) -> Lattice:
    """Each version is a path, and so is any mixture of them that breaks no tie."""
    spellings = spell(versions)
    reranker = Reranker(spellings, shares)
    backbone = versions[reranker.backbone].units
    arcs: dict[tuple[range, tuple[int, ...]], Arc] = {}
    ties, moved_codes = list[Tie](), Tie()
    for number, (version, spelling) in enumerate(zip(versions, spellings, strict=True)):
        found = differences(backbone, spellings[reranker.backbone], spelling)
        for span, theirs in found:
            part = slice(theirs.start, theirs.stop)
            if (key := (span, tuple(spelling[part]))) not in arcs:
                score = reranker.log_odds(span, spelling[part])
                arcs[key] = Arc(span, version.units[part], [], score)
            arcs[key].holders.append(number)
        finder = TieFinder(backbone, version.units, found, language)
        ties += finder.ties()
        moved_codes |= finder.moved_codes()
    words = _word_arcs(backbone, arcs.values(), scored) if scored else []
    runs = list(_shared_runs(backbone, [*arcs.values(), *words], len(versions)))
    every = [*runs, *arcs.values()]
    for tie in _bounded(_merged([*ties, moved_codes])):
        _impose(tie, every, len(versions))
    contexts = {place: run.context for run in runs for place in run.span}
    for arc in words:
        arc.context = contexts[arc.span[0]] & contexts[arc.span[-1]]
    return Lattice(versions[reranker.backbone], [*every, *words])


def _word_arcs(backbone: Sequence[Unit], arcs: Iterable[Arc], scored: ScoredText) -> list[Arc]:
    """The scorer's alternatives that no version has."""
    known = {(arc.span, *(unit.key for unit in arc.units)) for arc in arcs}
    return [
        Arc(span, units, [], score)
        for span, units, score in word_alternatives(backbone, scored.of(words_in(backbone)))
        if (span, *(unit.key for unit in units)) not in known
    ]


def _shared_runs(backbone: Sequence[Unit], arcs: list[Arc], versions: int) -> Iterator[Arc]:
    """The backbone, cut wherever an arc leaves or joins it."""
    keepers = [set(range(versions)) for _ in backbone]
    for arc in arcs:
        for place in arc.span:
            keepers[place].difference_update(arc.holders)
    cuts = {0, len(backbone), *(end for arc in arcs for end in (arc.span.start, arc.span.stop))}
    for start, stop in pairwise(sorted(cuts)):
        yield Arc(range(start, stop), backbone[start:stop], sorted(keepers[start]))


def _merged(ties: Iterable[Tie]) -> list[Tie]:
    """Ties that share a place are one."""
    merged: list[Tie] = []
    for tie in ties:
        apart = [other for other in merged if other.isdisjoint(tie)]
        merged = [*apart, tie.union(*(other for other in merged if not other.isdisjoint(tie)))]
    return sorted((tie for tie in merged if len(tie) > 1), key=min)


def _bounded(ties: list[Tie]) -> list[Tie]:
    """Where too many would be open at once, the newest joins the one before."""
    kept: list[Tie] = []
    for tie in ties:
        still_open = [at for at, other in enumerate(kept) if max(other) > min(tie)]
        if len(still_open) < _MOST_OPEN_TIES:
            kept.append(tie)
        else:
            kept[still_open[-1]] |= tie
    return kept


def _impose(tie: Tie, arcs: list[Arc], versions: int) -> None:
    """Let the places of a tie be worded only in a combination that some version has."""
    tied = [arc for arc in arcs if not tie.isdisjoint(arc.span)]
    ways = [tuple(number in arc.holders for arc in tied) for number in range(versions)]
    values = [str(ways.index(way)) for way in ways]
    variable = Variable(f"wording@{min(tie)}", "wording", tuple(dict.fromkeys(values)))
    for arc in tied:
        arc.context &= Context.of(variable, *(values[number] for number in arc.holders))
