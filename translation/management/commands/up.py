from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings

from translation.launcher import supervisor
from translation.management.base import PlainCommand, add_data_argument


class Command(PlainCommand):
    help = "Start the database, the workers and the web server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_data_argument(parser)
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument("--no-demo", action="store_true", help="make no demo project")

    def handle(self, *args: Any, **options: Any) -> None:
        supervisor.run(
            settings.DATA,
            options["host"],
            options["port"],
            demo=not options["no_demo"],
            say=self._say,
            log=self._log,
        )

    def _say(self, text: str) -> None:
        with suppress(OSError):
            self.stdout.write(text)
            self.stdout.flush()

    def _log(self, line: str) -> None:
        with suppress(OSError):  # a full disk or a closed pipe must not end the installation
            self.stderr.write(line, style_func=str)
