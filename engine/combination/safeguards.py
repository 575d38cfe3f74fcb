"""Edits that can pay by the count of words, but that a reader takes for damage."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from engine.analysis.source import Source
from engine.model.senses import is_content
from engine.text.tokens import Word

_FIGURES = re.compile(r"\d+")


def changes_figures(source: Source, old: Sequence[Word], new: Sequence[Word]) -> bool:
    """Whether a figure of the source goes, or one comes that it does not have."""
    before, after, known = map(_figures, (old, new, source.words))
    return any(known[each] for each in before - after) or not all(known[n] for n in after - before)


def drops_meaning(old: Sequence[Word], new: Sequence[Word], language: str) -> bool:
    had, has = (any(is_content(word.key, language) for word in side) for side in (old, new))
    return had and not has


def only_recases(old: Sequence[Word], new: Sequence[Word]) -> bool:
    """The trained engine guesses at capitals, which the neural model knows."""
    return [word.key for word in old] == [word.key for word in new] and not is_respelt(old, new)


def is_respelt(old: Sequence[Word], new: Sequence[Word]) -> bool:
    """Whether they differ only as a model must that cannot write Ä, „ or an ellipsis."""
    ours, theirs = ("".join(word.text for word in words) for words in (old, new))
    folded = [unicodedata.normalize("NFKC", text).lower() for text in (ours, theirs)]
    is_new = any(not letter.isascii() and letter not in ours for letter in theirs)
    return is_new and (folded[0] == folded[1] or _identities(old) == _identities(new))


def _identities(words: Sequence[Word]) -> list[str]:
    return [word.identity for word in words]


def _figures(words: Sequence[Word]) -> Counter[str]:
    return Counter(_FIGURES.findall(" ".join(word.text for word in words)))
