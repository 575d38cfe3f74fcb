"""Every kind of engine, by the name under which it is stored."""

from collections.abc import Mapping

from engine.errors import InputError
from translation.engines.apertium import Apertium
from translation.engines.chat import Chat
from translation.engines.deepl import DeepL
from translation.engines.interface import Engine
from translation.engines.libretranslate import LibreTranslate
from translation.engines.neural import CTranslate2

_ALL: tuple[type[Engine], ...] = (CTranslate2, Chat, LibreTranslate, DeepL, Apertium)
KINDS: Mapping[str, type[Engine]] = {each.kind: each for each in _ALL}


def build_engine(kind: str, settings: Mapping[str, object]) -> Engine:
    """Checks the settings, and neither connects nor loads anything."""
    if kind not in KINDS:
        raise InputError(f"There is no kind of engine called {kind!r}.")
    return KINDS[kind](settings)
