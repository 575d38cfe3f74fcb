"""Correcting a memory's entry."""

from django import forms
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from translation.language_names import language_name
from translation.models.memory import MemoryUnit
from translation.services.resources.memory_upkeep import as_typed
from translation.services.revising.text_rules import MAX_CHARACTERS


class UnitForm(ServiceForm):
    def __init__(self, request: HttpRequest, unit: MemoryUnit) -> None:
        super().__init__(request)
        sides = {"source": unit.memory.source_language, "target": unit.language}
        for side, language in sides.items():
            self.fields[side] = forms.CharField(
                label=language_name(language),
                initial=as_typed(getattr(unit, side)),
                max_length=MAX_CHARACTERS,
                widget=forms.Textarea({"rows": 3, "dir": "auto", "lang": language}),
            )
        legend = [f"{tag} stands for {markup}" for tag, markup in unit.codes.items() if markup]
        self.fields["target"].help_text = ", ".join(legend)
