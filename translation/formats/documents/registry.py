"""The document formats, and which of them a file is in."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePosixPath

from engine.errors import InputError
from translation.formats.documents import (
    html_pages,
    json_catalogues,
    plain_text,
    slides,
    subtitles,
)
from translation.formats.documents.gettext import catalogue
from translation.formats.documents.indesign import document as indesign
from translation.formats.documents.markdown import reader as markdown
from translation.formats.documents.opendocument import sheets as open_sheets
from translation.formats.documents.opendocument import slides as open_slides
from translation.formats.documents.opendocument import text as open_text
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import Document, ReadSpec
from translation.formats.documents.sheets import delimited, excel
from translation.formats.documents.strings import (
    android,
    apple_strings,
    fluent,
    properties,
    qt,
    resx,
    stringsdict,
    xcstrings,
    yaml_catalogues,
)
from translation.formats.documents.word import document as word
from translation.formats.documents.xliff import reader as xliff
from translation.formats.files import InputFile
from translation.formats.safe_xml import root_name


@dataclass(frozen=True)
class Format:
    """A kind of document. `read` returns its segments, and the writer that puts targets back.

    `recognises` is a test on content. It decides among the formats that share a suffix, and for a
    file whose suffix is unknown. `version` rises when the reader would give a stored document other
    paragraphs, ids or markup; the reader then keeps the earlier way for `ReadSpec.version`.
    """

    id: str  # stored with each document, so it never changes
    suffixes: tuple[str, ...]
    read: Callable[[bytes, ReadSpec], Document]
    recognises: Callable[[InputFile], bool] | None = None
    version: int = 1
    is_bilingual: bool = False  # whether a translated file holds the source too
    outline: Callable[[str, ReadSpec], list[Entry]] | None = None  # where a text has each key
    can_skip: bool = False  # whether its reader heeds `ReadSpec.only`
    holds_all_languages: bool = (
        False  # in the source file itself, so they have no files of their own
    )


def has_root(*names: str) -> Callable[[InputFile], bool]:
    """A test for XML with one of these root elements."""
    return lambda file: root_name(file) in names


_XLIFF_SUFFIXES = (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff")
FORMATS = (
    Format(
        "xliff",
        _XLIFF_SUFFIXES,
        xliff.read,
        has_root("xliff"),
        version=2,
        is_bilingual=True,
        outline=xliff.outline,
    ),
    Format(
        "po",
        (".po", ".pot"),
        catalogue.read,
        version=2,
        is_bilingual=True,
        outline=catalogue.outline,
    ),
    Format("docx", (".docx", ".docm", ".dotx", ".dotm"), word.read, version=2),
    Format("pptx", (".pptx", ".pptm", ".ppsx", ".potx"), slides.read),
    Format("odt", (".odt", ".ott"), open_text.read),
    Format("odp", (".odp", ".otp"), open_slides.read),
    Format("ods", (".ods", ".ots"), open_sheets.read, is_bilingual=True),
    Format("idml", (".idml",), indesign.read),
    Format("html", (".html", ".htm", ".xhtml", ".php"), html_pages.read, version=2),
    Format("markdown", (".md", ".markdown", ".mdown", ".mkd", ".mdx"), markdown.read, version=2),
    Format("srt", (".srt",), subtitles.read_srt),
    Format("vtt", (".vtt",), subtitles.read_vtt),
    Format(
        "json",
        (".json", ".arb"),
        json_catalogues.read,
        version=2,
        outline=json_catalogues.outline,
        can_skip=True,
    ),
    Format(
        "android",
        (".xml",),
        android.read,
        has_root("resources"),
        outline=android.outline,
        can_skip=True,
    ),
    Format(
        "strings", (".strings",), apple_strings.read, outline=apple_strings.outline, can_skip=True
    ),
    Format(
        "stringsdict",
        (".stringsdict", ".strings"),
        stringsdict.read,
        stringsdict.recognises,
        outline=stringsdict.outline,
    ),
    Format(
        "xcstrings",
        (".xcstrings", ".json"),
        xcstrings.read,
        xcstrings.recognises,
        is_bilingual=True,
        holds_all_languages=True,
    ),
    Format(
        "yaml",
        (".yml", ".yaml"),
        yaml_catalogues.read,
        outline=yaml_catalogues.outline,
        can_skip=True,
    ),
    Format(
        "properties", (".properties",), properties.read, outline=properties.outline, can_skip=True
    ),
    Format(
        "resx",
        (".resx", ".resw", ".xml"),
        resx.read,
        resx.recognises,
        outline=resx.outline,
        can_skip=True,
    ),
    Format("qt", (".ts",), qt.read, has_root("ts"), is_bilingual=True, outline=qt.outline),
    Format("fluent", (".ftl",), fluent.read, outline=fluent.outline),
    Format("csv", (".csv", ".tsv", ".tab"), delimited.read, is_bilingual=True),
    Format("xlsx", (".xlsx", ".xlsm"), excel.read, version=2, is_bilingual=True),
    Format("text", (".txt", ".text"), plain_text.read),
)
_SAVE_AS = {".indd": ".idml", ".pages": ".docx", ".key": ".pptx", ".numbers": ".xlsx"}
_SAVE_AS |= {".fodt": ".odt", ".fodp": ".odp", ".fods": ".ods"}
SUFFIXES = tuple(dict.fromkeys(suffix for each in FORMATS for suffix in each.suffixes))


def format_by_id(format_id: str) -> Format:
    for each in FORMATS:
        if each.id == format_id:
            return each
    raise InputError(f"This release of Manyways does not know the format {format_id!r}.")


def detect_format(data: bytes, name: str, source_language: str = "") -> Format:
    """The format whose test the content passes, those of the file's suffix first."""
    file, suffix = InputFile.of(data, name), PurePosixPath(name).suffix.lower()
    named = [each for each in FORMATS if suffix in each.suffixes]
    untested = [each for each in named if not each.recognises]
    for each in named if untested else [*named, *FORMATS]:
        if each.recognises and each.recognises(file):
            return each
    if untested or len(named) == 1:
        return (untested or named)[0]  # Its reader says best what is wrong with the file.
    if suffix in ("", f".{source_language.lower()}"):
        return format_by_id("text")
    if suffix in (".tmx", ".tbx"):
        raise InputError(f"{name} is a memory or a termbase, not a document to translate.")
    if suffix in _SAVE_AS:
        raise InputError(f"{name} cannot be read. Save or export it as {_SAVE_AS[suffix]}.")
    if suffix == ".xml" and (root := root_name(file)):
        raise InputError(f"{name} is XML of a kind that cannot be read: it starts with <{root}>.")
    known = ", ".join(dict.fromkeys(each.suffixes[0] for each in FORMATS))
    raise InputError(f"{name} is not in a document format that can be read ({known}).")
