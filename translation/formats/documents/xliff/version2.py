"""XLIFF 2.0 to 2.2."""

from collections.abc import Iterator

from engine.errors import InputError
from translation.formats.documents.inline import Codes, Mark, Token
from translation.formats.documents.segments import ReadSpec, Segment, State, Targets, UniqueIds
from translation.formats.documents.xliff import details
from translation.formats.documents.xliff.content import (
    ContentReader,
    add_target,
    free_added_text,
    write_content,
)
from translation.formats.documents.xliff.version1 import existing, label_for, wording_of
from translation.formats.documents.xml_files import child, children, inherited, remove, sibling_tag
from translation.formats.safe_xml import Element, local_name, text_of

_READ = {"initial": State.NEW, "reviewed": State.APPROVED, "final": State.APPROVED}
_WRITE = {State.TRANSLATED: "translated", State.APPROVED: "final"}
# The standard has no state for a draft, which may well equal its source.
_DRAFT = "manyways:draft"


class File:
    """One `<file>` element."""

    def __init__(self, element: Element, number: int, spec: ReadSpec, ids: UniqueIds) -> None:
        self._element, self._spec, self._ids = element, spec, ids
        self._owned = spec.owns_targets(self.language(element))
        self._is_keyed = spec.version > 1 and spec.holds_sources(self.language(element))
        self._parts = [
            part
            for unit in element.iter(sibling_tag(element, "unit"))
            for part in self._read(unit, f"{number}/{unit.get('id', '')}")
        ]
        self.segments = [segment for segment, _, _ in self._parts]

    @staticmethod
    def language(element: Element) -> str | None:
        return inherited(element, "trgLang")

    def _read(self, unit: Element, key: str) -> Iterator[tuple[Segment, Codes, Element]]:
        data = {item.get("id", ""): text_of(item) for item in unit.iterfind("{*}originalData/*")}
        translatable = inherited(unit, "translate") != "no"
        sources = ContentReader(data, translatable)
        parts = list(unit.iterchildren(*(sibling_tag(unit, n) for n in ("segment", "ignorable"))))
        alone = len(list(children(unit, "segment"))) == 1
        for number, part in enumerate(parts, 1):
            source, target = self._source(part), child(part, "target")
            translation = sources.read_target(target) if target is not None and self._owned else []
            wording = wording_of(target) if self._is_keyed else None
            tokens = sources.read_source(source if wording is None else wording)
            if tokens is None or local_name(part) == "ignorable":
                continue
            codes = Codes(tokens)
            segment = Segment(
                self._ids.make(f"{key}/{part.get('id') or number}"),
                codes.source,
                *existing(
                    codes.encode(free_added_text(translation, codes.marks)),
                    codes.source,
                    _state(part),
                ),
                codes=codes.labels,
                context=unit.get("name", "" if wording is None else text_of(source)),
                notes=details.notes_v2(unit, source),
                max_length=details.limit_v2(unit) if alone else None,
                candidates=details.matches(unit, part, codes, alone) if self._owned else (),
            )
            yield segment, codes, source

    def _source(self, part: Element) -> Element:
        sources = list(children(part, "source"))
        if len(sources) != 1:
            raise InputError(
                f"In {self._spec.name}, the {local_name(part)} on line {part.sourceline} "
                f"has {'more than one' if sources else 'no'} source."
            )
        return sources[0]

    def write(self, targets: Targets) -> None:
        root = self._element.getroottree().getroot()
        root.set("trgLang", label_for(root.get("trgLang"), self._spec))
        if not self._owned:
            self._drop_other_language()
        for segment, codes, source in self._parts:
            if segment.id in targets:
                text, state = targets[segment.id]
                part = next(source.iterancestors())
                if text != segment.target:
                    target = child(part, "target")
                    target = (
                        add_target(source, sibling_tag(part, "target"))
                        if target is None
                        else target
                    )
                    tokens = codes.decode(text, segment.id) if text else []
                    _check_order(tokens, codes.marks, segment.id)
                    write_content(target, tokens)
                _set_state(part, state)

    def _drop_other_language(self) -> None:
        tags = [sibling_tag(self._element, name) for name in ("segment", "ignorable")]
        for part in self._element.iter(*tags):
            if (target := child(part, "target")) is not None:
                remove(target)
            for attribute in ("state", "subState"):
                part.attrib.pop(attribute, "")


def _check_order(tokens: list[Token], source: list[Mark], segment_id: str) -> None:
    """Codes with `canReorder="no"` keep their order, from the "firstNo" that starts their run."""
    places = {token: at for at, token in enumerate(tokens) if isinstance(token, Mark)}
    previous = -1
    for mark in (mark for mark in source if mark.payload and mark in places):
        rule = mark.payload.start.get("canReorder", "yes")
        if rule == "no" and places[mark] < previous:
            raise InputError(
                f"Segment {segment_id} changes the order of codes that the file does not let move."
            )
        previous = previous if rule == "yes" else places[mark]


def _state(segment: Element) -> State:
    if segment.get("subState") == _DRAFT:
        return State.DRAFT
    return _READ.get(segment.get("state", ""), State.TRANSLATED)


def _set_state(segment: Element, state: State | None) -> None:
    segment.set("state", _WRITE.get(state or State.NEW, "initial"))
    segment.attrib.pop("subState", "")
    if state == State.DRAFT:
        segment.set("subState", _DRAFT)
    # An empty target would be a translation into nothing.
    if state == State.NEW and (target := child(segment, "target")) is not None:
        remove(target)
