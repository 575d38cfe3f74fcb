"""The cells of the matrix as HTML. There are hundreds, and a template takes ten times as long."""

from datetime import date
from html import escape

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from translation.language_names import language_name
from translation.models import State, User
from translation.models.project import Step
from translation.services.managing.dashboard import Cell, Row
from translation.services.managing.progress import Progress

LABELS = dict(State.choices)
TROUBLES = {"late": "late", "blocked": "blocked", "conflict": "in conflict"}


def render_cells(row: Row, own_languages: list[str]) -> SafeString:
    workbench = reverse("workbench", args=[row.document.pk, "-"]).removesuffix("-/")
    return mark_safe(
        "".join(
            _cell(cell, escape(f"{workbench}{cell.language}/"), cell.language in own_languages)
            for cell in row.cells
        )
    )


def render_bar(progress: Progress, address: str) -> SafeString:
    """Each part links to `address` followed by its state."""
    return mark_safe(_bar(progress, escape(address)))


def _cell(cell: Cell, address: str, is_own: bool) -> str:
    progress, name = cell.progress, escape(language_name(cell.language))
    return (
        f'<td><div class="heading"><a href="{address}">{"Revise" if is_own else "Read"}'
        f'<span class="unseen"> {name}</span></a><a class="figure quiet" '
        f'href="{address}?show=open" title="{progress.left:,} left">{progress.percent}%</a></div>'
        f"{_bar(progress, address + '?show=')}{_plan(cell)}{_troubles(cell, address)}"
        f"{_review(cell, address, name) if is_own else ''}</td>"
    )


def _bar(progress: Progress, address: str) -> str:
    parts = "".join(
        f'<a href="{address}{state}" tabindex="-1"><title>{LABELS[state]}: {count:,}</title>'
        f'<rect class="{state}" x="{start:.2f}%" width="{width:.2f}%" height="100%"/></a>'
        for state, count, start, width in progress.shares()
    )
    label = f"{progress.done:,} of {progress.total:,} segments confirmed"
    return f'<svg class="bar" role="group" aria-label="{label}">{parts}</svg>'


def _plan(cell: Cell) -> str:
    lines = [_line("", cell.assignee, cell.due)]
    for each in cell.further:
        step = "Review" if each.step == Step.REVIEW else "Segments"
        part = f" {each.first}–{each.last}" if each.first else ""
        lines.append(
            _line(f"{step}{part}: " if each.assignee else step + part, each.assignee, each.due)
        )
    return "".join(lines)


def _line(label: str, assignee: User | None, due: date | None) -> str:
    name = escape(str(assignee or ""))
    who = f'<bdi title="{label}{name}">{label}{name}</bdi>' if label or name else ""
    if assignee and not assignee.is_active:
        who += '<span class="tag late">switched off</span>'
    when = f'<time datetime="{due}">{due.day} {due:%b %Y}</time>' if due else ""
    return f'<div class="plan">{who}{when}</div>' if who or when else ""


def _review(cell: Cell, address: str, name: str) -> str:
    if not (
        cell.progress.segments.get(State.APPROVED)
        or (cell.progress.total and not cell.progress.left)
    ):
        return ""
    link = f'<a href="{address}score/">Score<span class="unseen"> of {name}</span></a>'
    return f'<div class="plan">{link}</div>'


def _troubles(cell: Cell, address: str) -> str:
    links = "".join(
        f'<a class="tag {kind}" href="{address}?show={"open" if kind == "late" else kind}">'
        f"{count:,} {wording}</a>"
        for kind, wording in TROUBLES.items()
        if (count := getattr(cell, kind))
    )
    return f'<div class="troubles">{links}</div>' if links else ""
