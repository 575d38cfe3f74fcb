from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from engine.errors import InputError
from translation.deployment.setting_up import create_first_account, setting_up
from translation.management.base import PlainCommand, add_data_argument
from translation.models import User
from translation.services.people.accounts import generate_password


class Command(PlainCommand):
    help = "Prepare or upgrade the database in DATABASE_URL. It is safe to run again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_data_argument(parser)
        parser.add_argument("--demo", action="store_true", help="give a new database the demo")
        parser.add_argument(
            "--adopt",
            action="store_true",
            help="take this storage and secret key in place of those the database was set up with",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DATABASE_URL:
            raise InputError("DATABASE_URL is not set; `manyways up` sets up its own database.")
        with setting_up(adopt=options["adopt"]):
            if User.objects.exists():
                self.stdout.write("The database is up to date.")
            else:
                password = generate_password()
                create_first_account(password, demo=options["demo"])
                self.stdout.write(
                    f"The database is ready.\n  User:     admin\n  Password: {password}"
                )
