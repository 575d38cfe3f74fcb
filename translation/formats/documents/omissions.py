"""Text that a reader leaves out, gathered so that the upload can say what and where."""

from collections import defaultdict
from collections.abc import Iterator

HIDDEN = "Hidden text"
MASTERS = "Text on masters and layouts"
_ADVICE = {
    HIDDEN: " To translate it, upload the file with “Hidden text” (--hidden).",
    MASTERS: " To translate it, upload the file with “Masters and layouts” (--masters).",
}
_PLACES_SHOWN = 6
_EXCERPT = 40


class Omissions:
    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, what: str, where: str) -> None:
        """`what` starts a sentence in the singular, and `where` is such as "line 4"."""
        self._places[what][where] = None

    def sentences(self, name: str) -> Iterator[str]:
        for what, found in self._places.items():
            places = list(found)
            more = len(places) - _PLACES_SHOWN
            listed = "; ".join(places[:_PLACES_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
            yield f"{what} in {name} is left out: {listed}.{_ADVICE.get(what, '')}"


def excerpt(text: str) -> str:
    """The start of a text, in quotation marks, by which to find it."""
    text = " ".join(text.split())
    return f"“{text[:_EXCERPT]}{'…' * (len(text) > _EXCERPT)}”"
