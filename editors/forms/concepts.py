"""A concept: its definition, and its terms by language and status."""

from collections.abc import Iterator
from typing import get_args

from django import forms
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

    def __init__(self, request: HttpRequest, project: Project, concept: Concept | None) -> None:
        super().__init__(request, initial={"definition": concept.definition if concept else ""})
        terms = concept.terms if concept else ()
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

    def terms(self) -> Iterator[Term]:
        for language in self.languages:
            for status in STATUSES:
                for line in self.cleaned_data[f"{language}-{status}"].splitlines():
                    yield Term(line, language, status)


def _terms_field(language: str, status: str, texts: list[str]) -> forms.CharField:
    label = f"{language_name(language)}, {status}"
    attributes = {"rows": max(len(texts), 1), "lang": language, "dir": "auto", "aria-label": label}
    return forms.CharField(
        required=False, initial="\n".join(texts), widget=forms.Textarea(attributes)
    )
