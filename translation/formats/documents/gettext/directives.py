"""The format directives of a PO entry, which a program fills in by their order."""

import re
from collections import Counter
from collections.abc import Sequence

from translation.formats.documents.inline import Mark, Token, markup
from translation.formats.documents.placeholders import PRINTF, SHELL, SOFTWARE, protect_string

_NUMBERABLE = {
    f"{name}-format"
    for name in (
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
        "go",
    )
}
_PRINTF = _NUMBERABLE | {"python-format", "lua-format", "gcc-internal-format"}
_DIRECTIVE = re.compile(r"%(?:(\d+)\$)?((?![%({m]).+)")


class Directives:
    def __init__(self, flags: Sequence[str]) -> None:
        formats = {flag.removeprefix("possible-") for flag in flags if flag.endswith("-format")}
        self._is_checked = any(not name.startswith("no-") for name in formats)
        self._is_printf = bool(formats & _PRINTF)
        self._can_number = bool(formats & _NUMBERABLE)
        self._pattern = PRINTF if self._is_printf else SHELL if "sh-format" in formats else SOFTWARE

    def tokens(self, text: str) -> list[Token]:
        """With a key for each directive that is the same whether or not it is numbered."""
        tokens = protect_string([text], self._pattern)
        for position, (mark, match) in enumerate(self._arguments(tokens), 1):
            mark.key = f"{match[1] or position}${match[2]}"
        return tokens

    def _arguments(self, tokens: Sequence[Token]) -> list[tuple[Mark, re.Match[str]]]:
        marks = [token for token in tokens if isinstance(token, Mark) and self._is_printf]
        return [(mark, match) for mark in marks if (match := _DIRECTIVE.fullmatch(mark.start))]

    def spell(self, tokens: Sequence[Token], source: str) -> str:
        """Directives that changed places get their numbers, and a percent sign is doubled."""
        arguments = [mark for mark, _ in self._arguments(tokens)]
        in_place = all(mark.key.startswith(f"{at}$") for at, mark in enumerate(arguments, 1))
        is_mixed = len({"$" in mark.start for mark in arguments}) > 1
        renumber = (
            self._can_number
            and (is_mixed or not in_place)
            and "*" not in "".join(m.key for m in arguments)
        )
        # A source with a stray percent sign is not really a format string.
        doubles = self._is_printf and "%" not in PRINTF.sub("", source)
        parts = []
        for token in tokens:
            if isinstance(token, str):
                parts.append(token.replace("%", "%%") if doubles else token)
            else:
                numbered = renumber and isinstance(token, Mark) and token in arguments
                parts.append(
                    f"%{token.key}" if numbered and isinstance(token, Mark) else markup(token)
                )
        return "".join(parts)

    def fit(self, tokens: Sequence[Token], source: str, may_omit: bool) -> bool:
        """Whether the program could fill in this target with the arguments of the source."""
        if not self._is_checked:
            return True
        written = self.tokens(self.spell(tokens, source))
        meant = [mark.key for mark, _ in self._arguments(tokens)]
        if meant != [mark.key for mark, _ in self._arguments(written)]:
            return False
        wanted, given = _needs(self.tokens(source)), _needs(written)
        return given == wanted or (may_omit and given <= wanted)


def _needs(tokens: Sequence[Token]) -> set[str]:
    marks = [token for token in tokens if isinstance(token, Mark)]
    uses = Counter(mark.key or mark.start for mark in marks if mark.start[0] in "%{$")
    return {*uses, *(f"{{}} {count}" for count in range(uses["{}"]))} - {"%%"}
