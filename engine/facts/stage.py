"""The stage after decoding that opens a chart to the facts which its source leaves out."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import Chart
from engine.chart.variables import Variable
from engine.facts import names
from engine.facts.cues import OTHER, ROLE, Cues, find_cues
from engine.facts.marks import Mark, Rulebook, rulebook
from engine.facts.survey import Survey, draft_shows, survey
from engine.facts.versions import Version, with_versions

# More than a stated decision adds to a score, so that stating the readers leaves the address
# alone, and less than a confident inference, which adds to one answer and takes from the other.
_OTHER_ANSWER = 4.5
_OTHER_READERS = 2.0
# A draft that mixes forms stays as long as nothing is decided, and gives way to any decision.
_SCALE_IF_MIXED = 1 / 8
_UNCONVERTED = 6.0
_MOST_GENDERS = 3  # in one segment: each doubles the chart
_MOST_EDGES = 12_000  # beyond which no further gender is opened


class _Answer(NamedTuple):
    values: tuple[str, ...]  # one for each of the fact's variables
    column: int


def with_facts(chart: Chart, source_language: str) -> Chart:
    """The chart with a version for each answer. Its best reading stays the same."""
    genders, address = rulebook(chart.language, "gender"), rulebook(chart.language, "address")
    if not (genders or address):
        return chart
    cues = find_cues(chart.source.text, source_language)
    if genders:
        chart = _with_genders(chart, genders, cues)
    if address and (first := next((c for c in cues.found if c.person == names.READER), None)):
        variables = [
            Variable(names.ADDRESS, "fact", names.ADDRESSES, first.start, first.end),
            Variable(names.READERS, "fact", names.NUMBERS, first.start, first.end),
        ]
        columns = audience_columns(address, chart.language)
        answers = list(map(_Answer, names.AUDIENCES, columns))
        chart = _opened(chart, survey(chart, address, cues), variables, answers)
    return chart


def audience_columns(book: Rulebook, language: str) -> list[int]:
    """For each of `names.AUDIENCES`, the column of the tables that this region uses."""
    regional = book.data.get("regions", {}).items()
    region = language.rpartition("-")[2]
    chosen = next((own for codes, own in regional if region in codes.split()), book.data["columns"])
    return [book.data["forms"].index(name) for name in chosen]


def _with_genders(chart: Chart, book: Rulebook, cues: Cues) -> Chart:
    answers = [_Answer((gender,), column) for column, gender in enumerate(names.GENDERS)]
    for person, own in _people(cues):
        opened = sum(each.name.startswith(names.GENDER) for each in chart.variables)
        if opened == _MOST_GENDERS or len(chart.graph.rule) > _MOST_EDGES:
            break
        if not draft_shows(chart, book, own):
            continue
        first = own.found[0]
        variable = Variable(names.GENDER + person, "fact", names.GENDERS, first.start, first.end)
        chart = _opened(chart, survey(chart, book, own), [variable], answers)
    return chart


def _people(cues: Cues) -> Iterator[tuple[str, Cues]]:
    """Each person whose gender a translation might show, with the cues that stand for them."""
    telling = [cue for cue in cues.found if cue.kind in (ROLE, "subject", "speaker")]
    for person in dict.fromkeys(cue.person for cue in telling):
        own = [cue for cue in telling if cue.person == person]
        others = [c._replace(kind=OTHER + ROLE) for c in telling if c.kind == ROLE and c not in own]
        yield person, cues._replace(found=(*own, *others))


def _opened(
    chart: Chart, found: Survey, variables: Sequence[Variable], answers: Sequence[_Answer]
) -> Chart:
    shown = found.in_draft or list(found.marks.values())
    native = max(answers, key=lambda answer: _showing(shown, answer.column))
    is_mixed = _showing(found.in_draft, native.column) < len(found.in_draft)
    alike: dict[tuple[str | None, ...], list[_Answer]] = {}
    for answer in sorted(answers, key=lambda answer: answer != native):
        wording = tuple(mark.forms[answer.column] for mark in found.marks.values())
        alike.setdefault(wording, []).append(answer)
    if len(alike) == 1:
        return chart
    versions = [Version({}, {}, [(ALWAYS, 0.0)])] if is_mixed else []
    for group in alike.values():
        costs = [
            (context, _cost(each, native, is_mixed))
            for context, each in _by_first(group, variables)
        ]
        versions.append(_version(found, group[0].column, native in group, costs))
    return with_versions(chart, versions)


def _showing(marks: Sequence[Mark], column: int) -> int:
    return sum(column in mark.shows for mark in marks)


def _by_first(
    group: Sequence[_Answer], variables: Sequence[Variable]
) -> Iterator[tuple[Context, _Answer]]:
    """One context for each value of the first variable, so that `vous` can settle `formal`."""
    for value in dict.fromkeys(answer.values[0] for answer in group):
        same = [answer for answer in group if answer.values[0] == value]
        contexts = (
            reduce(Context.__and__, map(Context.of, variables, answer.values)) for answer in same
        )
        yield reduce(or_, contexts), same[0]


def _cost(answer: _Answer, native: _Answer, is_mixed: bool) -> float:
    is_other = answer.values[0] != native.values[0]
    # A formal plural is often mere politeness, so the familiar form for it is the singular.
    usual = (names.ONE,) if is_other and answer.values[0] == names.FAMILIAR else native.values[1:]
    cost = _OTHER_ANSWER * is_other + _OTHER_READERS * (answer.values[1:] != usual)
    return (1 + cost) * _SCALE_IF_MIXED if is_mixed else cost


def _version(
    found: Survey, column: int, is_native: bool, answers: Sequence[tuple[Context, float]]
) -> Version:
    forms = {at: mark.forms[column] for at, mark in found.marks.items() if column not in mark.shows}
    doubtful = [place for place, form in forms.items() if form is None]
    doubtful += [] if is_native else found.unread.tolist()
    rewritten = {place: form for place, form in forms.items() if form is not None}
    return Version(rewritten, dict.fromkeys(doubtful, _UNCONVERTED), answers)
