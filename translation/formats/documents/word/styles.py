"""The formatting of runs, told apart only where a reader could see the difference."""

from collections.abc import Iterable

from translation.formats.documents.runs import Style
from translation.formats.safe_xml import Element, local_name

_UNSEEN = frozenset({"lang", "noProof", "szCs", "bCs", "iCs", "webHidden", "rPrChange", ""})
_UNSEEN_ATTRIBUTES = frozenset(
    {"hint", "cs", "cstheme", "lang", "altLang", "dirty", "err", "smtClean"}
)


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


class HiddenRuns:
    """Tells which runs Word does not show, by their own formatting or by a style."""

    def __init__(self, styles: Iterable[Element]) -> None:
        self._styles = {attribute(style, "styleId"): style for style in styles}
        self._by_style: dict[str, bool | None] = {}

    def __call__(self, run: Element) -> bool:
        if (own := _vanishes(run)) is not None:
            return own
        paragraph = next(run.iterancestors("{*}p"), run)
        named = (run.find("{*}rPr/{*}rStyle"), paragraph.find("{*}pPr/{*}pStyle"))
        return any(self._style_hides(attribute(each, "val")) for each in named if each is not None)

    def _style_hides(self, name: str) -> bool | None:
        if name not in self._by_style and (style := self._styles.get(name)) is not None:
            self._by_style[name] = own = _vanishes(style)
            if own is None and (base := style.find("{*}basedOn")) is not None:
                self._by_style[name] = self._style_hides(attribute(base, "val"))
        return self._by_style.get(name)


def _vanishes(holder: Element) -> bool | None:
    found = holder.find("{*}rPr/{*}vanish")
    return None if found is None else attribute(found, "val") not in ("0", "false", "off")


def attribute(element: Element, name: str) -> str:
    return element.get(element.tag.removesuffix(local_name(element)) + name) or ""
