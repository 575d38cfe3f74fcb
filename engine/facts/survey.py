"""Finding which of a chart's words show a fact, by reading its best readings as whole texts."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.chart.building import Anchored
from engine.chart.detours import detours, readings_through, word_identities, words_at
from engine.chart.graph import NO_ANCHOR, Chart
from engine.chart.restriction import restrict
from engine.chart.viterbi import viterbi
from engine.compiled import Ints
from engine.facts.alternatives import with_alternatives_weighed
from engine.facts.cues import Cues
from engine.facts.landmarks import has_landmarks, source_positions
from engine.facts.marks import Mark, Text, read_marks
from engine.facts.patterns import spelled
from engine.facts.rules import Rulebook
from engine.facts.tables import Forms
from engine.interfaces import Scorer
from engine.selection.writing import cased

_DETOURS = 400
_MOST_READ = 24
_MOST_ANSWERS = 24
# Whole translations from elsewhere are tied to the source by guesswork.
_SLACK_OF_WORDINGS, _SLACK_WITH_LANDMARKS = 4, 3


class Survey(NamedTuple):
    """Places are positions in the graph's symbols."""

    marks: dict[int, Mark]  # by place
    in_draft: list[Mark]  # those of the best reading
    unread: Ints  # the places of words that may show the fact, and were in no text that was read


def draft_shows(chart: Chart, book: Rulebook, cues: Cues) -> bool:
    """Whether the best reading has a mark, which is far quicker to tell than a survey."""
    best = detours(restrict(chart).graph, word_identities(chart), 1)
    return bool(_read(chart, words_at(chart, best.places), book, cues))


def survey(chart: Chart, book: Rulebook, cues: Cues, scorer: Scorer | None = None) -> Survey:
    """A word is judged where it is first read, and that holds for it at that anchor elsewhere."""
    graph = chart.graph
    may_show = [book.may_show(spelled(word).lower()) for word in chart.words]
    is_suspect = np.array([*may_show, False, False])[graph.symbols]
    pair = np.where(is_suspect, graph.symbols.astype(np.int64) << 32 | graph.anchors + 1, -1)
    by_place: dict[int, Mark | None] = {}
    by_pair: dict[int, Mark | None] = {}
    in_draft = None
    for places in _worth_reading(chart, pair) if any(may_show) else ():
        reading = words_at(chart, places)
        marks = _read(chart, reading, book, cues)
        if scorer and in_draft is None:
            words = cased(chart.source, reading)
            marks = with_alternatives_weighed(marks, words, chart.source.text, scorer)
        in_draft = list(marks.values()) if in_draft is None else in_draft
        for at in np.flatnonzero(is_suspect[places]).tolist():
            by_place.setdefault(int(places[at]), marks.get(at))
            by_pair.setdefault(int(pair[places[at]]), marks.get(at))
    suspects = np.flatnonzero(is_suspect)
    judged = zip(suspects.tolist(), map(by_pair.get, pair[suspects].tolist()), strict=True)
    found = {place: mark for place, mark in (dict(judged) | by_place).items() if mark}
    return Survey(found, in_draft or [], suspects[~np.isin(pair[suspects], list(by_pair))])


def slack_in(language: str) -> int:
    """By how many tokens the guessed place of a word in the source may be wrong."""
    return _SLACK_WITH_LANDMARKS if has_landmarks(language) else _SLACK_OF_WORDINGS


def _text_of(chart: Chart, reading: list[Anchored], cues: Cues) -> Text:
    words = [spelled(word) for word in cased(chart.source, reading)]
    slack = slack_in(chart.language) if chart.source.wordings else 0
    if slack and has_landmarks(chart.language):
        return Text(
            words, source_positions(cues.words, cues.language, words, chart.language), slack
        )
    positions, position = [], 0
    for _, anchor in reading:
        position = position if anchor == NO_ANCHOR else bisect_right(cues.token_starts, anchor) - 1
        positions.append(position)
    return Text(words, positions, slack)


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
    text = _text_of(chart, reading, cues)
    apostrophe = "’" if any("’" in word.text for word, _ in reading) else "'"
    return {
        at: _as_written(mark, reading, at, apostrophe, bool(text.slack))
        for at, mark in read_marks(book, text, cues).marks.items()
        if not mark.is_unsure
    }


def _as_written(
    mark: Mark, reading: list[Anchored], at: int, apostrophe: str, is_verbatim: bool
) -> Mark:
    """The forms take over the word's capital, unless the writer will see to that."""
    word, own = reading[at].word.text, mark.forms[min(mark.shows)] or ""
    before = reading[at - 1].word.text if at else "."
    opens = is_verbatim and not (before[-1].isalnum() or before == ",")

    def written(forms: Forms) -> Forms:
        forms = tuple(form and form.replace("'", apostrophe) for form in forms)
        if len(word) > 1 and word.isupper():
            return tuple(form and form.upper() for form in forms)
        if word[0].isupper() and (opens or own[0].islower()):
            return tuple(form and form[0].upper() + form[1:] for form in forms)
        return forms

    return mark._replace(
        forms=written(mark.forms), alternatives=mark.alternatives and written(mark.alternatives)
    )
