"""The stage after decoding that opens a chart to the facts which its source leaves out."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import Chart
from engine.chart.variables import Variable
from engine.facts import names
from engine.facts.cues import find_cues
from engine.facts.marks import Mark
from engine.facts.people import people_in
from engine.facts.rules import audience_columns, rulebook
from engine.facts.survey import Survey, draft_shows, survey
from engine.facts.versions import Version, with_versions
from engine.interfaces import Scorer

# More than a stated decision adds to a score, so that stating the readers leaves the address
# alone, and less than a confident inference, which adds to one answer and takes from the other.
_OTHER_ANSWER = 4.5
_OTHER_READERS = 2.0
# A draft that mixes forms, or shows none, stays until a decision, and gives way to any.
_SCALE_IF_MIXED = 1 / 8
# Only a stated decision overrules the source's own form of address.
_AGAINST_THE_SOURCE = 30.0
_UNCONVERTED = 6.0
_MOST_GENDERS = 3  # in one segment: each doubles the chart
_MOST_EDGES = 12_000  # beyond which no further gender is opened


class _Answer(NamedTuple):
    values: tuple[str, ...]  # one for each of the fact's variables
    column: int


def with_facts(
    chart: Chart,
    source_language: str,
    told: Mapping[str, str] | None = None,
    scorer: Scorer | None = None,
) -> Chart:
    """The chart with a version for each answer.

    Its best reading stays the same, except to follow the values that the source has `told`.
    """
    chart = _with_genders(chart, source_language, told or {}, scorer)
    return _with_address(chart, source_language, told or {}, scorer)


def _with_address(
    chart: Chart, source_language: str, told: Mapping[str, str], scorer: Scorer | None
) -> Chart:
    if not (book := rulebook(chart.language, "address")):
        return chart
    cues = find_cues(chart.source.text, source_language)
    if not (first := next((cue for cue in cues.found if cue.person == names.READER), None)):
        return chart
    variables = [
        Variable(names.ADDRESS, "fact", names.ADDRESSES, first.start, first.end),
        Variable(names.READERS, "fact", names.NUMBERS, first.start, first.end),
    ]
    answers = list(map(_Answer, names.AUDIENCES, audience_columns(book, chart.language)))
    return _opened(chart, survey(chart, book, cues, scorer), variables, answers, told)


def _with_genders(
    chart: Chart, source_language: str, told: Mapping[str, str], scorer: Scorer | None
) -> Chart:
    if not (book := rulebook(chart.language, "gender")):
        return chart
    answers = [_Answer((gender,), column) for column, gender in enumerate(names.GENDERS)]
    for person in people_in(chart.source.text, source_language):
        opened = sum(each.name.startswith(names.GENDER) for each in chart.variables)
        if opened == _MOST_GENDERS or len(chart.graph.rule) > _MOST_EDGES:
            break
        if draft_shows(chart, book, person.cues):
            first = person.cues.found[0]
            variable = Variable(person.variable, "fact", names.GENDERS, first.start, first.end)
            found = survey(chart, book, person.cues, scorer)
            chart = _opened(chart, found, [variable], answers, told)
    return chart


def _opened(
    chart: Chart,
    found: Survey,
    variables: Sequence[Variable],
    answers: Sequence[_Answer],
    told: Mapping[str, str],
) -> Chart:
    shown = found.in_draft or list(found.marks.values())
    native = max(answers, key=lambda answer: _showing(shown, answer.column))
    wanted = {told[each.name] for each in variables if each.name in told}
    is_mixed = _showing(found.in_draft, native.column) < len(found.in_draft)
    # `votre médecin` commits to no gender, though other readings of the chart may.
    is_neutral = bool(found.in_draft) and all(len(set(mark.forms)) == 1 for mark in found.in_draft)
    is_mixed = not wanted and (is_mixed or is_neutral)
    alike: dict[tuple[str | None, ...], list[_Answer]] = {}
    for answer in sorted(answers, key=lambda answer: answer != native):
        wording = tuple(mark.forms[answer.column] for mark in found.marks.values())
        alike.setdefault(wording, []).append(answer)
    if len(alike) == 1:
        return chart
    versions = [Version({}, {}, [(ALWAYS, 0.0)])] if is_mixed else []
    for group in alike.values():
        costs = [
            (context, min(_cost(each, native, is_mixed, wanted) for each in same))
            for context, same in _by_first(group, variables)
        ]
        versions.append(_version(found, group[0].column, native in group, costs))
    return with_versions(chart, versions)


def _showing(marks: Sequence[Mark], column: int) -> int:
    return sum(column in mark.shows for mark in marks)


def _by_first(
    group: Sequence[_Answer], variables: Sequence[Variable]
) -> Iterator[tuple[Context, list[_Answer]]]:
    """One context for each value of the first variable, so that `vous` can settle `formal`."""
    for value in dict.fromkeys(answer.values[0] for answer in group):
        same = [answer for answer in group if answer.values[0] == value]
        contexts = (
            reduce(Context.__and__, map(Context.of, variables, answer.values)) for answer in same
        )
        yield reduce(or_, contexts), same


def _cost(answer: _Answer, native: _Answer, is_mixed: bool, told: set[str]) -> float:
    is_other = answer.values[0] != native.values[0]
    # A formal plural is often mere politeness, so the familiar form for it is the singular.
    usual = (names.ONE,) if is_other and answer.values[0] == names.FAMILIAR else native.values[1:]
    cost = _OTHER_ANSWER * (is_other and not told) + _OTHER_READERS * (answer.values[1:] != usual)
    if not told.issubset(answer.values):
        cost += _OTHER_ANSWER if answer.values[0] in names.GENDERS else _AGAINST_THE_SOURCE
    return (1 + cost) * _SCALE_IF_MIXED if is_mixed else cost


def _version(
    found: Survey, column: int, is_native: bool, answers: Sequence[tuple[Context, float]]
) -> Version:
    forms = {at: mark.forms[column] for at, mark in found.marks.items() if column not in mark.shows}
    doubtful = [place for place, form in forms.items() if form is None]
    doubtful += [] if is_native else found.unread.tolist()
    rewritten = {place: form for place, form in forms.items() if form is not None}
    return Version(rewritten, dict.fromkeys(doubtful, _UNCONVERTED), answers)
