"""Hiding codes and placeholders from an engine, and restoring and verifying them afterwards."""

import re
from itertools import count
from typing import NamedTuple

from engine.analysis.source import analyse
from engine.packing.code_repair import has_codes_of, repair_codes
from engine.text.codes import CODE, escape, find_codes, plain, unescape
from translation.engines.interface import LanguagePair
from translation.formats.documents.placeholders import PROSE
from translation.formats.safe_xml import xml_text

REPAIRED = "The engine lost or damaged a code or placeholder, which was put back: check its place."
MOVED = "The engine moved a code or placeholder: check its place."

# Text that must come back as it is: placeholders that no file format made codes of, addresses,
# and whatever looks like one of our markers.
_VERBATIM = re.compile(
    rf"""{PROSE.pattern} | https?://(?:&amp;|[^\s<>&"]){{0,2000}}[\w/=\#] | \[\ ?\d{{1,4}}\ ?\]""",
    re.VERBOSE,
)
_MARKER = re.compile(r"\[ ?(\d{1,4}) ?\]")
_LOOSE_TAG = re.compile(r"< ?(/?) ?([gx]) ?(\d{1,9}) ?/? ?>", re.IGNORECASE | re.ASCII)
_XML_ENTITIES = {"&gt;": ">", "&quot;": '"', "&apos;": "'", "&#39;": "'"}


class Translation(NamedTuple):
    text: str  # coded, with exactly the source's codes and placeholders
    warning: str = ""  # if there is one, flag the segment


class Mask:
    """`text` is what the engine gets: XML if it reads tags, else plain with markers like `[1]`."""

    def __init__(self, source: str, reads_tags: bool) -> None:
        self._source, self._reads_tags = source, reads_tags
        self._hidden: dict[str, str] = {}
        self._numbers = count(1 + max((code.number for code in find_codes(source)), default=0))
        self._coded = _VERBATIM.sub(self._hide, xml_text(source).strip())
        self._tags = CODE.findall(self._coded)
        markers = count(1)
        marked = CODE.sub(lambda _: f"[{next(markers)}]", self._coded)
        self.text = self._coded if reads_tags else unescape(marked)

    @property
    def has_words(self) -> bool:
        return any(character.isalpha() for character in plain(self._coded))

    def restore(self, answer: str, pair: LanguagePair) -> Translation | None:
        """None for an answer that holds no text."""
        answer = answer.strip()
        text = (
            self._from_xml(answer) if self._reads_tags else _MARKER.sub(self._tag, escape(answer))
        )
        if not plain(text).strip():
            return None
        text, warning = self._tightened(text), ""
        if not has_codes_of(self._coded, text):
            text = repair_codes(analyse(self._coded, pair.source), text, pair.target)
            warning = REPAIRED
        elif _layout(text) != _layout(self._coded):
            warning = MOVED
        text = CODE.sub(lambda code: self._hidden.get(code[0], code[0]), text)
        before, _, after = self._source.partition(self._source.strip())
        return Translation(before + text + after, warning)

    def _hide(self, match: re.Match[str]) -> str:
        if CODE.search(match[0]):
            return match[0]
        tag = f"<x{next(self._numbers)}/>"
        self._hidden[tag] = match[0]
        return tag

    def _tag(self, marker: re.Match[str]) -> str:
        """A marker that the engine made up becomes a code that the source lacks, and so goes."""
        number = int(marker[1])
        return self._tags[number - 1] if 0 < number <= len(self._tags) else "<x999999999/>"

    def _from_xml(self, answer: str) -> str:
        for entity, character in _XML_ENTITIES.items():
            answer = answer.replace(entity, character)
        parts = _LOOSE_TAG.split(answer)
        text = escape(unescape(parts[0]))
        for at in range(1, len(parts), 4):
            closes, kind, number, following = parts[at : at + 4]
            lone = "" if closes else f"<x{number}/>"
            text += (f"<{closes}g{number}>" if kind in "gG" else lone) + escape(unescape(following))
        return text

    def _tightened(self, text: str) -> str:
        """Engines set markers off with spaces, which do not belong inside a pair of codes."""
        for tag in self._tags:
            if tag.startswith("<g") and f"{tag} " not in self._coded:
                text = re.sub(f" ?{tag} ", f" {tag}", text)
            elif tag.startswith("</") and f" {tag}" not in self._coded:
                text = re.sub(rf" {tag}(?: |(?=\W))", lambda m: m[0][1:], text)
                text = text.replace(f" {tag}", f"{tag} ")
        return text.strip()


def _layout(text: str) -> list[object]:
    """The order of the codes, and whether one stands before or after all the words."""
    bare = re.sub(r"[.!?¿¡。\s]", "", text)
    return [CODE.findall(text), bare.startswith("<x"), bare.endswith("/>")]
