"""Which language some translations are in, where their file does not say."""

import re
from collections.abc import Iterable

import py3langid

from engine.languages import base_language

_SAMPLE = 5000  # characters
_FEWEST_BYTES = 20
_CLEAR_LEAD = 1.5  # times the root of the size, as scores grow; Bosnian and Croatian stay below it
_NAMED = {"nb": "no", "fil": "tl"}
_NOT_WORDS = re.compile(r"%\S+|\{[^{}]*\}|<[^<>]*>|\S*[/\\=]\S*|[_&\d]")


def other_language_of(texts: Iterable[str], claimed: str, likely: str | None = None) -> str | None:
    """The language of the texts, if it is clearly not the claimed one.

    `likely` is a language that other signs point to, and that needs no clear lead.
    """
    sample = ""
    for text in texts:
        sample += " ".join(_NOT_WORDS.sub("", text[:_SAMPLE]).split()) + "\n"
        if len(sample) > _SAMPLE:
            break
    size = len(sample.strip().encode(errors="replace"))
    if not size or (size < _FEWEST_BYTES and not likely):
        return None
    scores = dict(py3langid.rank(sample))
    own = scores.get(_name(claimed))
    if own is None:
        return None
    if likely and scores.get(_name(likely), own) > own:
        return likely
    best = max(scores.keys() - {"zxx"}, key=scores.__getitem__)  # which stands for no language
    return best if size >= _FEWEST_BYTES and scores[best] - own > _CLEAR_LEAD * size**0.5 else None


def _name(language: str) -> str:
    return _NAMED.get(base_language(language), base_language(language))
