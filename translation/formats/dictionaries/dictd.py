"""The dictd format: an index of headwords, with the place of each in a file of articles."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.errors import InputError
from translation.formats.decoding import detect_encoding, read_lines
from translation.formats.dictionaries.freedict import headword_of, parse_entry
from translation.formats.dictionaries.headers import check_title
from translation.formats.dictionaries.pointers import Item
from translation.formats.files import InputFile

_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_VALUES = {digit: value for value, digit in enumerate(_DIGITS)}
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8}) *(?:\t(.*))?")
_HALF = re.compile(r"\.(?:index|dict|dict\.dz)$", re.I)
_ABOUT = ("00database", "00-database")
_MOST_OVERLAP = 10
_NOT_INDEXED = re.compile(r"[\W_]+")


def with_companions(paths: Sequence[Path]) -> list[Path]:
    """These paths, and beside each half of a dictd dictionary its other half."""
    found = list(paths)
    for path in paths:
        stem = _HALF.sub("", path.name)
        if stem != path.name and sum(_HALF.sub("", each.name) == stem for each in paths) == 1:
            endings = (".dict.dz", ".dict") if path.suffix.lower() == ".index" else (".index",)
            beside = (path.with_name(stem + ending) for ending in endings)
            found += [each for each in beside if each.is_file()][:1]
    return found


def is_half(file: InputFile) -> bool:
    return bool(_HALF.search(file.name))


def other_half(file: InputFile, files: Sequence[InputFile]) -> InputFile:
    stem, is_index = _HALF.sub("", file.name), file.suffix == ".index"
    for other in filter(is_half, files):
        if _HALF.sub("", other.name) == stem and (other.suffix == ".index") != is_index:
            return other
    missing = f"{stem}.dict.dz or {stem}.dict" if is_index else f"{stem}.index"
    raise InputError(f"{file.name} is half of a dictd dictionary, and needs {missing} with it.")


def read_dictd(
    index: InputFile, articles: InputFile, encoding: str | None, languages: Sequence[str]
) -> Iterator[Item]:
    data = articles.read()
    codec = detect_encoding(InputFile.of(data, articles.name), encoding, languages=languages).name
    places = _places(index, encoding, languages)
    if max((end for _, end in places), default=0) > len(data):
        raise InputError(f"{index.name} points beyond the end of {articles.name}.")
    if sum(end - start for start, end in places) > _MOST_OVERLAP * len(data):
        raise InputError(f"The articles that {index.name} points at lie on top of each other.")

    def article(start: int, end: int) -> str:
        try:
            return data[start:end].decode(codec)
        except UnicodeError as error:
            raise InputError(f"{index.name} does not belong to {articles.name}.") from error

    about = [place for place, words in places.items() if words[0].startswith(_ABOUT)]
    for place in about:
        if places[place][0].endswith("short"):
            title = article(*place).replace(places[place][0], "").replace("00-database-short", "")
            check_title(index.name, title, languages)
    is_wikdict = any("wikdict" in article(*place).lower() for place in about)
    for place, words in places.items():
        if not words[0].startswith(_ABOUT) and (lines := article(*place).strip().splitlines()):
            if _starts_with_headword(lines[0], words):
                yield from parse_entry(lines[0], lines[1:], is_wikdict)
            else:
                for word in words:
                    yield from parse_entry(word, lines, is_wikdict)


def _places(
    index: InputFile, encoding: str | None, languages: Sequence[str]
) -> dict[tuple[int, int], list[str]]:
    """The start and end of each article, with the words that lead to it."""
    places: dict[tuple[int, int], list[str]] = {}
    for number, line in enumerate(read_lines(index, encoding, languages=languages), 1):
        if match := _INDEX_LINE.fullmatch(line):
            start = _number(match[2])
            word = (match[4] or "").strip() or match[1]
            places.setdefault((start, start + _number(match[3])), []).append(word)
        elif line.strip():
            raise InputError(f"Line {number} of {index.name} is not a line of a dictd index.")
    return places


def _number(digits: str) -> int:
    value = 0
    for digit in digits:
        value = value * 64 + _VALUES[digit]
    return value


def _starts_with_headword(line: str, words: list[str]) -> bool:
    """The index has headwords in lower case and without punctuation, so the article's is better."""
    if (headword := headword_of(line)) != line.strip():
        return True
    return _NOT_INDEXED.sub("", headword.lower()) in (
        _NOT_INDEXED.sub("", word.lower()) for word in words
    )
