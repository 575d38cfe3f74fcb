"""Where a string file has each key, and adding to one file the keys that only another has."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from translation.formats.documents.messages import line_before

Path = tuple[str, ...]  # keys, from the top


class Entry(NamedTuple):
    """A key with its value, from `start` to `end` in the file's text."""

    key: str
    start: int
    end: int
    children: list["Entry"] | None = None  # None for a value that is only ever taken whole
    is_empty: bool = False
    separator: str = ""  # between it and the next, besides white space
    comment_start: int | None = None
    is_shared: bool = False  # by all languages, so that it belongs in the source file alone


class Change(NamedTuple):
    start: int
    end: int
    text: str


class Outlined(NamedTuple):
    text: str
    entries: Sequence[Entry]


def leaves(entries: Sequence[Entry], path: Path = ()) -> Iterator[tuple[Path, Entry]]:
    for entry in entries:
        if entry.children:
            yield from leaves(entry.children, (*path, entry.key))
        else:
            yield (*path, entry.key), entry


def lacking(entries: Sequence[Entry], paths: Iterable[Path]) -> set[Path]:
    """Those paths that the file has no value for. A value of another shape counts as one."""
    paths = set(paths)
    tops = {path[0] for path in paths}
    near = leaves([entry for entry in entries if entry.key in tops])
    filled = {path for path, entry in near if not entry.is_empty}
    beginnings = {path[:length] for path in filled for length in range(len(path))}
    return {
        path
        for path in paths
        if path not in beginnings and not any(path[: n + 1] in filled for n in range(len(path)))
    }


def first_absent(entries: Sequence[Entry], path: Path) -> Path:
    """The shortest beginning of a path under which the file has nothing, or else no path."""
    for length, key in enumerate(path, 1):
        found = next((each for each in entries if each.key == key), None)
        entries = (found and found.children) or ()
        if not entries:
            return path[:length]
    return ()


def additions(file: Outlined, model: Outlined, wanted: Collection[Path]) -> list[Change]:
    """What gives the file the model's entries at these paths, in the model's order."""
    newline = "\r\n" if "\r\n" in file.text else "\n"

    def moved(entry: Entry, start: int, beside: Entry) -> str:
        text = model.text[start : entry.end].replace("\r\n", "\n")
        old, new = _indent(model.text, entry.start), _indent(file.text, beside.start)
        return re.sub(rf"\n{old}(?=[^\n])", f"\n{new}", text).replace("\n", newline)

    def changes(own: Sequence[Entry], offered: Sequence[Entry], path: Path) -> Iterator[Change]:
        by_key, last = {entry.key: entry for entry in own}, None
        for entry in offered:
            found = by_key.get(entry.key)
            last = found or last
            if (*path, entry.key) not in wanted:
                continue
            if found and found.children and entry.children:
                yield from changes(found.children, entry.children, (*path, entry.key))
            elif found and found.is_empty:
                yield Change(found.start, found.end, moved(entry, entry.start, found))
            elif not found:
                beside = last or own[0]
                text, space = (
                    moved(entry, _first_line(entry), beside),
                    line_before(file.text, beside.start),
                )
                space = space if "\n" in space or beside.separator == "," else newline
                gap = beside.separator.replace("\n", newline) + space
                at = beside.end if last else _first_line(beside)
                yield Change(at, at, gap + text if last else text + gap)

    return list(changes(file.entries, model.entries, ()))


def removals(file: Outlined, is_unwanted: Callable[[Path, Entry], bool]) -> list[Change]:
    """What takes entries out, with their comments, and with any entry that is left empty."""

    def is_gone(entry: Entry, path: Path) -> bool:
        return all(is_unwanted(*each) for each in leaves([entry], path))

    def changes(entries: Sequence[Entry], path: Path) -> Iterator[Change]:
        has_kept = False
        for at, entry in enumerate(entries):
            start = _first_line(entry)
            if not is_gone(entry, path):
                has_kept = True
                yield from changes(entry.children or (), (*path, entry.key))
            elif has_kept:
                start = (
                    entries[at - 1].end
                    if entry.separator
                    else start - len(line_before(file.text, start))
                )
                yield Change(start, entry.end, "")
            else:
                end = _first_line(entries[at + 1]) if at + 1 < len(entries) else entry.end
                yield Change(start, end, "")

    return list(changes(file.entries, ()))


def changed(text: str, changes: Sequence[Change]) -> str:
    """Changes at one place are made in the order in which they come."""
    parts, position = [], 0
    for start, end, new in sorted(changes, key=lambda change: change[:2]):
        parts += [text[position:start], new]
        position = end
    return "".join(parts) + text[position:]


def _first_line(entry: Entry) -> int:
    return entry.start if entry.comment_start is None else entry.comment_start


def _indent(text: str, position: int) -> str:
    space = line_before(text, position)
    return space.lstrip("\r\n") if "\n" in space else ""
