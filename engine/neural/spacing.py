"""Closing the spaces that a tokeniser leaves round punctuation, before a model scores a text."""

import re

from engine.neural.anchored_text import AnchoredText

_TOKENISED = re.compile(r"(?<![. ]) [,.](?: (?!\.)|$)")  # no language is written so
_LOOSE = re.compile(r"""( )(?:[,.;:!?%)\]]|'s\b)|( )'( )s\b|[(\[]( )""")
_QUOTED = re.compile(r'"( ?)[^"]*?( ?)"')


def detokenised(text: AnchoredText) -> AnchoredText:
    """A model has seen no such spaces, and their surprise would drown that of wrong words."""
    if not _TOKENISED.search(text.text):
        return text
    spaces = {
        at
        for pattern in (_LOOSE, _QUOTED)
        for found in pattern.finditer(text.text)
        for group in range(1, pattern.groups + 1)
        for at in range(*found.span(group))
    }
    kept = [at for at in range(len(text.text)) if at not in spaces]
    return AnchoredText("".join(text.text[at] for at in kept), [text.offsets[at] for at in kept])
