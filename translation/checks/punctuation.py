"""The mark at the end, and the spaces around marks."""

import re
from collections.abc import Iterator

from translation.checks.case import OBJECT, Case, Finding
from translation.checks.conventions import Conventions, conventions_of

KINDS = {".": ".。．۔।։።។။", "?": "?？؟\u037e", "!": "!！", ":": ":：", "…": "…"}
KIND_OF = {mark: kind for kind, marks in KINDS.items() for mark in marks}
NAMES = {
    ".": "a full stop",
    "?": "a question mark",
    "!": "an exclamation mark",
    ":": "a colon",
    "…": "an ellipsis",
}
CLOSING = "\"'”“’‘»«›‹)]）」』 \t\n\r\xa0\u202f\u200e\u200f" + OBJECT
SPACING_FAULTS = {
    "There are two spaces in a row.": re.compile(r"\S[ \xa0]{2,}\S"),
    "A space is missing after a comma.": re.compile(r"[^\W\d_]{2},[^\W\d_]{2}"),
}
SPACE_BEFORE = re.compile(r"[^\W\d_]{2}[ \xa0\u202f]([.,:;!?])(?=\s|$)")
NO_SPACE_BEFORE = re.compile(r"[^\W\d_]{2}([:;!?])(?=\s|$)")


def check_end_punctuation(case: Case) -> Iterator[Finding]:
    own, source = case.conventions, conventions_of(case.source_language)
    if not (own.has_end_marks and source.has_end_marks):
        return
    wanted, found = _endings(case.source_text, source), _endings(case.text, own)
    if not set(wanted) & set(found) and not _is_matter_of_style(wanted[0], found[0]):
        if wanted[0]:
            yield Finding(f"The source ends with {NAMES[wanted[0]]}, and this does not.")
        else:
            yield Finding(f"This ends with {NAMES[found[0]]}, and the source does not.")
    elif (opening := own.opening_marks.get(found[0])) and opening not in case.text:
        yield Finding(f"The opening {opening} is missing.")


def check_spacing(case: Case) -> Iterator[Finding]:
    source, text = case.source_text, case.text
    if not case.conventions.has_spaces:
        return
    for edge, index in (("start", slice(1)), ("end", slice(-1, None))):
        if text[index].isspace() and not source[index].isspace():
            yield Finding(f"There is a space at the {edge}.")
        elif source[index].isspace() and not text[index].isspace():
            yield Finding(f"The source has a space at the {edge}, and this does not.")
    for message, pattern in SPACING_FAULTS.items():
        if pattern.search(text) and not pattern.search(source):
            yield Finding(message)
    yield from _spaces_before_marks(case)


def _spaces_before_marks(case: Case) -> Iterator[Finding]:
    spaced = case.conventions.space_before
    in_source = set(SPACE_BEFORE.findall(case.source_text))
    excused = in_source - set(conventions_of(case.source_language).space_before)
    for mark in sorted(set(SPACE_BEFORE.findall(case.text)) - set(spaced) - excused):
        yield Finding(f"There is a space before “{mark}”.")
    for word in dict.fromkeys(case.text.split()):
        # What is copied from the source, such as a formula, keeps the source's spacing.
        found = NO_SPACE_BEFORE.search(word)
        if found and found[1] in spaced and word not in case.source_text:
            yield Finding(f"A space is missing before “{found[1]}”.")


def _endings(text: str, conventions: Conventions) -> list[str]:
    """The ways to read a text's end, the likeliest first. No mark at all is the empty string."""
    text = text.rstrip(CLOSING)
    if text.endswith(("...", "…")):
        return ["…", ".", ""]
    kind = conventions.end_marks.get(text[-1:]) or KIND_OF.get(text[-1:], "")
    last = re.split(r"[\s(]", text[:-1])[-1].lower()
    is_short_form = last in conventions.abbreviations or last.isdecimal()
    return [kind, ""] if kind == "." and is_short_form else [kind]


def _is_matter_of_style(wanted: str, found: str) -> bool:
    """Languages differ in how readily they exclaim, and in what leads into a list."""
    return {wanted, found} in ({".", "!"}, {".", ":"})
