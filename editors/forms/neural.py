"""Choosing a pretrained model: by a new project's languages, by name, or by upload."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from engine.errors import InputError
from translation.language_names import find_language, language_name, split_languages
from translation.models import Project
from translation.services.managing.readiness import Offer, offers_for


def typed_offers(typed: Mapping[str, Any]) -> list[Offer]:
    """The offers for the languages in a new-project form, leaving out what is half typed."""
    sources = _codes([typed.get("source_language", "")])
    targets = _codes(split_languages(typed.get("target_languages", "")))
    return offers_for(sources[0], [t for t in targets if t not in sources]) if sources else []


def _codes(labels: list[str]) -> list[str]:
    codes = []
    for label in labels:
        with suppress(InputError):
            codes.append(find_language(label))
    return codes


class InstallForm(ServiceForm):
    name = forms.CharField(
        label="Name or folder",
        required=False,
        max_length=300,
        help_text="An OPUS-MT or T5 model on the Hugging Face hub, such as "
        "Helsinki-NLP/opus-mt-en-de, or the full path of a folder on the server.",
    )
    archive = forms.FileField(
        label="Or upload one",
        required=False,
        help_text="For a server with no network: a zip or tar file of such a model's files, or of "
        "a CTranslate2 model, or an Argos package.",
    )
    place = forms.ChoiceField(
        label="Draft with it in", help_text="Any other project can then choose it too."
    )

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(request, **options)
        self.places = {
            f"{project.pk}:{language}": (project, language)
            for project in Project.objects.filter(archived_at=None)
            for language in project.target_languages
        }
        self.fields["place"].choices = [  # type: ignore[attr-defined]
            (key, f"{project}: {language_name(language)}")
            for key, (project, language) in self.places.items()
        ]

    def clean_place(self) -> tuple[Project, str]:
        return self.places[self.cleaned_data["place"]]

    def clean(self) -> None:
        given = self.cleaned_data
        if not self.errors and bool(given["name"]) == bool(given["archive"]):
            raise forms.ValidationError("Give a name or upload a file, but not both.")
