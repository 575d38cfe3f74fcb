"""The panel beside the open segment."""

from typing import Any

from django.http import JsonResponse
from django.template.loader import render_to_string

from editors.highlights import compared, marked
from editors.http import Request
from editors.rows import Level
from engine.text.codes import escape, plain
from translation import permissions
from translation.models import Project, Target
from translation.services.decisions import decision_lists
from translation.services.drafts import propagation
from translation.services.files import former_targets
from translation.services.resources import dictionaries, memory, termbase
from translation.services.revising import alternatives, comments, listing, repeats
from translation.services.revising.history import history_of
from translation.services.revising.text_rules import is_archived

MATCHES = 3
LONGEST_QUERY = 200


def details(request: Request, pk: int) -> JsonResponse:
    """The panel's parts as HTML. With `?live`, only those that others' work can change.

    `stamp` is the one that the page's updates will give until another language changes.
    """
    access, target = permissions.target_access(request.user, pk)
    context: dict[str, Any] = _live(request, access.project, target) | {
        "access": access,
        "target": target,
        "codes": target.codes,
        "source_language": access.project.source_language,
        "can_revise": access.can_revise(target.language) and not is_archived(target.document),
    }
    parts = ["others", "comments", "history"]
    if "live" not in request.GET:
        context |= _aids(access.project, target, Level.of(request))
        parts.append("aids")
    html = {
        part: render_to_string(f"workbench/panel/_{part}.html", context, request) for part in parts
    }
    return JsonResponse(html | {"stamp": sum(other.version for other in context["others"])})


def links(request: Request, pk: int) -> JsonResponse:
    """Which words translate which, as pairs of spans in the source and in `text`."""
    _, target = permissions.target_access(request.user, pk)
    if Level.of(request).hides(target):
        return JsonResponse({"text": "", "links": []})
    return JsonResponse({"text": target.text, "links": alternatives.word_links(target)})


def search(request: Request, pk: int, language: str) -> JsonResponse:
    """A phrase in the termbase, the dictionaries and the memories."""
    access, _ = permissions.document_access(request.user, pk)
    project, language = access.project, access.find_language(language)
    query = request.GET.get("q", "").replace("\0", "").strip()[:LONGEST_QUERY]
    context: dict[str, Any] = {"query": query, "language": language, "project": project}
    if query:
        context["terms"] = _terms(project, escape(query), language)
        context["answer"] = dictionaries.look_up(project, language, query)
        context["hits"] = [
            (
                hit,
                marked(hit.source, hit.source_spans, hit.codes),
                marked(hit.target, hit.target_spans, hit.codes),
            )
            for hit in memory.concordance(project, language, query)
        ]
    return JsonResponse({"found": render_to_string("workbench/panel/_found.html", context)})


def _live(request: Request, project: Project, target: Target) -> dict[str, Any]:
    codes = target.codes
    steps, is_abridged = history_of(target, whole="whole" in request.GET)
    return {
        "others": listing.in_other_languages(project, target),
        "comments": comments.thread_of(target),
        "steps": [
            (revision, compared(before or revision.text, revision.text, codes, codes))
            for revision, before in steps
        ],
        "is_abridged": is_abridged,
    }


def _aids(project: Project, target: Target, level: Level) -> dict[str, Any]:
    source = target.segment.source
    propagation.request_choice_points(project, target)
    aids = {
        "level": level.value,
        "former": former_targets.before_change(target),
        "panel": decision_lists.panel(target),
    }
    if level == Level.DICTIONARY:
        return aids
    matches = memory.matches(project, target, MATCHES)
    exact = {match.target for match in matches if match.percent == 100}
    matches += [each for each in repeats.suggestions(target, MATCHES) if each.target not in exact]
    return aids | {
        "matches": [
            (match, compared(match.source, source, match.codes, target.codes))
            for match in sorted(matches, key=lambda match: -match.percent)[:MATCHES]
        ],
        "terms": _terms(project, source, target.language),
        "words": dictionaries.run_over(project, target.language, source),
    }


def _terms(project: Project, source: str, language: str) -> list[dict[str, Any]]:
    found = {
        concept.id: {
            "source": plain(source[place.start : place.end]),
            "definition": concept.definition,
            "terms": concept.terms_in(language),
        }
        for place in termbase.term_places(project, source)
        for concept in place.concepts
    }
    return list(found.values())
