from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from engine.errors import InputError
from translation.deployment.preflight import require_current_schema
from translation.launcher.database import existing_database
from translation.management.base import PlainCommand, add_data_argument
from translation.services.people.accounts import find_account
from translation.services.people.tokens import create_token


class Command(PlainCommand):
    help = "Print a new token for /api/v1/. It has the rights of the account."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        add_data_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with existing_database(settings.DATA):
            require_current_schema()
            user = find_account(options["user"])
            if not user.is_active:
                raise InputError(f"The account {user.username!r} is switched off.")
            self.stdout.write(create_token(user, "Command line"))
