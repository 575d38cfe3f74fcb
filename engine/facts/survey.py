"""Finding which of a chart's words show a fact, by reading its best readings as whole texts."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.chart.building import Anchored
from engine.chart.detours import detours, readings_through, word_identities, words_at
from engine.chart.graph import NO_ANCHOR, Chart
from engine.chart.restriction import restrict
from engine.chart.viterbi import viterbi
from engine.compiled import Ints
from engine.facts.cues import Cues
from engine.facts.marks import Mark, Rulebook, Text
from engine.facts.patterns import spelled
from engine.selection.writing import cased
from engine.text.tokens import Word

_DETOURS = 400
_MOST_READ = 24
_MOST_ANSWERS = 24
# Whole translations from elsewhere are tied to the source by guesswork.
_SLACK_OF_WORDINGS = 4


class Survey(NamedTuple):
    """Places are positions in the graph's symbols."""

    marks: dict[int, Mark]  # by place
    in_draft: list[Mark]  # those of the best reading
    unread: Ints  # the places of words that may show the fact, and were in no text that was read


def draft_shows(chart: Chart, book: Rulebook, cues: Cues) -> bool:
    """Whether the best reading has a mark, which is far quicker to tell than a survey."""
    best = detours(restrict(chart).graph, word_identities(chart), 1)
    return bool(_read(chart, words_at(chart, best.places), book, cues))


def survey(chart: Chart, book: Rulebook, cues: Cues) -> Survey:
    """A word is judged where it is first read, and that holds for it at that anchor elsewhere."""
    graph = chart.graph
    may_show = [bool(book.matches(spelled(word).lower())) for word in chart.words]
    is_suspect = np.array([*may_show, False, False])[graph.symbols]
    pair = np.where(is_suspect, graph.symbols.astype(np.int64) << 32 | graph.anchors + 1, -1)
    by_place: dict[int, Mark | None] = {}
    by_pair: dict[int, Mark | None] = {}
    in_draft = None
    for places in _worth_reading(chart, pair) if any(may_show) else ():
        marks = _read(chart, words_at(chart, places), book, cues)
        in_draft = list(marks.values()) if in_draft is None else in_draft
        for at in np.flatnonzero(is_suspect[places]).tolist():
            by_place.setdefault(int(places[at]), marks.get(at))
            by_pair.setdefault(int(pair[places[at]]), marks.get(at))
    suspects = np.flatnonzero(is_suspect)
    judged = zip(suspects.tolist(), map(by_pair.get, pair[suspects].tolist()), strict=True)
    found = {place: mark for place, mark in (dict(judged) | by_place).items() if mark}
    return Survey(found, in_draft or [], suspects[~np.isin(pair[suspects], list(by_pair))])


def _text_of(words: Sequence[Word], anchors: Sequence[int], cues: Cues, slack: int) -> Text:
    positions, position = [], 0
    for anchor in anchors:
        position = position if anchor == NO_ANCHOR else bisect_right(cues.token_starts, anchor) - 1
        positions.append(position)
    return Text([spelled(word) for word in words], positions, slack)


def _worth_reading(chart: Chart, pair: Ints) -> Iterator[Ints]:
    """The best reading, the best for each open answer, and those that first have a suspect."""
    chart, identity = restrict(chart), word_identities(chart)
    paths = viterbi(chart.graph)
    by_score = np.argsort(-paths.through, kind="stable")
    _, firsts = np.unique(chart.edge_context[by_score], return_index=True)
    edges = np.append(paths.best_edge[-1], by_score[np.sort(firsts)])
    answers = readings_through(chart.graph, paths, edges, identity, _MOST_ANSWERS)
    yield from map(answers.places_of, range(len(answers.score)))
    found = detours(chart.graph, identity, _DETOURS)
    _, firsts = np.unique(pair[found.places], return_index=True)
    readings = np.unique(np.searchsorted(found.first_word, firsts, side="right") - 1)
    yield from map(found.places_of, readings[readings > 0][:_MOST_READ].tolist())


def _read(chart: Chart, reading: list[Anchored], book: Rulebook, cues: Cues) -> dict[int, Mark]:
    slack = _SLACK_OF_WORDINGS if chart.source.wordings else 0
    text = _text_of(cased(chart.source, reading), [anchor for _, anchor in reading], cues, slack)
    apostrophe = "’" if any("’" in word.text for word, _ in reading) else "'"
    return {
        at: _as_written(mark, reading, at, apostrophe, bool(slack))
        for at, mark in book.read(text, cues.found).items()
    }


def _as_written(
    mark: Mark, reading: list[Anchored], at: int, apostrophe: str, is_verbatim: bool
) -> Mark:
    """The forms take over the word's capital, unless the writer will see to that."""
    word, own = reading[at].word.text, mark.forms[min(mark.shows)] or ""
    before = reading[at - 1].word.text if at else "."
    opens = is_verbatim and not (before[-1].isalnum() or before == ",")
    forms = [form and form.replace("'", apostrophe) for form in mark.forms]
    if len(word) > 1 and word.isupper():
        forms = [form and form.upper() for form in forms]
    elif word[0].isupper() and (opens or own[0].islower()):
        forms = [form and form[0].upper() + form[1:] for form in forms]
    return mark._replace(forms=tuple(forms))
