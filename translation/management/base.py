"""What all commands share: bad input ends in one plain sentence, not a traceback."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError

from engine.errors import InputError


class PlainCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error)) from error
        except OSError as error:
            if error.filename is None:
                raise
            raise CommandError(f"Cannot use {error.filename}: {error.strerror}.") from error
