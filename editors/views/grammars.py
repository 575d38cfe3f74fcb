"""A project's grammars: reading, editing, trying and switching on."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.grammars import GrammarForm
from editors.grammar_reading import longest_example, rule_rows
from editors.http import Request, errors_as_messages, report_deletion
from editors.views.drafting import admin_access
from engine.errors import InputError
from engine.grammar.reader import shipped_files
from engine.grammar.statements import Use, of_kind
from translation.models.grammar import StoredGrammar
from translation.services.resources import grammars


@require_POST
def add(request: Request, pk: int, language: str) -> HttpResponse:
    access = admin_access(request, pk)
    stored = grammars.add_grammar(access.project, access.find_language(language))
    if "on" in request.POST:
        return _switch(request, stored, True, redirect("drafting", pk))
    return redirect(stored)


def page(request: Request, pk: int, grammar: int) -> HttpResponse:
    access = admin_access(request, pk)
    stored = access.find(StoredGrammar, grammar)
    if not stored.text:
        return redirect("training", pk)
    form = GrammarForm(request, stored)
    if form.is_valid():
        with form.reporting_errors():
            given = form.cleaned_data
            grammars.save_grammar(stored, given["name"], given["text"], given["base"])
            follow = " Untouched drafts follow." if stored.is_on else ""
            messages.success(request, f"The grammar was saved.{follow}")
            return redirect(stored)
    context = {"access": access, "project": access.project, "grammar": stored, "form": form}
    return render(request, "grammars/page.html", context | _reading(stored))


@require_POST
def try_out(request: Request, pk: int, grammar: int) -> HttpResponse:
    """The problems of the text in the editor, or the chart of the sentence if one is given."""
    stored = _find(request, pk, grammar)
    form = GrammarForm(request, stored)
    form.full_clean()
    text, sentence = form.cleaned_data.get("text", ""), form.cleaned_data.get("sentence")
    problems = [each._asdict() for each in grammars.problems_in(stored, text)]
    try:
        traced = (
            grammars.try_sentence(stored, text, sentence) if sentence and not problems else None
        )
    except InputError as error:
        return JsonResponse({"problems": problems, "error": str(error)})
    return JsonResponse({"problems": problems, "trace": traced})


@require_POST
def switch(request: Request, pk: int, grammar: int) -> HttpResponse:
    stored = _find(request, pk, grammar)
    back = redirect(stored) if "stay" in request.POST else redirect("drafting", pk)
    return _switch(request, stored, "on" in request.POST, back)


@require_POST
def delete(request: Request, pk: int, grammar: int) -> HttpResponse:
    found = _find(request, pk, grammar)
    report_deletion(request, found.name, grammars.delete_grammar(found, request.user))
    return redirect("drafting", pk)


def shipped(request: Request, name: str) -> HttpResponse:
    if name not in shipped_files():
        raise Http404
    text = shipped_files()[name].read_text(encoding="utf-8")
    return HttpResponse(text, "text/plain; charset=utf-8")


def _find(request: Request, pk: int, grammar: int) -> StoredGrammar:
    return admin_access(request, pk).find(StoredGrammar, grammar)


def _switch(request: Request, stored: StoredGrammar, on: bool, back: HttpResponse) -> HttpResponse:
    with errors_as_messages(request):
        grammars.switch_grammar(stored, on)
        state = "on" if on else "off"
        messages.success(request, f"The grammar is switched {state}. Untouched drafts follow.")
    return back


def _reading(stored: StoredGrammar) -> dict[str, Any]:
    try:
        grammar = grammars.read(stored, stored.text)
    except InputError:  # it no longer fits what it uses; the editor shows where
        return {}
    return {
        "rules": rule_rows(grammar),
        "used": [each.name for each in of_kind(grammar.statements, Use)],
        "example": longest_example(grammar),
    }
