"""Text with its reading set above it, as in Japanese.

Only the base text is offered.
A translated sentence drops the reading, and an untranslated one keeps it.
"""

from collections import deque
from collections.abc import Iterable, Iterator

from translation.formats.documents.inline import Mark, Token


class Ruby(str):
    """Base text, which `mark` writes together with its reading."""

    mark: Mark

    @classmethod
    def of(cls, base: str, mark: Mark) -> "Ruby":
        ruby = cls(base)
        ruby.mark = mark
        return ruby


def find_rubies(tokens: Iterable[Token]) -> list[tuple[int, Ruby]]:
    """Each one, after the length of the text before it."""
    found, offset = [], 0
    for token in tokens:
        found += [(offset, token)] if isinstance(token, Ruby) else []
        offset += _length(token)
    return found


class RubyRestorer:
    """Is given all of a paragraph's source, part by part."""

    def __init__(self, rubies: Iterable[tuple[int, Ruby]]) -> None:
        self._rubies, self._offset = deque(rubies), 0

    def restored(self, tokens: Iterable[Token]) -> list[Token]:
        return [piece for token in tokens for piece in self._pieces(token)]

    def _pieces(self, token: Token) -> Iterator[Token]:
        first, position = self._offset, 0
        self._offset += _length(token)
        while self._rubies and self._rubies[0][0] < self._offset:
            offset, ruby = self._rubies.popleft()
            if isinstance(token, str) and token.startswith(ruby, offset - first):
                yield from (token[position : offset - first], ruby.mark)
                position = offset - first + len(ruby)
        yield token[position:] if isinstance(token, str) else token


def _length(token: Token) -> int:
    """A placeholder was text when the rubies were found."""
    if isinstance(token, Mark) and token.placeholder and token.repeatable:
        return len(token.start)
    return len(token) if isinstance(token, str) else 0
