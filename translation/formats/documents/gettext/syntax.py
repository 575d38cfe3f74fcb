"""PO entries as the lines that they were written in, so that the others stay as they are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from engine.errors import InputError
from translation.formats.decoding import LINE

_STRING = r'"((?:[^"\\]|\\.)*+)"'
_FIELD = re.compile(
    rf"(msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d{{1,3}}\s*\])?)?\s*(?P<strings>(?:{_STRING}\s*)*+)(?:#.*)?"
)
_ESCAPE = re.compile(r"((?:\\[0-3]?[0-7]{1,2}|\\x[0-9A-Fa-f]{1,2})+)|\\(.)")
_ESCAPED = dict(zip('\\"ntrabfv', '\\"\n\t\r\a\b\f\v', strict=True))
_ESCAPING = str.maketrans({character: f"\\{letter}" for letter, character in _ESCAPED.items()})


@dataclass(slots=True)
class Entry:
    """The lines of an entry are its comments, then its source's, then its translation's."""

    comments: list[str] = field(default_factory=list)
    source_lines: list[str] = field(default_factory=list)
    target_lines: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return "".join([*self.comments, *self.source_lines, *self.target_lines])

    @property
    def is_header(self) -> bool:
        return self.fields.get("msgid") == "" and "msgctxt" not in self.fields

    @property
    def translations(self) -> list[str]:
        return [text for keyword, text in self.fields.items() if keyword.startswith("msgstr")]

    @property
    def flags(self) -> list[str]:
        flags = (flag.strip() for line in self.commented(",") for flag in line.split(","))
        return list(filter(None, flags))

    def commented(self, sign: str) -> list[str]:
        """The comments of one kind, such as "." for those extracted from the program."""
        lines = (line.strip() for line in self.comments)
        return [line[2:].strip() for line in lines if line.startswith(f"#{sign}")]

    def set_fuzzy(self, fuzzy: bool, newline: str) -> None:
        if fuzzy == ("fuzzy" in self.flags):
            return
        flags = ["fuzzy"] * fuzzy + [flag for flag in self.flags if flag != "fuzzy"]
        previous = [line for line in self.comments if fuzzy and line.startswith("#|")]
        self.comments = [
            line for line in self.comments if not line.lstrip().startswith(("#,", "#|"))
        ]
        self.comments += [f"#, {', '.join(flags)}{newline}"] * bool(flags) + previous

    def set_translations(self, translations: list[str], newline: str) -> None:
        is_plural = "msgid_plural" in self.fields
        self.target_lines = [
            f"{line}{newline}"
            for index, text in enumerate(translations)
            for line in _field_lines(f"msgstr[{index}]" if is_plural else "msgstr", text)
        ]


def _field_lines(keyword: str, text: str) -> list[str]:
    lines = [f'"{line.translate(_ESCAPING)}"' for line in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return [f"{keyword} {lines[0]}"] if len(lines) == 1 else [f'{keyword} ""', *lines]


def parse(text: str, name: str, encoding: str) -> Iterator[Entry]:
    """All lines, as entries. One without fields holds obsolete lines or the last comments."""
    entry, keyword = Entry(), ""
    between: list[str] = []
    for number, line in enumerate(LINE.findall(text), 1):
        content = line.strip().lstrip("\ufeff")
        if not content or content.startswith(("#", "domain ")):
            between.append(line)
            continue
        match = _FIELD.fullmatch(content)
        if not match or not (match[1] or keyword):
            raise InputError(f"{name} is not a valid PO file: line {number} cannot be read.")
        if match[1] in ("msgctxt", "msgid") and entry.target_lines:
            yield entry
            entry = Entry()
        if not entry.fields:
            obsolete = max((i + 1 for i, old in enumerate(between) if old[:2] == "#~"), default=0)
            yield from [Entry(between[:obsolete])] if obsolete else []
            entry.comments, between = between[obsolete:], []
        if match[1]:
            keyword = re.sub(r"\s", "", match[1])
            _check_order(entry, keyword, f"{name} is not a valid PO file: line {number}")
        strings = "".join(_unescape(s, encoding) for s in re.findall(_STRING, match["strings"]))
        entry.fields[keyword] = entry.fields.get(keyword, "") + strings
        lines = entry.target_lines if keyword.startswith("msgstr") else entry.source_lines
        lines += [*between, line]
        between = []
    if entry.fields and not entry.target_lines:
        raise InputError(f"{name} is cut short: its last entry has no msgstr.")
    yield from (entry, Entry(between))


def _check_order(entry: Entry, keyword: str, place: str) -> None:
    follows_msgid = keyword not in ("msgctxt", "msgid")
    if keyword in entry.fields or follows_msgid != ("msgid" in entry.fields):
        raise InputError(f"{place} has a {keyword} out of place.")
    if keyword.startswith("msgstr[") and int(keyword[7:-1]) != len(entry.translations):
        raise InputError(f"{place} has a plural form out of order.")


def _unescape(string: str, encoding: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[2]:
            return _ESCAPED.get(match[2], match[0])
        numbers = match[1].split("\\")[1:]
        data = bytes(int(n[1:], 16) if n[0] == "x" else int(n, 8) for n in numbers)
        return data.decode("utf-8" if encoding.startswith("utf") else encoding, "replace")

    return _ESCAPE.sub(character, string) if "\\" in string else string
