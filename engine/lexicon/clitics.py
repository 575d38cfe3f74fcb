"""A word without what is joined to it: an access key's mark, a particle, or another script."""

from collections.abc import Iterator

import regex

from engine.languages import language_data

_ACCESS_KEY = regex.compile(r"_{1,2}(\p{L}+)_{0,2}|(\p{Lu}\p{Ll}*)_(\p{Ll}+)|(\p{L}+)_")
_LATIN_OR_NOT = regex.compile(r"[\p{Latin}\d]+|[^\p{Latin}\d]+")
_EAST_ASIAN = regex.compile(r"[\p{Hangul}\p{Katakana}]")
_APOSTROPHE = regex.compile(r"(\p{L}{3,})['’]\p{Ll}+")


def bare_forms(text: str, language: str) -> Iterator[str]:
    """The words that this one may hold, one step away. A name like `user_name` holds none."""
    if "_" in text and (found := _ACCESS_KEY.fullmatch(text)):
        yield "".join(filter(None, found.groups()))
    if found := _APOSTROPHE.fullmatch(text):  # Turkish Kettle'ı, Dutch menu's
        yield found[1]
    if _EAST_ASIAN.search(text) and len(runs := _LATIN_OR_NOT.findall(text)) > 1:
        yield from runs
    data = language_data(language, "clitics")
    shortest = 1 if _EAST_ASIAN.search(text) else 3
    for prefix in data.get("prefixes", "").split():
        if text.startswith(prefix) and len(text) - len(prefix) >= shortest:
            yield text.removeprefix(prefix)
    for suffix in data.get("suffixes", "").split():
        if (
            text.endswith(suffix)
            and len(stem := text.removesuffix(suffix).rstrip("\u200c")) >= shortest
        ):
            yield stem
            yield stem[:-1] + data.get("restored", {}).get(stem[-1], stem[-1])
