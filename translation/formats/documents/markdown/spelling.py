"""Text and marks as Markdown again, with the text escaped so that it stays text."""

import re
from typing import Any

from translation.formats.documents.inline import Close, Mark, Token, join_text, mark_of, markup
from translation.formats.documents.markdown.parsers import make_parser

LITERAL = object()  # the payload of a pair whose content is not Markdown
_SPECIAL = r"[\\*`\[\]]|(?<![^\W_])_|_(?![^\W_])|<(?=[A-Za-z/!?]|\Z)|&(?=#?\w+;)|~(?=~)"
# Python-Markdown and kramdown know no backslash before these.
_ENTITIES = {"<": "&lt;", "&": "&amp;", "~": "&#126;", "{": "&#123;"}
_HTML_FOR = {"*": "em", "_": "em", "**": "strong", "__": "strong", "~~": "del"}
_STARTS_BLOCK = re.compile(
    r"^([ \t]*)(?:(\d{1,9})(?=[.)](?: |$))|(?=#{1,6}(?: |$)|[-+] |>|[-=]+$|~~~))", re.M
)
_STARTS_BOX = re.compile(r"^([ \t]*)(?=:::|!!!|\?\?\?|===|///|\+\+\+|[:~%] )(.)", re.M)


class Speller:
    """For one block. If its source, `raw`, has a `{` or `<`, that may be unknown syntax."""

    def __init__(self, raw: str, has_dialects: bool, tag: str = "") -> None:
        self._has_dialects, self._tag = has_dialects, tag
        unsafe = [sign for sign, used in (("{", "{"), ("<", "< ")) if used not in raw]
        unsafe += set(re.findall(r"\\([$^=:@+%])", raw))  # Its author knew what these would start.
        self._guards_start = has_dialects and not _STARTS_BOX.match(raw)
        self._special = "|".join([_SPECIAL, *map(re.escape, unsafe if has_dialects else ())])

    def __call__(self, tokens: list[Token]) -> str:
        text = self._inline(_tighten(tokens))
        if not self._tag:
            return text
        text = text.strip()
        if self._tag in ("td", "th"):
            return text.replace("|", "\\|")
        if self._tag != "p":
            return re.sub(r"(?<= )#+$", r"\\\g<0>", text)
        if self._guards_start:
            text = _STARTS_BOX.sub(lambda match: f"{match[1]}&#{ord(match[2])};", text)
        return _STARTS_BLOCK.sub(lambda match: f"{match[0]}\\", text)

    def _inline(self, tokens: list[Token]) -> str:
        """With HTML for emphasis where Markdown's own rules would not see it."""
        emphases = [token for token in tokens if _is_emphasis(token) and isinstance(token, Mark)]
        text = self.write(tokens, {})
        if not emphases:
            return text
        nodes: Any = make_parser(self._has_dialects).parseInline(text)[0].children
        found = sorted(node.tag for node in nodes if node.nesting == 1 and node.markup in _HTML_FOR)
        if found == sorted(_HTML_FOR[mark.start].replace("del", "s") for mark in emphases):
            return text
        tags: dict[Token, str] = {mark: f"<{_HTML_FOR[mark.start]}>" for mark in emphases}
        tags |= {Close(mark): f"</{_HTML_FOR[mark.start]}>" for mark in emphases}
        return self.write(tokens, tags)

    def write(self, tokens: list[Token], instead: dict[Token, str]) -> str:
        parts: list[str] = []
        is_literal = False
        for token in join_text(tokens):
            if isinstance(token, str):
                text = re.sub(r"[\r\n]+", " ", token)
                escaped = re.sub(self._special, self._escape, text)
                parts.append(text.replace("`", "’") if is_literal else escaped)
                continue
            if mark_of(token).payload is LITERAL:
                is_literal = isinstance(token, Mark)
            part = instead.get(token) or markup(token)
            if part == "[" and parts and parts[-1].endswith("!"):
                parts[-1] = parts[-1][:-1] + "\\!"
            parts.append(part)
        return "".join(parts)

    def _escape(self, match: re.Match[str]) -> str:
        return (self._has_dialects and _ENTITIES.get(match[0])) or f"\\{match[0]}"


def _is_emphasis(token: Token) -> bool:
    if isinstance(token, str):
        return False
    return mark_of(token).end is not None and mark_of(token).start in _HTML_FOR


def _tighten(tokens: list[Token]) -> list[Token]:
    """Emphasis cannot be empty, or start or end with a space."""
    tight: list[Token] = []
    for token in tokens:
        if isinstance(token, str):
            at = len(tight)
            while at and isinstance(tight[at - 1], Mark) and _is_emphasis(tight[at - 1]):
                at -= 1
            tight.insert(at, token[: len(token) - len(token.lstrip())])
            tight += [token.lstrip()] if token.strip() else []
        elif isinstance(token, Close) and _is_emphasis(token):
            space = ""
            while isinstance(last := tight[-1], str) and (not last or last[-1].isspace()):
                tight[-1:] = [last.rstrip()] if last.strip() else []
                space = last[len(last.rstrip()) :] + space
            tight[-1:] = [space] if last is token.mark else [last, token, space]
        else:
            tight.append(token)
    return join_text(tight)
