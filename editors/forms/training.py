from typing import cast

from django import forms
from django.http import HttpRequest, QueryDict

from editors.forms.base import ServiceForm
from editors.http import number
from engine.learning.fine_tuning import USUAL_MINUTES
from translation.models import Project
from translation.models.project import Promotion
from translation.services.learning.training_data import MOST_MINUTES, Recipe, Work


class RecipeForm(ServiceForm):
    """The page lists each corpus and memory as "offered", and sends those ticked as "taken"."""

    work = forms.ChoiceField(label="The project's own work", choices=Work.choices)
    promotion = forms.ChoiceField(label="When it is ready", choices=Promotion.choices)
    minutes = forms.FloatField(
        label="Minutes of fine-tuning",
        min_value=0,
        max_value=MOST_MINUTES,
        required=False,
        help_text="At most, for each language. It stops once it no longer improves. 0: none.",
    )

    def clean_minutes(self) -> float:
        minutes = self.cleaned_data["minutes"]
        return USUAL_MINUTES if minutes is None else minutes

    def recipe(self) -> Recipe:
        return Recipe(self._left_out("corpus"), self._left_out("memory"), **self.cleaned_data)

    def _left_out(self, kind: str) -> tuple[int, ...]:
        offered, taken = (
            set(map(number, cast(QueryDict, self.data).getlist(f"{verb}-{kind}")))
            for verb in ("offered", "taken")
        )
        return tuple(sorted(offered - taken))


class PolicyForm(ServiceForm):
    prefix = "policy"
    after = forms.IntegerField(
        label="Retrain after this many approvals",
        min_value=1,
        max_value=10**9,
        required=False,
        help_text="Left empty, it never retrains by itself.",
    )
    promotion = forms.TypedChoiceField(
        label="After such a run", choices=Promotion.choices, coerce=Promotion
    )

    def __init__(self, request: HttpRequest, project: Project) -> None:
        initial = {"after": project.retrain_after, "promotion": project.retrain_promotion}
        super().__init__(request, initial=initial)
