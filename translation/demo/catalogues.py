"""The translations that ship inside Django, as a corpus."""

from collections.abc import Iterator
from pathlib import Path

import django
import polib

from engine.text.codes import escape

# Messages with placeholders or markup would teach their syntax as if it were words.
NOT_PROSE = set("%{<\n")


def django_pairs(language: str) -> Iterator[tuple[str, str]]:
    for path in sorted(Path(django.__file__).parent.glob(f"**/locale/{language}/LC_MESSAGES/*.mo")):
        for entry in polib.mofile(str(path)):
            if entry.msgid and entry.msgstr and NOT_PROSE.isdisjoint(entry.msgid + entry.msgstr):
                yield escape(entry.msgid), escape(entry.msgstr)
