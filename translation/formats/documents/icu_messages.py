"""A string in ICU MessageFormat as the text of a message, by the quoting of its framework."""

import re
from enum import Enum, auto
from functools import partial

from translation.formats.documents import icu
from translation.formats.documents.inline import Mark, Token, markup
from translation.formats.documents.messages import Branch, Choice, Text, plural_forms
from translation.formats.documents.placeholders import protect, protect_string
from translation.formats.documents.plurals import Form
from translation.formats.documents.segments import ReadSpec

_DOUBLED_OR_QUOTED = re.compile(rf"''|{icu.QUOTED}|'<[^'<>]{{0,80}}>?'")
_FORMATTED = re.compile(r"\{\s*\w+\s*,\s*(?:number|date|time)\b")
_ARGUMENT = re.compile(r"\{\w+\}")


class Quoting(Enum):
    ICU = auto()  # an apostrophe quotes the syntax after it
    NONE = auto()  # as in ARB
    UNKNOWN = auto()  # the file does not show whether it is read as ICU


def shows_icu(text: str) -> bool:
    return icu.has_choice(text) or bool(_FORMATTED.search(text) and "{{" not in text)


def icu_text(text: str, key: str, quoting: Quoting, spec: ReadSpec) -> Text | None:
    """None, with a warning, for a message that cannot be offered."""
    message = icu.parse(text, quoting != Quoting.NONE)
    if icu.depth_of(message) > icu.MAX_NESTING:
        if spec.version < 2:
            return Text(text, protect([text]), partial(_spell, Quoting.NONE, False))
        spec.warn(
            f"The message {key} in {spec.name} nests its choices beyond the limit of "
            f"{icu.MAX_NESTING} deep, so it is left out."
        )
        return None
    if len(message) == 1 and icu.has_choice(text):
        spec.warn(f"The choices of the message {key} in {spec.name} are not valid ICU syntax.")
    return _text(message, quoting, False, spec)


def _text(message: icu.Message, quoting: Quoting, counted: bool, spec: ReadSpec) -> Text:
    tokens: list[Token] = []
    for part in message:
        if isinstance(part, icu.Choice):
            label = f"{{{part.variable}, {part.kind}, …}}"
            choice = _choice(part, quoting, counted or part.kind != "select", spec)
            tokens.append(Mark(label, payload=choice, placeholder=True))
        elif isinstance(part, icu.Count):
            tokens.append(icu.count_mark())
        else:
            tokens += _unquoted(part) if quoting == Quoting.ICU else [part]
    return Text(icu.as_written(message), protect_string(tokens), partial(_spell, quoting, counted))


def _unquoted(text: str) -> list[Token]:
    """Quoted syntax is a code, since as text it would be taken for a placeholder."""
    tokens: list[Token] = []
    position = 0
    for found in _DOUBLED_OR_QUOTED.finditer(text):
        quoted = Mark(found[0], placeholder=True, required=False, repeatable=True)
        tokens += [text[position : found.start()], "'" if found[0] == "''" else quoted]
        position = found.end()
    return [*tokens, text[position:]]


def _choice(choice: icu.Choice, quoting: Quoting, counted: bool, spec: ReadSpec) -> Choice:
    branches = [
        Branch(each.selector, each.head, _text(each.message, quoting, counted, spec), "}")
        for each in choice.branches
    ]
    names, forms = {branch.name for branch in branches}, None
    if choice.kind != "select" and "other" in names:
        offset = re.search(r"offset\s*:\s*(\d{1,9})", choice.head)
        exactly_one = f"={1 + int(offset[1]) if offset else 1}"
        forms = plural_forms(spec, ordinal=choice.kind == "selectordinal")
        if exactly_one in names and "one" not in names:
            forms = beside_exactly_one(forms)
    return Choice(branches, forms, choice.head, choice.tail, counts_singular=spec.version > 1)


def beside_exactly_one(forms: list[Form]) -> list[Form]:
    """A case for 1 leaves nothing for "one" in most languages, and authors then omit it."""
    return [form for form in forms if form.label != "one: 1"]


def _spell(quoting: Quoting, counted: bool, tokens: list[Token]) -> str:
    parts = [token if isinstance(token, str) else markup(token) for token in tokens]
    for at, token in enumerate(tokens):
        if not isinstance(token, str):
            continue
        if quoting == Quoting.ICU:
            parts[at] = _quoted(token, counted, at > 0 and parts[at - 1].endswith("'"))
        elif quoting == Quoting.UNKNOWN and _ARGUMENT.fullmatch("".join(parts[at + 1 : at + 2])):
            # One apostrophe would hide the argument from ICU, and two would show elsewhere.
            parts[at] = re.sub(r"(?<=\w)'\Z", "’", token)
    return "".join(parts)


def _quoted(text: str, counted: bool, follows_quote: bool) -> str:
    def quote(found: re.Match[str]) -> str:
        doubled = found[0].replace("'", "''")
        if found[1]:
            return f"'{doubled}'"
        is_plain = found[0] == "'" and text[found.end() : found.end() + 1] not in "{}#<>|"
        return found[0] if is_plain and not (follows_quote and not found.start()) else doubled

    syntax = "[{}#]" if counted else "[{}]"
    syntax = f"(?:{syntax}|<(?=[A-Za-z/]))"  # FormatJS would take that for a tag
    return re.sub(rf"({syntax}(?:{syntax}|')*)|'+", quote, text)
