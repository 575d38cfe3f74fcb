"""The `manyways` command."""

import argparse
import os
import sys
from difflib import get_close_matches

import django
from django.core.management import execute_from_command_line, get_commands, load_command_class
from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

HELP = {"help", "--help", "-h"}


def main() -> None:
    arguments = sys.argv[1:] or ["help"]
    _prepare_environment(arguments)
    django.setup()
    if len(arguments) == 1 and arguments[0] in HELP:
        print(_overview())
    elif arguments[0] in HELP | get_commands().keys():
        execute_from_command_line(["manyways", *arguments])
    else:
        close = get_close_matches(arguments[0], _own_commands(), n=1)
        hint = f"did you mean {close[0]!r}?" if close else "`manyways help` lists them."
        sys.exit(f"There is no command {arguments[0]!r}; {hint}")


def _prepare_environment(arguments: list[str]) -> None:
    """Settings depend on `--data`, so it is read before the command's own options are."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "translation.settings")
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data", nargs="?")
    if data := parser.parse_known_args(arguments)[0].data:
        os.environ["MANYWAYS_DATA"] = data
    try:
        conninfo_to_dict(os.environ.get("DATABASE_URL", ""))
    except ProgrammingError:
        sys.exit("DATABASE_URL must look like postgresql://user:password@host/database.")


def _own_commands() -> list[str]:
    return sorted(name for name, app in get_commands().items() if app == "translation")


def _overview() -> str:
    lines = [
        f"  {name:<11}{load_command_class('translation', name).help.partition('. ')[0]}"
        for name in _own_commands()
    ]
    return "\n".join(["Usage: manyways COMMAND [--help]", "", *lines])
