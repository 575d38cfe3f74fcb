from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from translation.backup.failures import unwind_on_signals
from translation.backup.places import place_of
from translation.backup.restoring import restore_backup
from translation.backup.summary import describe
from translation.management.base import PlainCommand, add_data_argument


class Command(PlainCommand):
    help = "Bring a backup back into a new or empty data folder."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="a backup: its path, or s3://bucket/name")
        add_data_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        unwind_on_signals()
        manifest = restore_backup(place_of(options["file"]), settings.DATA)
        self.stdout.write(f"Restored into {settings.DATA.root}")
        self.stdout.write(describe(manifest))
