"""A project's tabs, each with the pages that its reader may use."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django import template
from django.urls import reverse

from translation.models import User
from translation.permissions import Access, managed_projects
from translation.services.managing import checklist
from translation.services.managing.rate_cards import rates_in

register = template.Library()


class Page(NamedTuple):
    label: str
    route: str
    is_for: Callable[[Access], bool]
    also: tuple[str, ...] = ()  # the routes of the pages under it


def _members(access: Access) -> bool:
    return not access.project.is_library


def _translators(access: Access) -> bool:
    return access.can_translate


def _managers(access: Access) -> bool:
    return access.can_manage


def _planners(access: Access) -> bool:
    return access.can_manage and _members(access)


def _paid(access: Access) -> bool:
    return _planners(access) or (
        access.can_translate and _members(access) and rates_in(access.project).exists()
    )


def _admins(access: Access) -> bool:
    return access.can_train


TABS = {
    "Documents": [Page("Documents", "project", _members)],
    "Resources": [
        Page("Termbase", "termbase", _translators, ("concept", "new-concept")),
        Page("Memory", "memory", _translators, ("memory-unit",)),
        Page("Dictionaries", "dictionaries", _translators),
        Page("Decisions", "decisions", _members, ("document-decisions",)),
        Page("Libraries", "attachments", _planners),
        Page("Used by", "attachments", lambda access: _managers(access) and not _members(access)),
    ],
    "Drafting": [
        Page(
            "Engines and grammars",
            "drafting",
            lambda access: _admins(access) and _members(access),
            ("grammar",),
        ),
        Page("Training", "training", _admins, ("model", "use-model", "use-stock-model")),
    ],
    "Reports": [
        Page("Quote", "quote", _planners),
        Page("Statement", "statement", _paid),
        Page("Rates", "rates", _planners),
        Page("Analysis", "analysis", _planners),
        Page("Quality", "quality", _planners),
        Page("Effort", "effort", _planners),
    ],
    "Settings": [
        Page("People", "members", _managers),
        Page("General", "project-settings", _managers),
        Page("Repository", "repository", _planners),
        Page("Audit log", "project-log", _managers),
    ],
}


@register.inclusion_tag("projects/_tabs.html")
def project_tabs(access: Access, route: str) -> dict[str, Any]:
    """A tab with one page takes that page's name. A page that no tab lists is of Documents."""
    listed = ((tab, page) for tab, pages in TABS.items() for page in pages if page.is_for(access))
    here = (each for each in listed if route in (each[1].route, *each[1].also))
    own_tab, own_page = next(here, ("Documents", None))
    tabs, inner = [], []
    for tab, pages in TABS.items():
        links = [
            (page.label, reverse(page.route, args=[access.project.pk]), page is own_page)
            for page in pages
            if page.is_for(access)
        ]
        if links:
            tabs.append((tab if links[1:] else links[0][0], links[0][1], tab == own_tab))
        if links[1:] and tab == own_tab:
            inner = links
    return {"tabs": tabs, "inner": inner, "name": own_tab}


@register.filter
def manages_any(user: User) -> bool:
    return managed_projects(user).exists()


@register.inclusion_tag("projects/_checklist.html")
def project_checklist(access: Access) -> dict[str, Any]:
    steps = checklist.first_steps(access) if access.can_manage else []
    return {"steps": steps, "next": next((step for step in steps if not step.is_done), None)}
