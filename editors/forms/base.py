"""A form that shows a service's refusal as its own error."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.http import HttpRequest

from engine.errors import InputError


class ServiceForm(forms.Form):
    def __init__(self, request: HttpRequest) -> None:
        if request.method == "POST":
            super().__init__(request.POST, request.FILES)
        else:
            super().__init__()

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add_error(None, str(error))
