"""A choice of one person."""

from functools import cached_property

from django import forms

from translation.models import User
from translation.services.people.names import names_of


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: User) -> str:
        return self._names.get(obj.username, str(obj))

    @cached_property
    def _names(self) -> dict[str, str]:
        return names_of(self.queryset or ())
