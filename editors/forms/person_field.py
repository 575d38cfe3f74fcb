"""A choice of one person."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.forms.models import ModelChoiceIterator

from translation.services.people.names import names_of


class _People(ModelChoiceIterator):
    """A label depends on the whole list, so it cannot come from `label_from_instance`."""

    def __iter__(self) -> Iterator[tuple[Any, str]]:
        if self.field.empty_label is not None:
            yield "", str(self.field.empty_label)
        for person, name in names_of(self.queryset).items():
            yield self.field.prepare_value(person), name


class PersonField(forms.ModelChoiceField):
    iterator = _People
