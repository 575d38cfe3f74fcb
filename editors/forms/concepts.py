"""A concept: its definition, and its terms by language and status."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import get_args

from django import forms
from django.core import signing
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from engine.lexicon.termbase import Concept, Status, Term
from translation.language_names import language_name
from translation.models import Project

STATUSES: tuple[Status, ...] = get_args(Status)


class ConceptForm(ServiceForm):
    definition = forms.CharField(
        required=False,
        max_length=2000,
        help_text="In the source language. Revisors read it when they choose between senses.",
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )
    notes = forms.CharField(
        required=False,
        max_length=20_000,
        help_text="One a line, such as “part of speech: noun”.",
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )

    def __init__(self, request: HttpRequest, project: Project, concept: Concept | None) -> None:
        shown = concept or Concept("", "", ())
        notes = "\n".join(f"{label}: {text}" for label, text in shown.notes)
        super().__init__(request, initial={"definition": shown.definition, "notes": notes})
        # The page carries what it showed, so that a save changes only what its editor changed.
        self.seen = _unpacked(request.POST.get("seen", "")) or shown
        terms = self.seen.terms
        # Terms in other languages and varieties are shown too, or saving would drop them.
        own = [project.source_language, *project.target_languages]
        self.languages = list(dict.fromkeys([*own, *(term.language for term in terms)]))
        for language in self.languages:
            for status in STATUSES:
                texts = [t.text for t in terms if (t.language, t.status) == (language, status)]
                self.fields[f"{language}-{status}"] = _terms_field(language, status, texts)

    @property
    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(code, [self[f"{code}-{s}"] for s in STATUSES]) for code in self.languages]

    @property
    def packed_seen(self) -> str:
        return signing.dumps(astuple(self.seen), salt=__name__, compress=True)

    def entered_notes(self) -> Iterator[tuple[str, str]]:
        shown = {f"{label}: {text}": (label, text) for label, text in self.seen.notes}
        for line in filter(None, map(str.strip, self.cleaned_data["notes"].splitlines())):
            label, _, text = line.partition(": ")
            yield shown.get(line) or ((label, text) if text else ("note", line))

    def terms(self) -> Iterator[Term]:
        for language in self.languages:
            for status in STATUSES:
                for line in self.cleaned_data[f"{language}-{status}"].splitlines():
                    yield Term(line, language, status)


def _unpacked(packed: str) -> Concept | None:
    try:
        key, definition, terms, notes = signing.loads(packed, salt=__name__)
    except signing.BadSignature:
        return None
    return Concept(key, definition, tuple(Term(*each) for each in terms), tuple(map(tuple, notes)))


def _terms_field(language: str, status: str, texts: list[str]) -> forms.CharField:
    label = f"{language_name(language)}, {status}"
    attributes = {"rows": max(len(texts), 1), "lang": language, "dir": "auto", "aria-label": label}
    return forms.CharField(
        required=False, initial="\n".join(texts), widget=forms.Textarea(attributes)
    )
