"""What all commands share: bad input ends in one plain sentence, not a traceback."""

import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError, handle_default_options
from django.db import OperationalError

from engine.errors import InputError
from translation.outages import is_lack_of_room
from translation.services.system.storage import StorageAway


class PlainCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--traceback", "--no-color", "--force-color"),
    }

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            parser = self.create_parser("manyways", argv[1], allow_abbrev=False)
            options = parser.parse_args(argv[2:])
            handle_default_options(options)
            self.execute(*vars(options).pop("args", ()), **vars(options))
        except CommandError as error:
            message = str(error).removeprefix("Error: ")
            if message != str(error):
                message = f"{message[0].upper()}{message[1:]} (see `manyways {argv[1]} --help`)."
            self.stderr.write(message)
            sys.exit(error.returncode)
        except KeyboardInterrupt:
            sys.exit(130)
        except BrokenPipeError:
            # The reader, such as `head`, has had enough; Python would complain again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(141)

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except (InputError, StorageAway) as error:
            raise CommandError(str(error)) from error
        except MemoryError:
            raise CommandError("There is not enough memory for this input.") from None
        except (OSError, OperationalError) as error:
            filename = getattr(error, "filename", None)
            if is_lack_of_room(error):
                place = f" at {filename}" if filename else ""
                raise CommandError(f"The disk is full{place}; make room, and try again.") from error
            if isinstance(error, OSError) and filename:
                raise CommandError(f"Cannot use {filename}: {error.strerror}.") from error
            raise


def add_data_argument(parser: ArgumentParser) -> None:
    """Declares `--data`, which `translation.cli` has already passed on to the settings."""
    parser.add_argument("--data", metavar="DIR", help="the data folder (default: ./data)")
