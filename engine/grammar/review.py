"""Where a grammar's proposals stand beside a trained model's."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.analysis.source import Source
from engine.arrays import row_of_each
from engine.chart.graph import Chart
from engine.compiled import Flags
from engine.forest import Preference
from engine.origins import GRAMMAR

_COPY_PENALTY = 4.0


def piece_origin(tokens: range) -> str:
    """An origin by which to find a piece's edge again. The edge has no word, so none shows it."""
    return f"{GRAMMAR} {tokens.start}-{tokens.stop}"


def review(
    source: Source, covered: Sequence[range], chart: Chart
) -> tuple[Chart, list[Preference]]:
    """The `covered` sentences lead where the grammar knows more: a word, or a choice of structure.

    Elsewhere they compete on their scores, but stay on offer.
    """
    copies = dict(_needless_copies(source, chart))
    penalty = _COPY_PENALTY * sum(copies.values(), np.zeros(len(chart.rule_context)))
    chart = chart.with_scores(chart.graph.score - penalty[chart.graph.rule])
    wholes = [
        Preference([_rules_of(chart, piece_origin(each))], bool(copies.keys() & each), False)
        for each in covered
    ]
    offsets = {source.tokens[at].start for sentence in covered for at in sentence}
    return chart, [*wholes, *_answers(chart, offsets)]


def _needless_copies(source: Source, chart: Chart) -> Iterator[tuple[int, Flags]]:
    """Each token that the grammar translates and the others only copy, with the rules that do."""
    graph, rules = chart.graph, row_of_each(chart.graph.first_symbol)
    is_ours = _rules_of(chart, GRAMMAR)[rules]

    def written(places: Flags) -> set[str]:
        return {chart.words[number].identity for number in np.unique(graph.symbols[places])}

    for position, (word, start, _) in enumerate(source.tokens):
        here = graph.anchors == start
        ours = written(here & is_ours)
        if ours and word.identity not in ours and written(here & ~is_ours) <= {word.identity}:
            copying = np.zeros(len(chart.rule_context), np.bool_)
            copying[rules[here & ~is_ours]] = True
            yield position, copying


def _answers(chart: Chart, leading: set[int]) -> Iterator[Preference]:
    """The beam must not lose an answer to one of the grammar's questions."""
    for variable in chart.variables:
        if variable.kind == "structure" or variable.name.endswith(GRAMMAR):
            answers = [context.settled.get(variable.name) for context in chart.contexts]
            rules = [
                np.array([answer == value for answer in answers])[chart.rule_context]
                for value in variable.values
            ]
            leads = variable.kind == "structure" and variable.start in leading
            yield Preference(rules, leads, must_be_avoidable=False)


def _rules_of(chart: Chart, origin: str) -> Flags:
    return np.array([origin in origins for origins in chart.origins])[chart.rule_origins]
