from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from translation.deployment.preflight import require_current_schema
from translation.launcher.database import existing_database
from translation.launcher.first_start import forget_first_password
from translation.management.base import PlainCommand, add_data_argument
from translation.services.people.accounts import find_account, reset_password
from translation.services.people.sign_on import remove_second_factor


class Command(PlainCommand):
    help = "Give an account a new password, and print it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument(
            "--remove-second-factor", action="store_true", help="if that is lost too"
        )
        add_data_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with existing_database(settings.DATA):
            require_current_schema()
            user = find_account(options["user"])
            self.stdout.write(reset_password(user))
            if options["remove_second_factor"]:
                remove_second_factor(user)
            if user.username == "admin":
                forget_first_password(settings.DATA)
