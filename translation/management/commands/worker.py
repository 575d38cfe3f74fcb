from argparse import ArgumentParser
from typing import Any

from translation.management.base import PlainCommand, add_data_argument
from translation.models import Queue
from translation.tasks import serve


class Command(PlainCommand):
    help = "Run one Celery worker. `up` starts one for each queue."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("queue", choices=Queue.values)
        add_data_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        serve(Queue(options["queue"]))
