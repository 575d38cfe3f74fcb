"""An engine's form, built from the settings that its kind declares."""

from django import forms
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from translation.engines.registry import KINDS
from translation.engines.settings import Setting
from translation.models.engine import OutsideEngine

TRIAL = ("trial_source", "trial_target", "trial_text")


class EngineForm(ServiceForm):
    """The engine checks its own settings, so their fields take any text."""

    name = forms.CharField(max_length=40, help_text="Revisors see it beside this engine's options.")
    trial_source = forms.CharField(label="From", initial="English", required=False)
    trial_target = forms.CharField(label="Into", initial="Spanish", required=False)
    trial_text = forms.CharField(
        label="Sentence", initial="The museum is near the station.", required=False, max_length=500
    )

    def __init__(self, request: HttpRequest, engine: OutsideEngine) -> None:
        super().__init__(request)
        self._settings = KINDS[engine.kind].settings
        self.initial = {"name": engine.name, **engine.settings}
        for setting in self._settings:
            self.fields[setting.name] = _field(setting, has_key=bool(engine.encrypted_key))
            if setting.secret and engine.encrypted_key and not setting.required:
                self.fields["forget_key"] = forms.BooleanField(label="Use no key", required=False)

    @property
    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in TRIAL]

    def settings(self) -> dict[str, str]:
        """Without `key` where the stored one is to stand."""
        given = {each.name: self.cleaned_data[each.name] for each in self._settings}
        if not given.get("key") and not self.cleaned_data.get("forget_key"):
            given.pop("key", None)
        return given


def _field(setting: Setting, has_key: bool) -> forms.Field:
    is_stored = setting.secret and has_key
    return forms.CharField(
        label=setting.label,
        help_text="A key is stored. Leave this empty to keep it." if is_stored else setting.help,
        initial=setting.default,
        required=setting.required and not is_stored,
        max_length=2000,
        widget=_widget(setting),
    )


def _widget(setting: Setting) -> forms.Widget:
    if setting.secret:
        return forms.PasswordInput({"autocomplete": "new-password"})
    if setting.kind == "choice":
        return forms.Select(choices=[(each, each.capitalize()) for each in setting.choices])
    if setting.kind == "number":
        return forms.NumberInput({"min": setting.bounds[0], "max": setting.bounds[1]})
    return forms.TextInput({"autocomplete": "off"})
