"""The plain text in which FreeDict's dictd files give an entry.

The first line is `headword /pronunciation/ (other forms) <grammar>`, of which only the headword is
always there. Senses follow a line each, numbered if there are several. In dictionaries made from
Ding the grammar follows the translations; in those from WikDict each sense has its glosses on
the lines below it.
"""

import re
from collections.abc import Iterator

from engine.lexicon.entries import Entry, Sense
from translation.formats.dictionaries.notation import (
    genders_in,
    parse_sense,
    part_in,
    part_of_speech,
    tidy,
    with_gloss,
)
from translation.formats.dictionaries.pointers import Item, Pointer

_PRONUNCIATION = re.compile(r" /(?:[^/ ][^/]*)?/(?= |$|[,)])")
_GRAMMAR = re.compile(r" <([^<>]*)>$")
_ABBREVIATION = re.compile(r"\(([^()/<>]+) /[^/]*/\)")
_NUMBER = re.compile(r"\s*(\d{1,3})\.(?: |$)")
_NEXT_GLOSS = re.compile(r"(?:^| )\d{1,3}\.$")
_FIELD = re.compile(r"\s*(see|see also|synonyms?|antonyms?|note):(.*)", re.I)
_EXAMPLE = re.compile(r'\s+"')
_REFERENCE = re.compile(r"\{([^{}]+)\}")


def headword_of(line: str) -> str:
    if pronunciation := _PRONUNCIATION.search(line):
        return tidy(line[: pronunciation.start()])
    grammar = _GRAMMAR.search(line.rstrip())
    return tidy(line[: grammar.start()] if grammar and part_of_speech(grammar[1]) else line)


def parse_entry(head: str, body: list[str], has_gloss_lines: bool) -> Iterator[Item]:
    headword = headword_of(head)
    about = tidy(head)[len(headword) :]
    senses, lines = _senses(headword, body, has_gloss_lines)
    if not senses:
        yield from (Pointer(headword, each) for each in _REFERENCE.findall(" ".join(body)))
        return
    part = part_in(about) or part_in(" ".join(lines))
    gender = next((gender for _, gender in genders_in(about)), "")
    nouns = tuple(pair for line in lines for pair in genders_in(line) if pair[0])
    yield Entry(headword, tuple(senses), part, gender, nouns)
    for abbreviation in _ABBREVIATION.findall(about):
        yield Entry(tidy(abbreviation), tuple(with_gloss(s, headword) for s in senses), part)


def _senses(headword: str, body: list[str], has_gloss_lines: bool) -> tuple[list[Sense], list[str]]:
    """The senses that have a translation, and the lines that gave them."""
    senses: list[Sense] = []
    lines: list[str] = []
    numbered = 0
    for line in body:
        if not line.strip() or _EXAMPLE.match(line):
            continue
        if field := _FIELD.match(line):
            if senses and field[1].lower() == "note":
                senses[-1] = with_gloss(senses[-1], field[2])
            continue
        number = _NUMBER.match(line)
        # A gloss may start with a number of its own, and WikDict numbers glosses after a space.
        is_next = number and int(number[1]) == numbered + 1 and (numbered or not senses)
        if number and is_next and not (has_gloss_lines and line.startswith(" ")):
            numbered, line = numbered + 1, line[number.end() :]
        elif senses and has_gloss_lines:
            senses[-1] = with_gloss(senses[-1], _NEXT_GLOSS.sub("", line))
            continue
        lines.append(_NEXT_GLOSS.sub("", line) if has_gloss_lines else line)
        senses.append(parse_sense(lines[-1], headword))
    return [sense for sense in senses if sense.translations], lines
