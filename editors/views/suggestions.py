"""What the workbench offers for the open text: other wordings, and its completion."""

from typing import Any

from django.template.loader import render_to_string

from editors.forms.editing import ChoiceForm, TextForm, read_json
from editors.http import Request
from editors.views.segments import revisor_action
from engine.selection.draft import Alternative, Span
from translation.models import Target
from translation.permissions import Access
from translation.services.revising import alternatives, choices


@revisor_action
def options(request: Request, access: Access, target: Target) -> dict[str, Any]:
    """The chart's answer, with the span of the words for which to ask the slower sources."""
    sent = read_json(request, ChoiceForm)
    menu = choices.menu(target, sent["text"], (sent["start"], sent["end"]))
    html = render_to_string("workbench/_menu.html", {"menu": menu, "target": target})
    return {"menu": html, "span": menu.span}


@revisor_action
def lexicon_options(request: Request, access: Access, target: Target) -> dict[str, Any]:
    span = _asked_words(request, target)
    return _entries(target, alternatives.from_lexicon(target, span) if span else [])


@revisor_action
def model_options(request: Request, access: Access, target: Target) -> dict[str, Any]:
    span = _asked_words(request, target)
    return _entries(target, alternatives.from_model(target, span) if span else [])


@revisor_action
def complete_by_model(request: Request, access: Access, target: Target) -> dict[str, Any]:
    """Null if the model is busy. The page keeps the chart's completion then."""
    return {"completion": choices.complete_by_model(target, read_json(request, TextForm)["text"])}


@revisor_action
def complete(request: Request, access: Access, target: Target) -> dict[str, Any]:
    return {"completion": choices.complete(target, read_json(request, TextForm)["text"])}


def _asked_words(request: Request, target: Target) -> Span | None:
    sent = read_json(request, ChoiceForm)
    if sent["text"] != target.text:
        raise choices.Outdated
    return alternatives.words_at(target.text, (sent["start"], sent["end"]), target.language)


def _entries(target: Target, found: list[Alternative]) -> dict[str, Any]:
    contexts = ({"entry": each, "target": target} for each in choices.entries_for(target, found))
    return {"entries": [render_to_string("workbench/_option.html", each) for each in contexts]}
