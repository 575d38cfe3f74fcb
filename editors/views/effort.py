"""The effort that revising took, by language, person and engine."""

from collections.abc import Iterator
from typing import NamedTuple

from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.text import capfirst

from editors.forms.planning import CriteriaForm
from editors.http import Request
from editors.plots import Bars, columns_by_day, stacked_bars
from translation import permissions, spreadsheets
from translation.language_names import language_name
from translation.models import User
from translation.services.managing.effort import Effort, Report, effort_in
from translation.services.people.names import names_of

PERIODS = {7: "Last 7 days", 30: "Last 30 days", 90: "Last 90 days", 0: "All time"}
USUAL_DAYS = 30
ORIGINS = {"": "No draft", "repeat": "A repetition", "file": "The file"}
COLUMNS = {
    "Segments": "segments",
    "Source words": "words",
    "Edits": "edits",
    "Edits per 100 words": "distance",
    "Segments left unchanged": "unchanged",
    "Seconds": "seconds",
    "Words an hour": "words_an_hour",
    "Picks": "picks",
    "Characters typed": "typed",
    "Edits by picking": "picked_edits",
    "Edits by typing": "typed_edits",
    "Edits saved by propagation": "saved",
    "Edits caused by propagation": "caused",
}


class Line(NamedTuple):
    label: str
    query: str  # what picks out its segments
    effort: Effort


def page(request: Request, pk: int) -> HttpResponseBase:
    access = permissions.managed_project(request.user, pk)
    filters = CriteriaForm(request.GET, access.project)
    days = filters.criteria().days
    criteria = filters.criteria(show="revised", days=USUAL_DAYS if days is None else days)
    report = effort_in(access.project, criteria)
    groups = _groups(report)
    if (kind := request.GET.get("as")) in spreadsheets.KINDS:
        return spreadsheets.download(list(_sheet(report, groups)), "Effort", kind)
    group = wanted if (wanted := request.GET.get("group")) in groups else "language"
    document = criteria.document.pk if criteria.document else None
    scope = {"days": criteria.days, "document": document, "language": criteria.language}
    context = {
        "access": access,
        "project": access.project,
        "filters": filters,
        "periods": PERIODS,
        "days": criteria.days,
        "scope": urlencode({"show": "revised"} | {k: v for k, v in scope.items() if v}),
        "total": report.total,
        "groups": list(groups),
        "group": group,
        "lines": groups[group],
    }
    if report.total.segments:
        words = {day: effort.words for day, effort in report.by_day.items()}
        context["days_plot"] = columns_by_day("Words confirmed", words, timezone.localdate())
        context["plots"] = list(_plots(groups[group]))
    return render(request, "reports/effort.html", context)


def _groups(report: Report) -> dict[str, list[Line]]:
    people = User.objects.filter(pk__in=report.by_person)
    groups = {
        "language": [
            Line(language_name(code), urlencode({"language": code}), effort)
            for code, effort in report.by_language.items()
        ],
        "person": [
            Line(name, f"by={person.pk}", report.by_person[person.pk])
            for person, name in names_of(people).items()
        ],
        "engine": [
            Line(ORIGINS.get(name) or capfirst(name) or "", urlencode({"origin": name}), effort)
            for name, effort in report.by_origin.items()
        ],
    }
    return {
        name: sorted(lines, key=lambda line: (-line.effort.words, line.label))
        for name, lines in groups.items()
    }


def _plots(lines: list[Line]) -> Iterator[Bars]:
    for title, figures in (
        ("Edits per 100 words", {"Edits": "distance"}),
        ("Edits made by", {"Picking": "picked_edits", "Typing": "typed_edits"}),
        ("Propagation", {"Saved": "saved", "Caused": "caused"}),
    ):
        rows = [
            (line.label, [round(getattr(line.effort, name)) for name in figures.values()])
            for line in lines
        ]
        yield stacked_bars(title, list(figures), rows)


def _sheet(report: Report, groups: dict[str, list[Line]]) -> Iterator[list[spreadsheets.Value]]:
    yield ["By", "Name", *COLUMNS]
    for group, lines in {**groups, "total": [Line("All", "", report.total)]}.items():
        for line in lines:
            figures = (getattr(line.effort, name) for name in COLUMNS.values())
            yield [group, line.label, *(figure and round(figure, 1) for figure in figures)]
