"""The proofing language and the direction of translated text in Word."""

import unicodedata

from translation.formats.documents.scripts import (
    is_right_to_left,
    locale_of,
    new_direction,
    script_class,
)
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.xml_files import (
    attributes_of,
    child,
    children,
    ensure_child,
    sibling_tag,
)
from translation.formats.safe_xml import Element

_LANGUAGE_ATTRIBUTES = {"western": "val", "asian": "eastAsia", "complex": "bidi"}
# Word calls a file damaged if properties are out of order. These are the ones that follow each.
_AFTER_LANGUAGE = ("eastAsianLayout", "specVanish", "oMath", "rPrChange")
_AFTER_RTL = ("cs", "em", "lang", *_AFTER_LANGUAGE)
_AFTER_BIDI = {
    "pPr": "adjustRightInd snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap "
    "jc textDirection textAlignment textboxTightWrap outlineLvl divId cnfStyle rPr sectPr "
    "pPrChange",
    "tblPr": "tblStyleRowBandSize tblStyleColBandSize tblW jc tblCellSpacing tblInd tblBorders shd "
    "tblLayout tblCellMar tblLook tblCaption tblDescription tblPrChange",
    "sectPr": "rtlGutter docGrid printerSettings sectPrChange",
}


def set_language(paragraph: Element, spec: ReadSpec) -> None:
    direction = new_direction(spec.source_language, spec.target_language)
    runs = [
        run
        for run in paragraph.iter(sibling_tag(paragraph, "r"))
        if child(run, "t") is not None
        and next(run.iterancestors(paragraph.tag, "{*}ruby")) is paragraph
    ]
    has_own_script = any("rtl" in _directions(run) for run in runs)
    kind = script_class(spec.target_language)
    for run in runs:
        properties = ensure_child(run, "rPr")
        language = ensure_child(properties, "lang", _AFTER_LANGUAGE)
        language.set(sibling_tag(run, _LANGUAGE_ATTRIBUTES[kind]), locale_of(spec.target_language))
        if kind == "complex":
            _copy_to_complex_script(properties)
        is_latin = has_own_script and _directions(run) == {"ltr"}
        if is_right_to_left(spec.target_language) and not is_latin:
            ensure_child(properties, "rtl", _AFTER_RTL).attrib.clear()
        elif direction == "ltr" and (flag := child(properties, "rtl")) is not None:
            properties.remove(flag)
    if direction and paragraph.tag.endswith("}p"):
        set_direction(ensure_child(paragraph, "pPr"), direction)
        for table in paragraph.iterancestors("{*}tbl"):
            set_direction(ensure_child(table, "tblPr"), direction)


def set_direction(properties: Element, direction: str) -> None:
    """For the properties of a paragraph, a table or a section."""
    name = properties.tag.rpartition("}")[2]
    tag = "bidiVisual" if name == "tblPr" else "bidi"
    flag = ensure_child(properties, tag, _AFTER_BIDI[name].split())
    flag.attrib.clear()
    if direction == "ltr":
        flag.set(sibling_tag(flag, "val"), "0")


def _directions(run: Element) -> set[str]:
    text = "".join(t.text or "" for t in children(run, "t"))
    classes = {"L": "ltr", "R": "rtl", "AL": "rtl"}
    return {classes[found] for found in map(unicodedata.bidirectional, text) if found in classes}


def _copy_to_complex_script(properties: Element) -> None:
    """Word keeps bold, italic and size apart for scripts such as Arabic and Thai."""
    for name in ("b", "i", "sz"):
        if (own := child(properties, name)) is not None:
            for stale in list(children(properties, f"{name}Cs")):
                properties.remove(stale)
            own.addnext(own.makeelement(f"{own.tag}Cs", attributes_of(own)))
