"""What is known about each language, as data: one folder a language, one TOML file a topic."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from engine.errors import InputError

_CODE = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8})*")


def language_code(code: str) -> str:
    """The usual spelling of a language tag: `PT_br` gives `pt-BR`."""
    if not _CODE.fullmatch(code.strip()):
        raise InputError(f"{code!r} is not a language code such as 'fr' or 'pt-BR'.")
    language, *subtags = re.split("[-_]", code.strip().lower())
    spelling = {2: str.upper, 4: str.title}
    return "-".join([language, *(spelling.get(len(tag), str.lower)(tag) for tag in subtags)])


def base_language(code: str) -> str:
    """The language without script or region: `pt-BR` gives `pt`."""
    return re.split("[-_@.]", code.strip().lower())[0]


@cache
def language_data(code: str, topic: str) -> dict[str, Any]:
    """The contents of `<language>/<topic>.toml`, or nothing if the language has no such file."""
    language = base_language(code)
    path = Path(__file__).parent / language / f"{topic}.toml"
    if not language.isalpha() or not path.is_file():
        return {}
    return tomllib.loads(path.read_text(encoding="utf-8"))
