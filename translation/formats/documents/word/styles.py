"""The formatting of runs, told apart only where a reader could see the difference."""

from typing import NamedTuple

from translation.formats.safe_xml import Element, local_name

_UNSEEN = frozenset({"lang", "noProof", "szCs", "bCs", "iCs", "webHidden", "rPrChange", ""})
_UNSEEN_ATTRIBUTES = frozenset(
    {"hint", "cs", "cstheme", "lang", "altLang", "dirty", "err", "smtClean"}
)
_SHOWN_ON_SPACE = frozenset({"u", "strike", "dstrike", "highlight", "shd", "bdr", "vanish"})
_NAMES = {
    "b": "bold",
    "i": "italic",
    "u": "underline",
    "sz": "size",
    "rFonts": "font",
    "rStyle": "style",
    "vertAlign": "position",
    "vanish": "hidden",
}

Properties = tuple[tuple[str, str], ...]


class Style(NamedTuple):
    """The properties that show, and a run that has them."""

    properties: Properties
    run: Element | None = None

    @property
    def label(self) -> str:
        names = (f"{_NAMES.get(name, name)} {value}".strip() for name, value in self.properties)
        return ", ".join(names) or "plain"

    @property
    def shows_on_space(self) -> bool:
        return any(name in _SHOWN_ON_SPACE for name, _ in self.properties)


def style_of(run: Element) -> Style:
    found = next(run.iterchildren("{*}rPr"), None)
    if found is None:
        return Style((), run)
    properties = [("", _values(found))] if _values(found) else []
    for setting in found:
        name = local_name(setting)
        if name not in _UNSEEN:
            value = " ".join(filter(None, map(_values, setting.iter("*"))))
            if value or name != "rFonts":
                properties.append((name, "" if value in ("1", "true", "on") else value))
    return Style(tuple(sorted(properties)), run)


def _values(element: Element) -> str:
    """Word names the attribute `val`; where there are others, the name tells them apart."""
    named = sorted((str(key).rpartition("}")[2], str(value)) for key, value in element.items())
    shown = [(key, value) for key, value in named if key not in _UNSEEN_ATTRIBUTES]
    return " ".join(value if key == "val" else f"{key}={value}" for key, value in shown)
