"""An XLIFF document of either version."""

import re

from engine.errors import InputError
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import Document, ReadSpec, Targets, UniqueIds
from translation.formats.documents.strings.xml_spans import Element, scan_checked
from translation.formats.documents.xliff import version1, version2
from translation.formats.documents.xml_files import XmlFile, children, refuse_illegal_characters
from translation.formats.language_labels import language_of
from translation.formats.safe_xml import local_name

_LANGUAGE = re.compile(rb"""(?:(?:source|target)-language|srcLang|trgLang)=["']([\w-]{2,35})""")


def read(data: bytes, spec: ReadSpec) -> Document:
    labels = (label.decode() for label in _LANGUAGE.findall(data))
    languages = list(dict.fromkeys(filter(None, map(language_of, labels))))
    languages += [spec.source_language, spec.existing_language or spec.target_language][
        len(languages) :
    ]
    xml = XmlFile(data, spec.name, spec.options.encoding, languages)
    if xml.guessed_encoding and not spec.options.encoding:
        spec.warn(
            f"{spec.name} should be UTF-8 but is not. It was read as {xml.guessed_encoding}, which "
            "fits its languages; if accents look wrong, name its encoding."
        )
    return _Xliff(xml, spec)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    """Units by their ids. Files and groups go by their place, as each language names them anew."""

    def entries(parent: Element) -> list[Entry]:
        units = [
            each.entry(each.attributes.get("id", "")) for each in parent.named("trans-unit", "unit")
        ]
        holders = enumerate(parent.named("file", "body", "group"))
        inner = [each.entry(f"{each.name} {n}", entries(each)) for n, each in holders]
        return sorted([*units, *inner], key=lambda entry: entry.start)

    return entries(scan_checked(text, spec.name))


class _Xliff:
    def __init__(self, xml: XmlFile, spec: ReadSpec) -> None:
        root, ids = xml.root, UniqueIds()
        if local_name(root) != "xliff":
            raise InputError(f"{spec.name} is not XLIFF: it starts with <{local_name(root)}>.")
        is_second = "document:2" in root.tag or root.get("version", "").startswith("2")
        version = version2.File if is_second else version1.File
        files = list(enumerate(children(root, "file"), 1))
        if not files:
            raise InputError(f"{spec.name} has no <file> element.")
        # Where there is a file for each language, the others are left alone.
        own = [
            (number, file) for number, file in files if spec.owns_targets(version.language(file))
        ]
        is_keyed = spec.version > 1 and spec.holds_sources(version.language(files[0][1]))
        if not own and not is_keyed and root.find(".//{*}target") is not None:
            spec.warn_of_other_language(version.language(files[0][1]))
        self._xml = xml
        self._files = [version(file, number, spec, ids) for number, file in own or files]
        self.segments = [segment for file in self._files for segment in file.segments]

    def write(self, targets: Targets) -> bytes:
        refuse_illegal_characters(targets)
        for file in self._files:
            file.write(targets)
        return self._xml.to_bytes()
