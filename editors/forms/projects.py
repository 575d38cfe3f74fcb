from django import forms

from editors.forms.base import ServiceForm
from translation.language_names import split_languages


class ProjectForm(ServiceForm):
    name = forms.CharField(max_length=200, widget=forms.TextInput({"autofocus": True}))
    source_language = forms.CharField(initial="English", help_text="A name, or a code such as en")
    target_languages = forms.CharField(help_text="With commas between them: French, German, pt-BR")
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
    currency = forms.CharField(required=False, max_length=3, help_text="Of the rates, such as EUR")
