from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from translation.backup.failures import unwind_on_signals
from translation.backup.places import place_of, size_of
from translation.backup.summary import describe, size_in_words
from translation.backup.taking import take_backup
from translation.launcher.database import existing_database
from translation.management.base import PlainCommand, add_data_argument


class Command(PlainCommand):
    help = (
        "Write the database, the stored files and the secret key to one file. "
        "Manyways may be running meanwhile."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", help="a path or s3://bucket/name; replaced, if it exists"
        )
        add_data_argument(parser)
        parser.add_argument(
            "--skip-missing", action="store_true", help="go on although stored files are lost"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path, folder = place_of(options["file"]), settings.DATA
        unwind_on_signals()
        folder.check_user()
        with existing_database(folder):
            manifest = take_backup(path, folder, skip_missing=options["skip_missing"])
        self.stdout.write(f"Backed up to {path} ({size_in_words(size_of(path))})")
        self.stdout.write(describe(manifest))
