"""A form that shows a service's refusal as its own error."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import HttpRequest

from engine.errors import InputError


class ServiceForm(forms.Form):
    def __init__(self, request: HttpRequest, **options: Any) -> None:
        """On a page with several forms, each has a `prefix`, which it sends as a field."""
        prefix = options.get("prefix", self.prefix)
        if request.method == "POST" and (prefix is None or prefix in request.POST):
            super().__init__(request.POST, request.FILES, **options)
        else:
            super().__init__(**options)

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add_error(None, str(error))
