"""The format directives of a PO entry, which a program fills in by their order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from translation.formats.documents.inline import Mark, Token, spell
from translation.formats.documents.placeholders import LISP, PRINTF, SHELL, SOFTWARE, protect_string

_NUMBERABLE = {
    "c",
    "objc",
    "php",
    "perl",
    "awk",
    "java-printf",
    "ruby",
    "tcl",
    "javascript",
    "elisp",
}
_PRINTF = _NUMBERABLE | {"python", "lua", "go", "gcc-internal"}
_PATTERNS = dict.fromkeys(_PRINTF, PRINTF) | {"sh": SHELL, "lisp": LISP, "scheme": LISP}
_UNNUMBERED = re.compile(r"%(?![%({m]|\d+\$)")
_NUMBERED = re.compile(r"%(\d+)\$")
_DIRECTIVE = re.compile(r"%(?:\d+\$|[-+#0,]?\d*(?:\.\d+)?l{0,2}(?:[sdifu]|@)|#@)")


class Directives:
    def __init__(self, flags: Sequence[str]) -> None:
        names = (flag.removeprefix("possible-") for flag in flags if not flag.startswith("no-"))
        self._formats = [name.removesuffix("-format") for name in names if name.endswith("-format")]
        self._pattern = next((_PATTERNS[f] for f in self._formats if f in _PATTERNS), SOFTWARE)

    def tokens(self, text: str) -> list[Token]:
        """Each mark's key is its text with numbered directives, however the string wrote them."""
        return self.protect([text])

    def protect(self, tokens: Sequence[Token]) -> list[Token]:
        tokens, positions = protect_string(tokens, self._pattern), count(1)
        for token in tokens:
            if isinstance(token, Mark):
                token.key = self._numbered(token.start, positions)
        return tokens

    def _numbered(self, text: str, positions: Iterator[int]) -> str:
        def number(match: re.Match[str]) -> str:
            return f"%{next(positions)}${match[0][1:]}" if _UNNUMBERED.match(match[0]) else match[0]

        return PRINTF.sub(number, text) if self._pattern is PRINTF else text

    def _directives(self, text: str) -> list[str]:
        found = self._pattern.findall(self._numbered(text, count(1)))
        return [directive for directive in found if directive != "%%"]

    def _keeps_arguments(self, tokens: Sequence[Token], text: str) -> bool:
        """Whether each directive in the text gets the argument that it had in the source."""
        meant = "".join(token.key for token in tokens if isinstance(token, Mark))
        return self._directives(text) == self._directives(meant) and not self._is_mixed(text)

    def _is_mixed(self, text: str) -> bool:
        raw = self._pattern.findall(text)
        return any(map(_NUMBERED.match, raw)) and any(map(_UNNUMBERED.match, raw))

    def spell(self, tokens: Sequence[Token], source: str) -> str:
        return spell(self.arrange(tokens, source))

    def arrange(self, tokens: Sequence[Token], source: str) -> list[Token]:
        """Directives that changed places get their numbers, and a percent sign is doubled."""
        # A source with a stray percent sign is not really a format string.
        percent = "%%" if self._pattern is PRINTF and "%" not in PRINTF.sub("", source) else "%"
        parts = [t.replace("%", percent) if isinstance(t, str) else t for t in tokens]
        can_number = not _NUMBERABLE.isdisjoint(self._formats) and "*" not in "".join(
            self._directives(source)
        )
        # Beside numbered ones, as in Apple's plurals, a directive's place does not give its number.
        can_number &= not self._is_mixed(source)
        if can_number and not self._keeps_arguments(tokens, spell(parts)):
            return [replace(t, start=t.key) if isinstance(t, Mark) else t for t in parts]
        return parts

    def fit(self, tokens: Sequence[Token], source: str, may_omit: bool) -> bool:
        """Whether the program could fill in this target with the arguments of the source."""
        if not self._formats:
            return True
        text = self.spell(tokens, source)
        if self._pattern is PRINTF and not self._keeps_arguments(tokens, text):
            return False
        if self._pattern is SOFTWARE and _stray_braces(text) and not _stray_braces(source):
            return False
        wanted, given = set(self._directives(source)), set(self._directives(text))
        return given == wanted or (may_omit and given < wanted and self._can_omit(wanted, given))

    def _can_omit(self, wanted: set[str], given: set[str]) -> bool:
        """Only the last arguments can go unused, and in Python only named ones."""
        numbers = {int(match[1]) for match in map(_NUMBERED.match, given) if match}
        needs_all = "python" in self._formats and any(map(_NUMBERED.match, wanted))
        return len(numbers) == max(numbers, default=0) and not needs_all


def directives_for(text: str) -> Directives:
    """For a string with no flags, which is a printf format if it has an unmistakable directive."""
    return Directives(["c-format"] if _DIRECTIVE.search(text.replace("%%", "")) else [])


def _stray_braces(text: str) -> bool:
    return bool(re.search("[{}]", SOFTWARE.sub("", text)))
