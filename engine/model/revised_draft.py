"""Guessing which drafts a revisor's edit would change, without making them again."""

import re

from engine.text.codes import plain

# Four letters or more, or two signs of a script that has no spaces.
_LONG_WORD = re.compile(r"[^\W\d_\u2e80-\U0010ffff]{4,}|[^\W\d_\x00-\u2e7f]{2}")
_SHARE_OF_REMOVED = 0.66


class RevisedDraft:
    """What a revisor made of a draft. Short words are left out, since most drafts have them."""

    def __init__(self, source: str, draft: str, text: str) -> None:
        self._source, self._is_change = _words(source.lower()), draft != text
        self.removed = _words(draft) - _words(text)

    @property
    def longest_removed(self) -> str:
        return max(sorted(self.removed), key=len)

    def bears_on(self, source: str) -> bool:
        """Whether it changed anything, in a sentence that shares a word with this one."""
        return self._is_change and bool(self._source & _words(source.lower()))

    def likeness(self, source: str, draft: str) -> float:
        """The share of words that the sources have in common, if the draft has the same fault."""
        if len(self.removed & _words(draft)) < _SHARE_OF_REMOVED * len(self.removed):
            return 0.0
        other = _words(source.lower())
        return len(self._source & other) / max(1, len(self._source | other))


def _words(coded: str) -> set[str]:
    return set(_LONG_WORD.findall(plain(coded)))
