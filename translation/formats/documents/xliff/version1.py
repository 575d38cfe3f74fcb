"""XLIFF 1.0 to 1.2."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import chain

from engine.errors import InputError
from translation.formats.documents.inline import Codes
from translation.formats.documents.segments import (
    ReadSpec,
    Segment,
    State,
    Targets,
    UniqueIds,
    least_finished,
)
from translation.formats.documents.xliff import details, dialects
from translation.formats.documents.xliff.content import ContentReader, add_target, write_content
from translation.formats.documents.xml_files import (
    child,
    children,
    empty,
    inherited,
    remove,
    sibling_tag,
)
from translation.formats.safe_xml import XML_LANG, Element, text_of

LOCKED = "Locked in the tool that made this file."
_MOST_SUBFLOWS = 200


@dataclass(slots=True)
class _Part:
    """A unit's whole source, one of its marked segments, or a sub-flow inside a code."""

    segment: Segment
    codes: Codes
    source: Element
    trados: Element | None


class File:
    """One `<file>` element."""

    def __init__(self, element: Element, number: int, spec: ReadSpec, ids: UniqueIds) -> None:
        self._element, self._spec = element, spec
        self._owned = spec.owns_targets(self.language(element))
        shared = dialects.Definitions(element)
        keyed = spec.version > 1 and spec.holds_sources(self.language(element))
        self._units = [
            _Unit(
                unit, ids.make(f"{number}/{unit.get('id', '')}"), spec, self._owned, shared, keyed
            )
            for unit in element.iter(sibling_tag(element, "trans-unit"))
            if inherited(unit, "translate") != "no"
        ]
        self.segments = [part.segment for unit in self._units for part in unit.parts]

    @staticmethod
    def language(element: Element) -> str | None:
        target = element.find(".//{*}trans-unit/{*}target")
        return element.get("target-language") or (None if target is None else target.get(XML_LANG))

    def write(self, targets: Targets) -> None:
        language = label_for(self._element.get("target-language"), self._spec)
        self._element.set("target-language", language)
        for unit in self._units:
            unit.write(targets, language)


def label_for(declared: str | None, spec: ReadSpec) -> str:
    """The file's own spelling of the target language, if it names that language."""
    return declared if declared and spec.names_target(declared) else spec.target_language


class _Unit:
    __slots__ = ("_element", "_markers", "_owned", "_source", "_target", "_wording", "parts")

    def __init__(
        self,
        element: Element,
        key: str,
        spec: ReadSpec,
        owned: bool,
        shared: dialects.Definitions,
        keyed: bool,
    ) -> None:
        source, segmented = child(element, "source"), child(element, "seg-source")
        if source is None:
            raise InputError(
                f"In {spec.name}, the unit on line {element.sourceline} has no source."
            )
        self._element, self._owned, self._target = element, owned, child(element, "target")
        self._markers = _markers(segmented)
        if (
            self._target is not None
            and text_of(self._target).strip()
            and not _markers(self._target)
        ):
            self._markers = []
        self._source = segmented if self._markers and segmented is not None else source
        self._wording = wording_of(self._target) if keyed and not self._markers else None
        self.parts = list(self._read(key, spec, shared))

    def _read(self, key: str, spec: ReadSpec, shared: dialects.Definitions) -> Iterator[_Part]:
        ids, trados = UniqueIds(), dialects.trados_segments(self._element)
        whole = self._markers or [self._source]
        subflows = dict.fromkeys(self._source.iter("{*}sub"))
        if len(subflows) > _MOST_SUBFLOWS:
            raise InputError(
                f"In {spec.name}, the unit on line {self._element.sourceline} has more than the "
                f"limit of {_MOST_SUBFLOWS} sub-flows."
            )
        found = self._counterparts(self._target if self._owned else None)
        for source in chain(whole, subflows):
            wording = (
                self._wording if source is self._source and self._wording is not None else source
            )
            if (tokens := ContentReader(shared.tags).read_source(wording)) is None:
                continue
            mid, codes = source.get("mid"), Codes(tokens)
            name = "sub" if source in subflows else mid
            text, state = self._existing(found.get(source), codes, trados.get(mid or ""))
            is_locked = dialects.is_locked(self._element, trados.get(mid or ""))
            alone = len(whole) == 1 and source is whole[0]
            suggested = (
                details.alternatives(self._element, mid, codes, spec) if name != "sub" else ()
            )
            if alone and mid:
                suggested += details.alternatives(self._element, None, codes, spec)
            segment = Segment(
                f"{key}/{ids.make(name[:40])}" if name else ids.make(key),
                codes.source,
                text,
                state,
                codes.labels,
                context=self._element.get("resname", "" if wording is source else text_of(source)),
                notes=details.notes_v1(self._element, source, shared.comments)
                + (LOCKED,) * is_locked,
                max_length=details.limit_v1(self._element) if alone else None,
                candidates=suggested if self._owned else (),
            )
            yield _Part(segment, codes, source, trados.get(mid or ""))

    def _existing(
        self, target: Element | None, codes: Codes, trados: Element | None
    ) -> tuple[str, State]:
        if target is None or self._target is None:
            return "", State.NEW
        state = dialects.read_state(self._element, self._target, trados)
        return existing(codes.encode(ContentReader().read_target(target)), codes.source, state)

    def _counterparts(self, target: Element | None) -> dict[Element, Element]:
        """The element of the target for each part of the source that has one."""
        if target is None:
            return {}
        found = {self._source: target}
        for index in (_by_mid, _by_code):
            there = index(target)
            found |= {part: there[key] for key, part in index(self._source).items() if key in there}
        return found

    def write(self, targets: Targets, language: str) -> None:
        changed = any(part.segment.id in targets for part in self.parts)
        if not changed and (self._owned or self._target is None):
            return
        if not changed and self._target is not None and not (self._markers and self.parts):
            remove(self._target)
            dialects.write_unit_state(self._element, self._target, State.NEW)
            return
        target = self._prepared_target(language)
        found = self._counterparts(target)
        for part in self.parts:
            old = part.segment
            text, state = targets.get(old.id, (old.target, old.state))
            if part.source.tag.endswith("sub"):
                self._write_subflow(part, text or old.source, target, old.id in targets)
            elif text != old.target:
                if part.source not in found:
                    found[part.source] = _add_marker(target, part.source)
                write_content(found[part.source], part.codes.decode(text, old.id) if text else [])
            if part.trados is not None and (old.id in targets or not self._owned):
                dialects.write_trados_state(part.trados, state or State.NEW)
        if target.get("state") or all(part.trados is None for part in self.parts):
            dialects.write_unit_state(self._element, target, self._least_state(targets))

    def _least_state(self, targets: Targets) -> State:
        """A unit has one state. While any segment has text, it must not read as untranslated."""
        states = {targets.get(p.segment.id, p.segment).state for p in self.parts}
        least = least_finished(states)
        return State.DRAFT if least == State.NEW and len(states) > 1 else least

    def _write_subflow(self, part: _Part, text: str, target: Element, changed: bool) -> None:
        if changed and part.source not in self._counterparts(target) and not len(target):
            _copy_content(self._source, target)
        if (subflow := self._counterparts(target).get(part.source)) is not None:
            write_content(subflow, part.codes.decode(text, part.segment.id))

    def _prepared_target(self, language: str) -> Element:
        target = self._target
        if target is None:
            segmented = child(self._element, "seg-source")
            after = self._source if segmented is None else segmented
            target = add_target(after, sibling_tag(self._element, "target"))
        elif not self._owned:
            empty(target)
        if target.get(XML_LANG):
            target.set(XML_LANG, language)
        if self._markers and not _markers(target):
            _copy_content(self._source, target)
            translatable = {part.source for part in self.parts}
            for source, marker in zip(self._markers, _markers(target), strict=True):
                if source in translatable:
                    empty(marker)
        return target


def wording_of(target: Element | None) -> Element | None:
    """The text to translate, in a file that has keys for sources. Its own place is written anew."""
    return deepcopy(target) if target is not None and text_of(target).strip() else None


def existing(text: str, source: str, state: State) -> tuple[str, State]:
    """Tools fill the targets that are still to do with a copy of the source."""
    if not text.strip() or (state == State.NEW and text == source):
        return "", State.NEW
    return text, State.DRAFT if state == State.NEW else state


def _markers(element: Element | None) -> list[Element]:
    found = () if element is None else element.iter("{*}mrk")
    return [marker for marker in found if marker.get("mtype") == "seg"]


def _by_mid(element: Element) -> dict[str, Element]:
    ids = UniqueIds()
    return {ids.make(marker.get("mid", "")): marker for marker in _markers(element)}


def _by_code(element: Element) -> dict[str, Element]:
    ids = UniqueIds()
    codes = dict.fromkeys(code for sub in element.iter("{*}sub") for code in sub.iterancestors())
    return {ids.make(code.get("id", "")): sub for code in codes for sub in children(code, "sub")}


def _add_marker(target: Element, source: Element) -> Element:
    marker = target.makeelement(source.tag)
    marker.attrib.update(source.attrib)
    target.append(marker)
    return marker


def _copy_content(source: Element, target: Element) -> None:
    empty(target)
    target.text = source.text
    target.extend(map(deepcopy, source))
