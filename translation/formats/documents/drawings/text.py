"""The formatting, language and direction of DrawingML's paragraphs, with what they inherit."""

from collections.abc import Iterable, Sequence

from translation.formats.documents.runs import Style
from translation.formats.documents.scripts import locale_of, new_direction
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.xml_files import children, ensure_child
from translation.formats.safe_xml import Element, local_name

# The attributes that show, with their names for revisors and the values that mean "none".
_SHOWN = {
    "b": ("bold", "0"),
    "i": ("italic", "0"),
    "u": ("underline", "none"),
    "strike": ("strike", "noStrike"),
    "sz": ("size", ""),
    "cap": ("capitals", "none"),
    "baseline": ("position", "0"),
    "spc": ("spacing", "0"),
}
_NAMES = {"solidFill": "color", "latin": "font", "hlinkClick": "link"}
_UNSEEN = frozenset({"ea", "cs", "sym", "rtl", "extLst", "uLnTx", "uFillTx", ""})
_BOOLEANS = {"true": "1", "false": "0"}


def level_properties(paragraph: Element, lists: Iterable[Element]) -> list[Element]:
    """A paragraph's own properties, then those of its level in each list of styles."""
    own = list(children(paragraph, "pPr"))
    level = own[0].get("lvl", "0") if own else "0"
    name = f"{{*}}lvl{int(level) + 1 if level in tuple('012345678') else 1}pPr"
    return own + [found for styles in lists for found in styles.iterchildren(name)]


def run_defaults(levels: Sequence[Element]) -> list[Element]:
    return [found for level in levels for found in level.iterchildren("{*}defRPr")]


def first_value(elements: Iterable[Element], name: str, default: str = "") -> str:
    value = next(filter(None, (element.get(name) for element in elements)), default)
    return _BOOLEANS.get(value, value)


def drawing_style(defaults: Sequence[Element], run: Element) -> Style:
    """What a run sets otherwise than it would inherit."""
    properties = []
    for own in children(run, "rPr"):
        for name, (label, none) in _SHOWN.items():
            value = first_value([own], name)
            if value and value != first_value(defaults, name, none):
                properties.append((label, "" if value == "1" else value))
        for setting in own:
            name = local_name(setting)
            inherited = (found for each in defaults for found in each.iterchildren(setting.tag))
            values = _values(setting)
            if name not in _UNSEEN and values != next(map(_values, inherited), ""):
                properties.append((_NAMES.get(name, name), values))
    return Style(tuple(sorted(properties)), run)


def _values(setting: Element) -> str:
    if typeface := setting.get("typeface"):
        return typeface
    values = [str(value) for element in setting.iter("*") for value in element.values()]
    return " ".join(values) or ("set" if local_name(setting) == "noFill" else "")


def set_drawing_language(
    paragraph: Element, spec: ReadSpec, levels: Sequence[Element] = ()
) -> None:
    for run in children(paragraph, "r"):
        properties = ensure_child(run, "rPr")
        properties.set("lang", locale_of(spec.target_language))
        properties.attrib.pop("err", "")
    if direction := new_direction(spec.source_language, spec.target_language):
        own = ensure_child(paragraph, "pPr")
        # Unlike Word's, this alignment names a side of the page, whichever way the text runs.
        side = first_value([own, *levels], "algn", "l")
        own.set("algn", {"l": "r", "r": "l"}.get(side, side))
        own.set("rtl", "1" if direction == "rtl" else "0")
