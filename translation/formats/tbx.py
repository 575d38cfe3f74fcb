"""TBX in and out: the 2008 form (root `martif`) and version 3 (root `tbx`), in either style."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from lxml import etree
from lxml.builder import ElementMaker

from engine.errors import InputError
from engine.languages import base_language, language_code
from engine.lexicon.termbase import Concept, Status
from translation.formats.files import InputFile
from translation.formats.language_labels import language_of, language_tag
from translation.formats.safe_xml import (
    XML_LANG,
    Element,
    local_name,
    root_name,
    stream_elements,
    text_of,
    xml_text,
)
from translation.formats.term_status import clean, settle_statuses, status_of

_NAMESPACE = "urn:iso:std:iso:30042:ed-2"
_STATUS_FIELDS = {
    "administrativestatus",
    "usagestatus",
    "normativeauthorization",
    "status",
    "termstatus",
}
_NOTE_FIELDS = {
    *("descrip", "termNote", "note", "admin", "definition", "context", "subjectField"),
    *("partOfSpeech", "grammaticalGender", "termType", "source"),
}
_LABELLED = re.compile(r"([^:]{1,80}): (.+)", re.DOTALL)  # as notes are written here
_STATUS_VALUES = {
    "preferred": "preferredTerm-admn-sts",
    "allowed": "admittedTerm-admn-sts",
    "forbidden": "deprecatedTerm-admn-sts",
}
# An id in TBX must be an XML name. Other characters are written as _xHHHH_, as in SQL/XML.
_UNFIT = re.compile(r"^[^A-Za-z_]|[^A-Za-z0-9_.-]|_(?=x[0-9A-F]{4})")
_ESCAPED = re.compile(r"_x((?!D[89A-F].._)[0-9A-F]{4}|(?:[1-9A-F]|10)[0-9A-F]{4})_")


def read_tbx(
    file: InputFile, encoding: str | None = None, languages: Sequence[str] = ()
) -> Iterator[Concept]:
    """Concepts as the file has them: the id may be empty, and so may the terms."""
    for entry in stream_elements(file, ["termEntry", "conceptEntry"], encoding, languages):
        sections = list(entry.iterchildren("{*}langSet", "{*}langSec"))
        status = cache(_status)
        terms = [
            (text_of(term), _language(section, file.name), status(_group(term)))
            for section in sections
            for term in section.iter("{*}term")
        ]
        name = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), entry.get("id", "").strip())
        definition = _definition(entry, languages)
        notes = dict.fromkeys(each for each in _notes(entry) if each[1] not in ("", definition))
        yield Concept(xml_text(name), definition, settle_statuses(terms), tuple(notes))
    if root_name(file) not in ("tbx", "martif"):
        raise InputError(f"{file.name} is XML, but not TBX.")


def write_tbx(concepts: Iterable[Concept], source_language: str, *, martif: bool = False) -> bytes:
    """TBX-Basic. Many tools still read only the `martif` form."""
    make = (
        ElementMaker() if martif else ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
    )
    language = {XML_LANG: language_code(source_language)}
    about = make.fileDesc(make.sourceDesc(make.p("Exported from Manyways")))
    entries = (_entry(make, concept, martif) for concept in concepts if concept.terms)
    text = make.text(make.body(*entries))
    if martif:
        root = make.martif(make.martifHeader(about), text, language, type="TBX-Basic")
    else:
        root = make.tbx(make.tbxHeader(about), text, language, type="TBX-Basic", style="dca")
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _language(section: Element, name: str) -> str:
    label = section.get(XML_LANG) or section.get("lang") or ""
    if language := language_tag(label) or language_of(label):
        return language
    fault = f"the unknown language {label!r}" if label else "no language"
    raise InputError(f"The terms at line {section.sourceline} of {name} have {fault}.")


def _category(element: Element) -> str:
    """One style names a data category in `type`, and the other in the tag."""
    return (element.get("type") or local_name(element)).lower() if local_name(element) else ""


def _group(term: Element) -> Element:
    return next(term.iterancestors("{*}tig", "{*}ntig", "{*}termSec"), term)


def _status(group: Element) -> Status | None:
    labels = (text_of(field) for field in group.iter() if _category(field) in _STATUS_FIELDS)
    return next(filter(None, map(status_of, labels)), None)


def _definition(entry: Element, languages: Sequence[str]) -> str:
    """The concept's own, else the one in the source language, else the first."""
    wanted = base_language(languages[0] if languages else _language_around(entry))

    def rank(field: Element) -> int:
        if next(field.iterancestors("{*}langSet", "{*}langSec"), None) is None:
            return 0
        return 1 if base_language(_language_around(field)) == wanted else 2

    fields = [f for f in entry.iter() if _category(f) == "definition" and text_of(f).strip()]
    return clean(text_of(min(fields, key=rank))) if fields else ""


def _notes(entry: Element) -> Iterator[tuple[str, str]]:
    """The fields that are neither a term nor its status, each labelled with its language."""
    for field in entry.iter():
        if local_name(field) in _NOTE_FIELDS and _category(field) not in _STATUS_FIELDS:
            label, text = field.get("type") or local_name(field), clean(text_of(field))
            section = next(field.iterancestors("{*}langSet", "{*}langSec"), None)
            if section is not None:
                label = f"{label} {section.get(XML_LANG) or section.get('lang')}"
            elif label == "note" and (labelled := _LABELLED.fullmatch(text)):
                label, text = labelled.groups()
            yield label, text


def _language_around(element: Element) -> str:
    return next(filter(None, (outer.get(XML_LANG) for outer in element.iterancestors())), "")


def _entry(make: ElementMaker, concept: Concept, martif: bool) -> Element:
    entry_tag, section_tag, term_tag = (
        ("termEntry", "langSet", "tig") if martif else ("conceptEntry", "langSec", "termSec")
    )
    entry: Element = make(entry_tag, id=_UNFIT.sub(lambda m: f"_x{ord(m[0]):04X}_", concept.id))
    if concept.definition:
        entry.append(make.descrip(xml_text(concept.definition), type="definition"))
    entry.extend(make.note(xml_text(f"{label}: {text}")) for label, text in concept.notes)
    for language in dict.fromkeys(term.language for term in concept.terms):
        groups = (
            make(
                term_tag,
                make.term(xml_text(term.text)),
                make.termNote(_STATUS_VALUES[term.status], type="administrativeStatus"),
            )
            for term in concept.terms
            if term.language == language
        )
        entry.append(make(section_tag, {XML_LANG: language}, *groups))
    return entry
