"""The pair of languages that a dictionary says it is for."""

import re
from collections.abc import Sequence

from engine.errors import InputError
from engine.languages import base_language
from translation.formats.language_labels import language_of
from translation.language_names import language_name

_PAIR = re.compile(r"(?=\b([^\W\d_]{3,})(?: ?[-–>/]+ ?| to )([^\W\d_]{3,})\b)")
_NORWEGIAN = dict.fromkeys(("nb", "nn"), "no")


def check_title(name: str, title: str, languages: Sequence[str]) -> None:
    """Refuses a dictionary whose title, such as `français-Deutsch`, names another pair."""
    for labels in _PAIR.findall(title[:300]):
        # Three letters may be any word, unless they are lower-case codes as in `fra-deu`.
        if any(len(label) == 3 and not label.islower() for label in labels):
            continue
        source, target = map(language_of, labels)
        if source and target:
            if list(map(_family, (source, target))) == list(map(_family, languages)):
                return
            stated, chosen = (
                " into ".join(map(language_name, p)) for p in ((source, target), languages)
            )
            raise InputError(f"{name} says that it goes from {stated}, not from {chosen}.")


def _family(language: str) -> str:
    return _NORWEGIAN.get(base_language(language), base_language(language))
