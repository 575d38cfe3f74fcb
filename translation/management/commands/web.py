from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from engine.errors import InputError
from translation.deployment import web_server
from translation.deployment.preflight import require_installation
from translation.management.base import PlainCommand, add_data_argument


class Command(PlainCommand):
    help = "Run the web server alone. It serves a database that `setup` has prepared."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_data_argument(parser)
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument(
            "--processes",
            type=int,
            default=web_server.usual_processes(),
            metavar="N",
            help="default: one for each core, from 2 to 16",
        )
        parser.add_argument(
            "--no-neural",
            action="store_true",
            help="load no neural model here; completions and wordings then come from charts alone",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["processes"] < 1:
            raise InputError(f"--processes must be 1 or more, not {options['processes']}.")
        require_installation()
        settings.NEURAL_HELP = not options["no_neural"]
        web_server.serve(options["host"], options["port"], options["processes"])
