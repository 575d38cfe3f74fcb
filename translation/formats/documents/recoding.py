"""Carrying a translation's codes over to a source other than the one that it was made for."""

import re
from collections import defaultdict
from collections.abc import Mapping

from engine.text.codes import CODE, Code, is_well_nested, pieces
from translation.formats.documents.inline import Close, Codes, Mark, Token
from translation.formats.documents.placeholders import protect_string

_SIGNS_OF_PLACEHOLDERS = ("%", "{", "$", ":", "__", "&lt;", "&amp;")


def with_codes_of(source: str, translation: str) -> str:
    """The translation without the codes that the source lacks."""
    return recoded(translation, {tag: tag for tag in CODE.findall(source)})


def recoded(translation: str, tags: Mapping[str, str]) -> str:
    """Each code is given its new tag, or is dropped."""
    return CODE.sub(lambda code: tags.get(code[0], ""), translation)


def tags_by_markup(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """The new tag of each old code whose markup is still there. Both give markup by tag."""
    free = defaultdict(list)
    for tag in _in_order(new):
        free[tag[1], new[tag]].append(tag)
    tags = {}
    for tag in _in_order(old):
        if same := free[tag[1], old[tag]]:
            tags[tag] = same.pop(0)
            if tag[1] == "g":
                tags[_end(tag)] = _end(tags[tag])
    return tags


def put_in_place(whole: str, first: tuple[str, str], second: tuple[str, str]) -> tuple[str, str]:
    """Two sentences of `whole`, each with its translation, give the halves of its translation.

    The markup around and between them is kept, and their codes get the numbers of the whole.
    """
    halves, rest = [], whole
    for source, translation in (first, second):
        pattern = f"({CODE.pattern})".join(map(re.escape, CODE.split(source)))
        if (place := re.search(pattern, rest)) is None:
            halves.append(recoded(translation, {}))
            continue
        tags = dict(zip(CODE.findall(source), place.groups(), strict=True))
        halves.append(rest[: place.start()] + recoded(translation, tags))
        rest = rest[place.end() :]
    return halves[0], halves[1] + rest


def protect_pair(
    source: str, target: str, markup: Mapping[str, str]
) -> tuple[str, str, Mapping[str, str]]:
    """A memory's pair with codes for its literal placeholders and tags, as a document has them."""
    is_plain = not any(sign in source for sign in _SIGNS_OF_PLACEHOLDERS)
    if is_plain or not (is_well_nested(source) and is_well_nested(target)):
        return source, target, markup
    codes = Codes(protect_string(_tokens(source, markup)))
    return codes.source, codes.encode(protect_string(_tokens(target, markup))), codes.labels


def _tokens(coded: str, markup: Mapping[str, str]) -> list[Token]:
    tokens: list[Token] = []
    opened: list[Mark] = []
    for piece in pieces(coded):
        if not isinstance(piece, Code):
            tokens.append(piece)
        elif piece.kind == "close":
            tokens.append(Close(opened.pop()))
        else:
            end = markup.get(_end(piece.tag), "") if piece.kind == "open" else None
            mark = Mark(markup.get(piece.tag, ""), end, key=piece.tag, repeatable=True)
            tokens.append(mark)
            opened += [mark] if piece.kind == "open" else []
    return tokens


def _in_order(markup: Mapping[str, str]) -> list[str]:
    return sorted((tag for tag in markup if tag[1] != "/"), key=lambda tag: int(tag.strip("<gx/>")))


def _end(tag: str) -> str:
    return f"</{tag[1:]}"
