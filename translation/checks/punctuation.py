"""The mark at the end, and the spaces around marks."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from engine.languages.cldr import has_spaces, locale_of
from engine.text.abbreviations import ends_in_abbreviation
from translation.checks.case import OBJECT, Case, Finding
from translation.checks.conventions import conventions_of

# By the words in Unicode's names for them, which cover every script.
KINDS = {
    "?": re.compile("(?<!INVERTED )QUESTION|INTERROBANG"),
    "!": re.compile("(?<!INVERTED )EXCLAMATION|INTERROBANG"),
    "…": re.compile("ELLIPSIS"),
    ":": re.compile("(?<!SEMI)COLON"),
    ".": re.compile("FULL STOP|DANDA|SIGN KHAN|BARIYOOSAN|SIGN SECTION|MUCAAD|CHEIKHEI"),
}
NAMES = {
    ".": "a full stop",
    "?": "a question mark",
    "!": "an exclamation mark",
    ":": "a colon",
    "…": "an ellipsis",
}
CLOSING = (
    "\"'”“’‘»«›‹)]）」』】》〉 \u3000\u200b\u200c\u202c\u2069\t\n\r\xa0\u202f\u200e\u200f" + OBJECT
)
# Scripts without Latin letters add a menu's access key in brackets, on either side of the mark.
MNEMONIC = re.compile(r"[(（][_&~]\w[)）]")
ORDINAL = re.compile(r"(?<![^\s(])(?:\d+\.){1,2}$")
QUOTED_MARK = re.compile(r"""(?<![^\s(])["'“„‘«「] ?[.?!:]{1,3} ?["'”“’»」]""")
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
    wanted, found = (
        _endings(case.source_text, case.source_language),
        _endings(case.text, case.language),
    )
    if not set(wanted) & set(found) and not _is_matter_of_style(wanted[0], found[0]):
        if wanted[0]:
            yield Finding(f"The source ends with {NAMES[wanted[0]]}, and this does not.")
        else:
            yield Finding(f"This ends with {NAMES[found[0]]}, and the source does not.")
        return
    openings = [own.opening_marks[kind] for kind in found if kind in own.opening_marks]
    if openings and not any(opening in case.text for opening in openings):
        yield Finding(f"The opening {openings[0]} is missing.")


def check_spacing(case: Case) -> Iterator[Finding]:
    source, text = case.source_text, case.text
    if not has_spaces(case.language):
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
    excused |= set(case.conventions.may_space_before)
    for mark in sorted(set(SPACE_BEFORE.findall(case.text)) - set(spaced) - excused):
        yield Finding(f"There is a space before “{mark}”.")
    for word in dict.fromkeys(case.text.split()):
        # What is copied from the source, such as a formula, keeps the source's spacing.
        found = NO_SPACE_BEFORE.search(word)
        if found and found[1] in spaced and word not in case.source_text:
            yield Finding(f"A space is missing before “{found[1]}”.")


def _endings(text: str, language: str) -> list[str]:
    """The ways to read a text's end, the likeliest first. No mark at all is the empty string."""
    whole, conventions = QUOTED_MARK.sub("a", MNEMONIC.sub("", text)), conventions_of(language)
    text = whole.rstrip(CLOSING)
    if text.endswith("..."):
        text = text[:-3] + "…"
    own = [kind for ending, kind in conventions.end_marks.items() if text.endswith(ending)]
    kinds, words = own[:1], text
    while words and (last := _kinds_of(words[-1])) and len(text) - len(words) < 4:
        kinds, words = kinds + last, words[:-1]  # "?!" is both
    if "." in kinds:
        sentence = re.split("[։.]", words)[-1]
        kinds += [kind for mark, kind in conventions.inner_marks.items() if mark in sentence]
        asks = conventions.question_ending
        kinds += ["?"] if asks is not None and re.search(f"(?:{asks})$", words[-9:]) else []
    if "…" in kinds:
        kinds += [".", ""]
    elif ":" in kinds and OBJECT in whole[len(text) :]:
        kinds += [""]  # "Not found: %s"
    elif text.endswith(".") and (
        _ends_in_ordinal(text, language) or ends_in_abbreviation(text, language)
    ):
        kinds += [""]
    elif not kinds:
        kinds += ["", *(kind for mark, kind in conventions.inner_marks.items() if mark in text)]
    return kinds


def _ends_in_ordinal(text: str, language: str) -> bool:
    """A language that writes its dates with full stops may end one with it, as in `am 3.5.`"""
    locale = locale_of(language)
    has_dots = locale is None or "." in locale.date_formats["short"].pattern
    return has_dots and bool(ORDINAL.search(text[-12:]))


@lru_cache(maxsize=4096)
def _kinds_of(character: str) -> list[str]:
    is_mark = unicodedata.category(character) in ("Po", "Sm")
    name = unicodedata.name(character, "") if is_mark else ""
    return [kind for kind, pattern in KINDS.items() if pattern.search(name)]


def _is_matter_of_style(wanted: str, found: str) -> bool:
    """Languages differ in how readily they exclaim, and in what leads into a list."""
    return {wanted, found} in ({".", "!"}, {".", ":"})
