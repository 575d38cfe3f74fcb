"""The state of an XLIFF 1.2 segment, which Trados and memoQ each keep in a place of their own."""

from translation.formats.documents.segments import State
from translation.formats.safe_xml import Element, text_of

SDL = "{http://sdl.com/FileTypes/SdlXliff/1.0}"
MEMOQ = "{MQXliff}"

_STANDARD = {
    State.NEW: "needs-translation",
    State.DRAFT: "needs-review-translation",
    State.TRANSLATED: "translated",
    State.APPROVED: "final",
}
_TRADOS = {
    "Draft": State.DRAFT,
    "Translated": State.TRANSLATED,
    "ApprovedTranslation": State.APPROVED,
    "ApprovedSignOff": State.APPROVED,
}
_MEMOQ = {
    "NotStarted": State.NEW,
    "PartiallyEdited": State.DRAFT,
    "ManuallyConfirmed": State.TRANSLATED,
    "Proofread": State.APPROVED,
    "Reviewer1Confirmed": State.APPROVED,
}


class Definitions:
    """What Trados keeps apart from the units of a file."""

    def __init__(self, file: Element) -> None:
        self.comments = _trados_comments(file.getroottree().getroot())
        self.tags = _trados_tags(file)


def trados_segments(unit: Element) -> dict[str, Element]:
    """By the `mid` of their markers, in which a space is spelt as an escape."""
    found = unit.iterfind(f"{SDL}seg-defs/{SDL}seg")
    return {segment.get("id", "").replace(" ", "_x0020_"): segment for segment in found}


def _trados_comments(root: Element) -> dict[str, list[str]]:
    return {
        definition.get("id", ""): [text_of(comment) for comment in definition.iter("{*}Comment")]
        for definition in root.iterfind(f"{SDL}doc-info/{SDL}cmt-defs/{SDL}cmt-def")
    }


def _trados_tags(file: Element) -> dict[str, str]:
    """The markup behind the codes, which Trados keeps in the header, by `#` and id."""
    tags = file.iterfind(f"{{*}}header/{SDL}tag-defs/{SDL}tag")
    return {f"#{tag.get('id')}": tag.findtext("*") or "" for tag in tags}


def is_locked(unit: Element, trados: Element | None) -> bool:
    in_trados = trados is not None and trados.get("locked") == "true"
    return in_trados or unit.get(f"{MEMOQ}locked") in ("locked", "true")


def read_state(unit: Element, target: Element, trados: Element | None) -> State:
    """The state of a segment whose target holds text."""
    if trados is not None:
        return _TRADOS.get(trados.get("conf", ""), State.DRAFT)
    if status := unit.get(f"{MEMOQ}status"):
        return _MEMOQ.get(status, State.DRAFT)
    state = target.get("state", "")
    if unit.get("approved") == "yes" or state in ("final", "signed-off"):
        return State.APPROVED
    if state in ("new", "needs-translation"):
        return State.NEW
    return State.DRAFT if state.startswith("needs-") else State.TRANSLATED


def write_trados_state(trados: Element, state: State) -> None:
    # The match that the old target came from says nothing about the new one.
    for attribute in ("conf", "percent", "origin", "origin-system", "text-match", "struct-match"):
        trados.attrib.pop(attribute, "")
    if state != State.NEW:
        trados.set("conf", next(name for name, means in _TRADOS.items() if means == state))
        trados.set("origin", "interactive")


def write_unit_state(unit: Element, target: Element, state: State) -> None:
    if unit.get(f"{MEMOQ}status"):
        unit.set(f"{MEMOQ}status", next(name for name, means in _MEMOQ.items() if means == state))
    if not unit.get(f"{MEMOQ}status") or target.get("state"):
        target.set("state", _STANDARD[state])
    target.attrib.pop("state-qualifier", "")
    if state == State.APPROVED or unit.get("approved"):
        unit.set("approved", "yes" if state == State.APPROVED else "no")
