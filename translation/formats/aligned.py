"""Line-aligned files, each of which names its language: `train.en`, `train_fr.txt`, `de/a.txt`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from engine.errors import InputError
from translation.formats.decoding import read_lines
from translation.formats.files import InputFile
from translation.formats.language_labels import closest, closest_pair, language_of
from translation.formats.units import NoPairs, Unit


def split_name(name: str, languages: Iterable[str]) -> tuple[str, str] | None:
    """What a file shares with its partners, and its language, if that is close to one of these."""
    stem = re.sub(r"(?i)(\.txt)?(\.gz)?$", "", name, count=1)
    starts = [0, *(match.end() for match in re.finditer(r"[./_ -]", stem))]
    splits = [(stem[:start], stem[start:]) for start in starts[-3:]]
    path = PurePosixPath(stem)
    splits.append((f"{path.parent.parent}//{path.name}", path.parent.name))
    wanted = list(languages)
    for prefix, label in splits:
        # In "news.de-en" the last part is the language, and "en" is no region of German.
        language = language_of(label)
        if language and closest(language, wanted) and not _is_pair(label, wanted):
            return prefix, language
    return None


def pair_files(
    files: Iterable[InputFile], source_language: str, target_language: str
) -> list[tuple[InputFile, InputFile]]:
    groups: dict[str, dict[str, InputFile]] = defaultdict(dict)
    for file in files:
        if split := split_name(file.name, [source_language, target_language]):
            prefix, language = split
            if groups[prefix].setdefault(language, file) is not file:
                raise InputError(
                    f"Both {groups[prefix][language].name} and {file.name} hold the {language} "
                    "side of one corpus; rename or remove one."
                )
    sides = [(language, file) for group in groups.values() for language, file in group.items()]
    # Two files alone belong together, whatever else their names say.
    candidates = [dict(sides)] if len(sides) == 2 == len(dict(sides)) else groups.values()
    pairs = []
    for group in candidates:
        if pair := closest_pair(source_language, target_language, group):
            pairs.append((group[pair[0]], group[pair[1]]))
        elif not closest(source_language, group):
            name = next(iter(group.values())).name
            raise InputError(f"{name} has no {source_language} file to be aligned with.")
    return pairs


def read_aligned(
    source: InputFile,
    target: InputFile,
    source_language: str,
    target_language: str,
    encoding: str | None = None,
) -> Iterator[Unit]:
    """The lengths are compared before the first pair is given. Empty lines pair with nothing."""

    def lines() -> tuple[Iterator[str], Iterator[str]]:
        return (
            read_lines(source, encoding, languages=[source_language]),
            read_lines(target, encoding, languages=[target_language]),
        )

    (source_count, source_end), (target_count, target_end) = map(_measure, lines())
    if max(source_end, target_end) > min(source_count, target_count):
        raise InputError(
            f"{source.name} has {_lines(source_count)} but {target.name} has "
            f"{_lines(target_count)}; line-aligned files must have the same number."
        )
    found = False
    for source_line, target_line in zip(*lines(), strict=False):
        if source_line.strip() and target_line.strip():
            found = True
            yield Unit.of_text(source_line, target_line)
    if not found:
        raise NoPairs(f"No line has text in both {source.name} and {target.name}.")


def _is_pair(label: str, languages: list[str]) -> bool:
    first, *others = re.split("[-_]", label)
    return any(other != first and other in languages for other in others if other.islower())


def _measure(lines: Iterable[str]) -> tuple[int, int]:
    """The number of lines, and the number of the last that has text."""
    count = end = 0
    for count, line in enumerate(lines, 1):
        if line.strip():
            end = count
    return count, end


def _lines(count: int) -> str:
    return "1 line" if count == 1 else f"{count} lines"
