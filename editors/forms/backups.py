"""The schedule of backups."""

from django import forms

from editors.forms.base import ServiceForm
from translation.backup.schedule import MOST_KEPT
from translation.models.backup import Frequency


class ScheduleForm(ServiceForm):
    frequency = forms.ChoiceField(label="Back up", choices=Frequency.choices)
    hour = forms.TypedChoiceField(
        label="at", coerce=int, choices=[(hour, f"{hour:02}:00 UTC") for hour in range(24)]
    )
    keep = forms.IntegerField(label="and keep the last", min_value=1, max_value=MOST_KEPT)
