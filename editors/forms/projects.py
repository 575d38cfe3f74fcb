from django import forms
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from translation.language_names import split_languages
from translation.models import Project
from translation.models.attachment import Attachment, ResourceKind
from translation.permissions import Access, attachable
from translation.services.managing.libraries import LARGEST_PENALTY


class ProjectForm(ServiceForm):
    name = forms.CharField(max_length=200, widget=forms.TextInput({"autofocus": True}))
    source_language = forms.CharField(initial="English", help_text="A name, or a code such as en")
    target_languages = forms.CharField(help_text="With commas between them: French, German, pt-BR")
    client = forms.CharField(
        required=False,
        max_length=200,
        help_text="Optional. A client's libraries serve that client's projects alone.",
    )
    template = forms.ModelChoiceField(
        Project.objects.filter(is_library=False),
        label="Set it up like",
        required=False,
        empty_label="No other project",
        help_text="With its settings, people, rates, engines and resources, but not its documents.",
    )
    download_models = forms.BooleanField(
        label="Download a model that runs on this machine, for each language",
        initial=True,
        required=False,
        help_text="It makes the first drafts. Your text never leaves this machine.",
    )
    install_dictionaries = forms.BooleanField(
        label="Install FreeDict's dictionaries",
        initial=True,
        required=False,
        help_text="For looking words up, and telling senses apart. Up to 20 MB each, mostly GPL.",
    )

    def clean_target_languages(self) -> list[str]:
        return split_languages(self.cleaned_data["target_languages"])


class LibraryForm(ProjectForm):
    template = download_models = install_dictionaries = None  # type: ignore[assignment]


class AttachmentForm(ServiceForm):
    def __init__(self, request: HttpRequest, access: Access, present: Attachment | None) -> None:
        shown = present and forms.model_to_dict(present) | {"kinds": [present.kind]}
        super().__init__(request, initial=shown)
        kinds = [
            each
            for each in ResourceKind.choices
            if access.can_train or each[0] != ResourceKind.MODEL
        ]
        self.fields = {
            "library": forms.ModelChoiceField(attachable(access), empty_label=None),
            "kinds": forms.MultipleChoiceField(
                label="Use its",
                choices=kinds,
                initial=[ResourceKind.TERMBASE, ResourceKind.MEMORY, ResourceKind.DICTIONARIES],
                widget=forms.CheckboxSelectMultiple({"class": "ticks"}),
            ),
            "writes": forms.BooleanField(
                label="Write to it",
                required=False,
                help_text="Terms added in the workbench, and approved segments, go there.",
            ),
            "penalty": forms.IntegerField(
                required=False,
                min_value=0,
                max_value=LARGEST_PENALTY,
                help_text="Points off its memory's matches. With any, none becomes a draft unread.",
            ),
        }


class SettingsForm(ServiceForm):
    prefix = "settings"
    name = forms.CharField(max_length=200)
    skip_review = forms.BooleanField(
        required=False, help_text="Confirming a segment then approves it, with no second person."
    )
    pass_mark = forms.FloatField(
        required=False,
        min_value=0,
        max_value=100,
        help_text="The least score in review. 99 allows one minor error in 100 words.",
    )
    client = forms.CharField(required=False, max_length=200, help_text="Whose libraries it can use")
