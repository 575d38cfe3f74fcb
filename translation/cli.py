"""The `manyways` command."""

import argparse
import io
import os
import sys
from difflib import get_close_matches
from importlib.metadata import version

import django
from django.core.management import execute_from_command_line, get_commands, load_command_class

from engine.errors import InputError
from translation.kernel_cache import provide_kernel_cache

HELP = {"help", "--help", "-h"}


def main() -> None:
    _speak_utf8()
    arguments = sys.argv[1:] or ["help"]
    if arguments == ["--version"]:
        print(f"manyways {version('manyways')}")
        return
    if os.name != "posix":
        sys.exit("Manyways does not run on Windows; use WSL or a container.")
    try:
        _prepare_environment(arguments)
        django.setup()
    except InputError as error:
        sys.exit(str(error))
    _run(arguments)


def _speak_utf8() -> None:
    """Whatever the locale: a container or a cron job often has an ASCII one."""
    for stream, errors in ((sys.stdout, "surrogateescape"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # Arguments and file names have been decoded already, so only a new start mends them.
        os.environ["PYTHONUTF8"] = "1"
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _run(arguments: list[str]) -> None:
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
    provide_kernel_cache()


def _own_commands() -> list[str]:
    return sorted(name for name, app in get_commands().items() if app == "translation")


def _summary(command: str) -> str:
    return load_command_class("translation", command).help.partition(". ")[0].removesuffix(".")


def _overview() -> str:
    lines = [f"  {name:<11}{_summary(name)}" for name in _own_commands()]
    return "\n".join(["Usage: manyways COMMAND [--help] | --version", "", *lines])
