from argparse import ArgumentParser
from typing import Any

from engine.errors import InputError
from translation.deployment.preflight import require_installation
from translation.deployment.worker_group import serve_all, usual_queues
from translation.management.base import PlainCommand, add_data_argument
from translation.models import Queue

NAMES = ", ".join(Queue.values)


class Command(PlainCommand):
    help = "Run workers alone. Each queue that is named gets a process of its own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("queues", nargs="*", metavar="QUEUE", help=f"{NAMES} (default: all)")
        add_data_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        names = options["queues"] or usual_queues()
        if unknown := [name for name in names if name not in Queue.values]:
            raise InputError(f"There is no queue {unknown[0]!r}; the queues are {NAMES}.")
        require_installation()
        serve_all([Queue(name) for name in names])
